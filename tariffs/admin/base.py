"""What the pages about one version share."""

from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common.admin.pages import Page
from common.forms import AdminForm, DayField
from tariffs.models.versions import TariffVersion
from tariffs.queries.reviews import load_review
from tariffs.rules.review import Review

VIEW_TARIFFS = ("tariffs.view_tariffversion", "tariffs.change_tariffversion")


def tariff_url(version_id: int) -> str:
    return reverse("admin:tariff", args=[version_id])


class VersionPage(Page):
    model = TariffVersion
    permission: ClassVar[str | tuple[str, ...]] = VIEW_TARIFFS

    @cached_property
    def review(self) -> Review:
        return load_review(self.object, user=self.request.user)

    def back_url(self) -> str:
        return tariff_url(self.object.pk)


class FilterForm(AdminForm):
    """Read from the address. A field that the address does not name takes its default."""

    def __init__(self, query: Any, **defaults: Any) -> None:
        super().__init__({}, initial=defaults)
        shown = {
            name: field.prepare_value(self[name].initial) for name, field in self.fields.items()
        }
        self.data = shown | query.dict()

    def chosen(self) -> dict[str, Any]:
        """The values, with the default in place of any that is wrong; the form shows the error."""
        self.is_valid()
        return {name: self[name].initial for name in self.fields} | self.cleaned_data


def validate_plausible_day(day: date) -> None:
    if not 1990 <= day.year <= 2100:
        raise forms.ValidationError(_("Choose a day between the years 1990 and 2100."))


class PricingDayForm(FilterForm):
    day = DayField(label=_("Linked prices as of"), validators=[validate_plausible_day])
