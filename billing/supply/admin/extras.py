"""Special contracts, rebates, penalties and other charges."""

from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import Field
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from billing.supply.models.billable import Billable
from billing.supply.models.contracts import Contract
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.vat_treatments import VatTreatment
from common.admin.links import change_url
from common.admin.menu import MenuEntry, Section
from common.forms import MonthField
from common.hooks import Hook
from common.periods import month_end
from decisions.admin.base import TrackedAdmin

OVERRIDE = _("If the contract says otherwise")


@admin.register(Contract)
class ContractAdmin(TrackedAdmin):
    menu = MenuEntry(Section.SPECIAL, "contract", 30)
    list_display = ["point", "customer", "kind", "valid_from", "valid_until", "planned_gj"]
    list_filter = ["point__company", "kind"]
    list_select_related = ["point", "customer"]
    search_fields = ["point__code", "customer__code", "customer__name"]
    autocomplete_fields = ["point", "customer"]
    fieldsets = [
        (None, {"fields": tuple(map(str, list_display))}),
        (OVERRIDE, {"fields": ["agreed_heat", "agreed_transmission", "reason"]}),
    ]


@Hook
def lines_to_show(row: Billable) -> dict[str, object]:
    """The context of `BillableAdmin`'s part above the form."""
    raise NotImplementedError


class BillableAdmin(TrackedAdmin):
    """Above the form, the lines that the saved facts give."""

    list_filter = ["company", "kind"]
    change_form_outer_before_template = "billing/supply/parts/extra.html"

    def formfield_for_dbfield(self, db_field: Field, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in ("billed_in", "last_month"):
            return db_field.formfield(form_class=MonthField)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        if (row := kwargs.get("obj")) and request.method == "GET":
            context |= lines_to_show(row)
        return super().render_change_form(request, context, *args, **kwargs)

    def response_post_save_add(self, request: HttpRequest, obj: Billable) -> HttpResponseRedirect:
        """Stay, to show what the facts come to."""
        return HttpResponseRedirect(change_url(obj))

    response_post_save_change = response_post_save_add

    @admin.display(description=_("billed in"), ordering="billed_in")
    def month(self, row: Billable) -> str:
        first, last = row.months.first, row.months.last
        if last == month_end(first):
            return f"{first:%Y-%m}"
        return f"{first:%Y-%m} – " + ("…" if last == date.max else f"{last:%Y-%m}")


@admin.register(Rebate)
class RebateAdmin(BillableAdmin):
    menu = MenuEntry(Section.SPECIAL, "percent", 40)
    list_display = ["point", "kind", "first_day", "protocol", "month", "company"]
    list_select_related = ["point", "company"]
    search_fields = ["point__code", "protocol"]
    autocomplete_fields = ["point"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    *("company", "point", "kind", "first_day", "hours", "days"),
                    *("due_mw", "actual_mw", "medium", "protocol", "billed_in"),
                ]
            },
        ),
        (OVERRIDE, {"fields": ["agreed", "reason"]}),
    ]
    # A field of the other kind stays in sight while it is filled in, since that is an error.
    conditional_fields = {
        "hours": "kind != 'limited_power' || hours",
        "medium": "kind != 'late_heating'",
        **{name: f"kind != 'late_heating' || {name}" for name in ("days", "due_mw", "actual_mw")},
    }


@admin.register(Penalty)
class PenaltyAdmin(BillableAdmin):
    menu = MenuEntry(Section.SPECIAL, "gavel", 50)
    list_display = ["customer", "kind", "first_day", "last_day", "protocol", "month", "company"]
    list_select_related = ["customer", "company"]
    search_fields = ["customer__code", "customer__name", "protocol"]
    autocomplete_fields = ["customer", "point"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    *("company", "customer", "point", "kind", "protocol", "first_day", "last_day"),
                    *("group", "capacity_mw", "heat_gj", "billed_in"),
                ]
            },
        ),
        (OVERRIDE, {"fields": ["agreed", "reason"]}),
    ]


@admin.register(OtherCharge)
class OtherChargeAdmin(BillableAdmin):
    menu = MenuEntry(Section.SPECIAL, "playlist_add", 60)
    list_display = ["reference", "kind", "payer", "description", "unit_price", "month", "company"]
    list_select_related = ["customer", "point", "company"]
    search_fields = ["reference", "description", "customer__code", "customer__name", "point__code"]
    autocomplete_fields = ["customer", "point"]
    fieldsets = [
        (None, {"fields": ["company", "reference", "kind", "description", "customer", "point"]}),
        (_("Amount"), {"fields": ["quantity", "unit", "unit_price", "vat_rate", "outside_vat"]}),
        (_("When"), {"fields": ["billed_in", "monthly", "last_month"]}),
    ]

    @admin.display(description=_("customer or point"))
    def payer(self, charge: OtherCharge) -> str:
        return str(charge.customer or charge.point)


@admin.register(VatTreatment)
class VatTreatmentAdmin(TrackedAdmin):
    menu = MenuEntry(Section.SPECIAL, "rule", 70)
    list_display = ["kind", "outside_vat", "company"]
    list_filter = ["company"]
    list_select_related = ["company"]
    search_fields = ["company__code"]
    fieldsets = [
        (
            None,
            {
                "fields": ["company", "kind", "outside_vat"],
                "description": _(
                    "Rebates and penalties carry the VAT rate of heat unless they are listed here. "
                    "Ask your tax adviser."
                ),
            },
        )
    ]
