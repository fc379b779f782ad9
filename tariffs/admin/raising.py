"""Raises chosen charges of a draft by a percentage, after a preview."""

from decimal import Decimal
from hashlib import sha256
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from common.admin.pages import FormPage, register_page
from common.errors import Refused
from common.forms import AdminForm, NumberField
from tariffs.admin.base import VersionPage
from tariffs.models.prices import PriceLink
from tariffs.operations.editing import save_prices
from tariffs.rules.edits import RATE, Address, Edits, raised_fees, raised_prices
from tariffs.rules.prices import PRICE_COLUMNS


class PercentField(NumberField):
    def to_python(self, value: Any) -> Any:
        return super().to_python(value.strip(" %+") if isinstance(value, str) else value)


class RaiseForm(AdminForm):
    percent = PercentField(
        label=_("Change in per cent"),
        help_text=_("A negative number lowers the prices."),
        decimal_places=4,
        min_value=Decimal(-99),
        max_value=Decimal(1000),
    )
    charges = forms.MultipleChoiceField(
        label=_("Charges"),
        choices=[*PriceLink.Charge.choices, (RATE, _("connection fees"))],
        widget=forms.CheckboxSelectMultiple,
    )
    areas = forms.MultipleChoiceField(
        label=_("Only in these areas"),
        help_text=_("With none ticked, in all of them."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, areas: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["areas"].choices = [(area, area) for area in areas]  # type: ignore[attr-defined]
        if len(areas) < 2:
            del self.fields["areas"]


@register_page
class RaisePage(VersionPage, FormPage):
    route = "tariffs/<int:pk>/raise/"
    name = "raise_tariff"
    title = _("Change by a percentage")
    permission = "tariffs.change_tariffgroup"
    edits = True
    form_class = RaiseForm
    template_name = "tariffs/raise.html"

    def get_form_kwargs(self) -> dict[str, Any]:
        areas = self.object.groups.exclude(area="").values_list("area", flat=True)
        return super().get_form_kwargs() | {"areas": list(dict.fromkeys(areas))}

    def perform(self, form: RaiseForm) -> HttpResponse | None:
        if self.object.is_locked or self.object.introduced_on:
            raise Refused(_("Only the prices of an unlocked draft can be changed this way."))
        edits = self._edits(**form.cleaned_data)
        if not edits:
            raise Refused(_("The tariff prints no such prices."))
        # Only what was previewed is applied, so a second click cannot raise the prices twice.
        digest = sha256(repr(edits).encode()).hexdigest()
        if self.request.POST.get("apply") != digest:
            context = self.get_context_data(form=form, digest=digest, **self._preview(edits))
            return self.render_to_response(context)
        count = save_prices(version=self.object, edits=edits, slips_confirmed=True)
        messages.success(self.request, _("Prices saved: %(count)d.") % {"count": count})
        return None

    def _edits(self, percent: Decimal, charges: list[str], areas: list[str] | None = None) -> Edits:
        rows = self.object.groups.filter(area__in=areas) if areas else self.object.groups.all()
        chosen = set(rows.values_list("pk", flat=True))
        groups = [group for group in self.review.version.groups.values() if group.id in chosen]
        fees = self.review.fees if RATE in charges else ()
        return raised_prices(groups, charges, percent) | raised_fees(fees, percent)

    def _preview(self, edits: Edits) -> dict[str, Any]:
        columns = [name for name in PRICE_COLUMNS if any(a.column == name for a in edits)]
        groups = {
            symbol: [edits.get(Address(group.id, column)) for column in columns]
            for symbol, group in self.review.version.groups.items()
        }
        fees = {fee.pipe: edits.get(Address(fee.id, RATE)) for fee in self.review.fees}
        return {
            "count": len(edits),
            "columns": columns,
            "groups": {symbol: changes for symbol, changes in groups.items() if any(changes)},
            "fees": {pipe: change for pipe, change in fees.items() if change},
        }
