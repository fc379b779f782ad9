"""A month's reading sheet, to take to the meters, fill in and import."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.supply.jobs import WriteReadingSheet
from billing.supply.models.meters import Meter, Reading
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm, MonthField
from common.jobs.views import start_and_show
from common.periods import DAY
from decisions.models.companies import Company

# In the month's first days, the readings being collected are those that close the one before.
LATE_READING_DAYS = 7


class ReadingSheetForm(AdminForm):
    company = forms.ModelChoiceField(Company.objects.none(), label=_("Company"), empty_label=None)
    month = MonthField(label=_("Month"))


@register_page
class ReadingSheetPage(FormPage):
    route = "reading-sheet/"
    name = "reading_sheet"
    title = _("Reading sheet")
    permission = "billing.view_reading"
    list_model = Reading
    button = Button("edit_note", 80)
    form_class = ReadingSheetForm
    intro = _(
        "Lists the month's meters with their last readings. Fill in the new ones, correct the "
        "dates, and import the file. Meters left empty are skipped."
    )
    submit_label = _("Download")

    def get_initial(self) -> dict[str, Any]:
        return {"month": timezone.localdate() - LATE_READING_DAYS * DAY}

    def get_form(self, form_class: type[AdminForm] | None = None) -> Any:
        form: Any = super().get_form(form_class)
        companies = Company.objects.staffed_by(self.request.user)
        form.fields["company"].queryset = companies.filter(pk__in=Meter.objects.values("company"))
        return form

    def perform(self, form: ReadingSheetForm) -> HttpResponse:
        company, month = form.cleaned_data["company"], form.cleaned_data["month"]
        return start_and_show(self.request, WriteReadingSheet(company.pk, month))
