from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from tariffs.admin.locking import LockableAdmin, LockableInline
from tariffs.models.prices import ConnectionFee
from tariffs.models.versions import TariffVersion


class ConnectionFeeInline(LockableInline):
    model = ConnectionFee
    fields = ["dn", "casing", "rate"]


@admin.register(TariffVersion)
class TariffVersionAdmin(LockableAdmin):
    menu = MenuEntry(Section.TARIFFS, "price_change", 10)
    list_display = ["name", "company", "introduced_on", "decision", "note"]
    list_select_related = ["company", "decision"]
    list_filter = ["company", "lock"]
    search_fields = ["name", "series", "company__code", "company__name", "decision__number"]
    autocomplete_fields = ["company", "amends"]
    inlines = [ConnectionFeeInline]
    fieldsets = [
        (None, {"fields": ["company", "name", "series", "decision", "amends", "note"]}),
        (
            _("Dates"),
            {"fields": ["introduced_on", "window_reason", "valid_until", "notice_sent_on"]},
        ),
    ]

    def may_need_erratum(self, request: HttpRequest, row: Any) -> bool:
        return bool(row and row.is_locked)
