from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.admin.display import badge
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import OwnedInline, TrackedAdmin
from decisions.labels import VALIDITIES
from decisions.models.licences import Licence, LicenceChange


class ChangesInline(OwnedInline):
    """Changes are added by the buttons above the form, which also update the licence."""

    model = LicenceChange
    readonly_fields = ("decided_on", "kind", "number", "description", "previous_until")
    fields = readonly_fields

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Licence)
class LicenceAdmin(TrackedAdmin):
    menu = MenuEntry(Section.REGULATION, "license", 30)
    list_display = ["number", "company", "kind", "granted_on", "valid_until", "validity"]
    list_filter = ["kind", "company"]
    list_select_related = ["company"]
    search_fields = ["number", "company__code", "company__name"]
    fields = [
        "company",
        ("number", "kind"),
        ("granted_on", "valid_until"),
        ("extension_applied_on", "revoked_on"),
    ]

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        return [ChangesInline] if obj and obj.changes.exists() else []

    @admin.display(description=_("status"))
    def validity(self, licence: Licence) -> str:
        return badge(*VALIDITIES[licence.as_permit().validity(timezone.localdate())])
