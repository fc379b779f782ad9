"""The choices above a report: whose, and for when."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.queries.reports import BY_ISSUE, BY_SUPPLY
from common.forms import AdminForm, DayField
from decisions.models.companies import Company


class CompanyForm(AdminForm):
    company = forms.ModelChoiceField(Company.objects.none(), label=_("Company"), empty_label=None)

    def __init__(self, *args: Any, user: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["company"].queryset = Company.objects.staffed_by(user)  # type: ignore[attr-defined]


class DayForm(CompanyForm):
    day = DayField(label=_("As of"))


class PeriodForm(AdminForm):
    first = DayField(label=_("From"))
    last = DayField(label=_("Until"))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("The period ends before it begins."))


class ScopeForm(PeriodForm, CompanyForm):
    basis = forms.ChoiceField(
        label=_("Documents by"),
        choices=[(BY_ISSUE, _("date of issue")), (BY_SUPPLY, _("month of supply"))],
    )
