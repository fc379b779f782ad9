from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.forms import AdminForm, DayField
from common.users import SiteUser
from decisions.models.companies import Company


class CompanyForm(AdminForm):
    company = forms.ModelChoiceField(Company.objects.none(), label=_("Company"), empty_label=None)

    def __init__(self, *args: Any, user: SiteUser, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["company"].queryset = Company.objects.staffed_by(user)  # type: ignore[attr-defined]


class PeriodForm(AdminForm):
    first = DayField(label=_("From"))
    last = DayField(label=_("Until"))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("The period ends before it begins."))
