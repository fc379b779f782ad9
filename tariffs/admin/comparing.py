from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.admin.pages import Button, register_page
from common.forms import DayField, NumberField
from tariffs.admin.base import FilterForm, VersionPage, validate_plausible_day
from tariffs.models.versions import TariffVersion
from tariffs.queries.reviews import load_review
from tariffs.rules.comparison import compare
from tariffs.rules.costs import Usage

HOURS_IN_YEAR = 8760
GJ_IN_MWH = Decimal("3.6")


class UsageForm(FilterForm):
    gj_per_mw = NumberField(
        label=_("GJ a year per MW"),
        initial=Usage().gj_per_mw,
        decimal_places=0,
        min_value=Decimal(1),
        max_value=int(HOURS_IN_YEAR * GJ_IN_MWH),
    )


class ComparisonForm(UsageForm):
    field_order = ["other", "capacity_mw", "gj_per_mw", "day"]
    other = forms.ModelChoiceField(TariffVersion.objects.none(), label=_("Against"), required=False)
    capacity_mw = NumberField(
        label=_("Capacity [MW]"),
        initial=Usage().capacity_mw,
        decimal_places=6,
        max_digits=11,
        min_value=Decimal("0.001"),
    )
    day = DayField(
        label=_("Linked prices as of"), required=False, validators=[validate_plausible_day]
    )


@register_page
class ComparePage(VersionPage):
    route = "tariffs/<int:pk>/compare/"
    name = "compare_tariffs"
    title = _("Compare")
    button = Button("compare_arrows", 25)
    template_name = "tariffs/compare.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        user, previous = self.request.user, self.review.previous
        form = ComparisonForm(self.request.GET, other=previous.version.id if previous else None)
        others = TariffVersion.objects.visible_to(user).exclude(pk=self.object.pk)
        form.fields["other"].queryset = others.select_related("company")  # type: ignore[attr-defined]
        comparison = None
        if form.is_valid() and (chosen := form.cleaned_data)["other"]:
            usage = Usage(chosen["capacity_mw"], chosen["gj_per_mw"])
            other = load_review(chosen["other"], user=user)
            comparison = compare(other, self.review, usage, chosen["day"])
        return super().get_context_data(**kwargs) | {"form": form, "comparison": comparison}
