"""A month's reading sheet, to take to the meters, fill in and import."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import capfirst, slugify
from django.utils.translation import gettext_lazy as _

from billing.models.meters import Meter, Reading
from billing.queries.reading_sheet import installations_in_use, meters_to_read
from billing.resources.reading_layouts import PREVIOUS_HEADINGS
from billing.resources.readings import Readings
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm, MonthField
from common.jobs.views import start_and_show
from common.periods import DAY
from common.sheets.text import plain
from common.sheets.writer import Sheet
from common.tables.jobs import SheetJob
from decisions.models.companies import Company

# In the month's first days, the readings being collected are those that close the one before.
LATE_READING_DAYS = 7


@dataclass(frozen=True)
class WriteReadingSheet(SheetJob):
    company_id: int
    month: date

    @property
    def company(self) -> Company:
        return Company.objects.get(pk=self.company_id)

    def title(self) -> str:
        return f"{ReadingSheetPage.title} {self.company} {self.month:%Y-%m}"

    def count_rows(self) -> int:
        return installations_in_use(self.company, self.month).count()

    def file_name(self) -> str:
        return f"{slugify(plain(self.title()))}.xlsx"

    def sheets(self) -> Sequence[Sheet]:
        company, columns = self.company, Readings().columns
        header = [
            columns["company"].heading,
            *map(capfirst, (_("delivery point"), _("customer"), _("address"))),
            *(columns[name].heading for name in ("meter", "unit")),
            *PREVIOUS_HEADINGS,
            *(columns[name].heading for name in ("date", "value", "rollover")),
        ]
        shown = columns["value"].widget.render
        rows = (
            [company.code, *meter._replace(previous_value=shown(meter.previous_value))]
            for meter in meters_to_read(company, self.month)
        )
        return [Sheet(Readings.title(), header, rows)]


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

    def get_form(self, form_class: Any = None) -> Any:
        form: Any = super().get_form(form_class)
        companies = Company.objects.staffed_by(self.request.user)
        form.fields["company"].queryset = companies.filter(pk__in=Meter.objects.values("company"))
        return form

    def perform(self, form: ReadingSheetForm) -> HttpResponse:
        company, month = form.cleaned_data["company"], form.cleaned_data["month"]
        return start_and_show(self.request, WriteReadingSheet(company.pk, month))
