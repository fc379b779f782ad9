"""Lists and forms of single rows. Whole tariffs are read and edited on the tariff's own pages."""

from typing import Any
from urllib.parse import quote

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from decisions.admin.base import TrackedAdmin
from decisions.models.companies import Company
from tariffs.admin.base import tariff_url
from tariffs.admin.locking import LockableAdmin, LockableInline
from tariffs.models.prices import ConnectionFee, PriceLink, SupplierPrice, TariffGroup

PRICES: Any = (
    _("Net prices"),
    {
        "description": _("Leave empty what the tariff does not print. Empty never means zero."),
        "fields": [
            ("capacity_year", "capacity_month"),
            ("heat", "carrier"),
            ("fixed_year", "fixed_month"),
            "variable",
            ("service_year", "service_month"),
        ],
    },
)
LINK_FIELDS = ("charge", "mode", "weight", "source_company", "source_group")


def with_note(text: object, note: str) -> str:
    return (
        format_html(
            '{}<br><small class="tf-muted whitespace-nowrap" title="{}">{}</small>',
            text,
            note,
            Truncator(note).chars(40),
        )
        if note
        else str(text)
    )


@admin.display(description=_("tariff"), ordering="version")
def tariff(row: Any) -> str:
    return with_note(row.version, row.version.note)


class PriceLinkInline(LockableInline):
    model = PriceLink
    fields = LINK_FIELDS

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).select_related("source_company")

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        # Read the companies once, not once for each link.
        field.choices = list(iter(field.choices))
        return field


@admin.register(TariffGroup)
class TariffGroupAdmin(LockableAdmin):
    menu = MenuEntry(Section.TARIFFS, "category", 20)
    fixed_fields = ("version",)
    list_display = ["symbol", tariff, "area", "capacity_month", "heat", "variable"]
    list_select_related = ["version__company"]
    list_filter = ["version__company", "version", "kind"]
    search_fields = ["symbol", "area", "description", "version__name", "version__company__code"]
    autocomplete_fields = ["version"]
    inlines = [PriceLinkInline]
    fieldsets = [(None, {"fields": ["version", "symbol", "kind", "area", "description"]}), PRICES]

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        if "from_tariff" in request.GET:
            return HttpResponseRedirect(f"{tariff_url(obj.version_id)}#group-{quote(obj.symbol)}")
        return super().response_post_save_change(request, obj)


@admin.register(PriceLink)
class PriceLinkAdmin(LockableAdmin):
    fixed_fields = ("group",)
    list_display = ["group", *LINK_FIELDS]
    list_select_related = ["group__version__company", "source_company"]
    list_filter = ["group__version", "charge", "mode"]
    search_fields = ["group__symbol", "source_company__code", "source_group"]
    autocomplete_fields = ["group"]
    fields = ["group", *LINK_FIELDS]


@admin.register(ConnectionFee)
class ConnectionFeeAdmin(LockableAdmin):
    fixed_fields = ("version",)
    list_display = ["dn", "casing", tariff, "rate"]
    list_select_related = ["version__company"]
    list_filter = ["version__company", "version"]
    search_fields = ["dn", "casing", "version__name", "version__company__code"]
    autocomplete_fields = ["version"]
    fields = ["version", "dn", "casing", "rate"]


@admin.register(SupplierPrice)
class SupplierPriceAdmin(TrackedAdmin):
    menu = MenuEntry(Section.TARIFFS, "factory", 30)
    list_display = ["source", "company", "valid_from", "valid_until", "capacity_year", "heat"]
    list_select_related = ["company", "supplier"]
    list_filter = ["company", ("supplier", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["supplier__code", "supplier__name", "group", "note"]
    autocomplete_fields = ["company"]
    fieldsets = [
        (None, {"fields": ["company", "supplier", "group", "valid_from", "valid_until", "note"]}),
        PRICES,
    ]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        named = Company.objects.filter(code=request.GET.get("supplier_code"))
        return {"supplier": named.first()} | super().get_changeform_initial_data(request)

    @admin.display(description=_("supplier"), ordering="supplier__code")
    def source(self, row: SupplierPrice) -> str:
        return with_note(f"{row.supplier} · {row.group}", row.note)
