from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.text import capfirst, slugify
from django.utils.translation import gettext_lazy as _

from billing.supply.queries.reading_sheet import installations_in_use, meters_to_read
from billing.supply.resources.reading_layouts import PREVIOUS_HEADINGS
from billing.supply.resources.readings import Readings
from common.sheets.text import plain
from common.sheets.writer import Sheet
from common.tables.jobs import SheetJob
from decisions.models.companies import Company


@dataclass(frozen=True)
class WriteReadingSheet(SheetJob):
    company_id: int
    month: date

    @property
    def company(self) -> Company:
        return Company.objects.get(pk=self.company_id)

    def title(self) -> str:
        return f"{_('Reading sheet')} {self.company} {self.month:%Y-%m}"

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
