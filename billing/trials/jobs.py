"""A version's effect on every customer, as a spreadsheet."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from billing.trials.queries.tariff_effect import customers_during, rebill
from common.batches import batches
from common.jobs.kinds import Context, JobKind, Outcome
from common.periods import Period
from common.phrases import say
from common.sheets.writer import Sheet, save
from tariffs.models.versions import TariffVersion
from tariffs.queries.reviews import load_review
from tariffs.rules.changes import Change

FILE_NAME = "skutki-taryfy.xlsx"
HEADER = [
    _("Customer"),
    _("Name"),
    _("Months"),
    _("At the prices of the day"),
    _("At this tariff's prices"),
    _("Difference"),
    _("Change in per cent"),
    _("Note"),
]


class _Row(NamedTuple):
    """One customer's effect. A step stores it as a JSON list."""

    code: str
    name: str
    months: int
    before: str
    after: str
    problem: str


@dataclass(frozen=True)
class RebillAll(JobKind):
    version_id: int
    first: date
    last: date

    atomic = False

    @property
    def version(self) -> TariffVersion:
        return TariffVersion.objects.select_related("company").get(pk=self.version_id)

    def title(self) -> str:
        return f"{_('Effect on customers')}: {self.version}"

    def plan(self) -> list[list[int]]:
        return list(batches(customers_during(self.version.company, Period(self.first, self.last))))

    def run(self, chunk: list[int], context: Context) -> list[_Row]:
        version, period = self.version, Period(self.first, self.last)
        return [
            _Row(
                each.code,
                each.name,
                each.months,
                str(each.before),
                str(each.after),
                say(each.problem) if each.problem else "",
            )
            for each in rebill(version.company, load_review(version, user=None), period, chunk)
        ]

    def finish(self, results: list[list[_Row]], context: Context) -> Outcome:
        rows = (_cells(*row) for chunk in results for row in chunk)
        save(Sheet(str(_("Effect on customers")), HEADER, rows), context.folder / FILE_NAME)
        return Outcome(files=[FILE_NAME])


def _cells(
    code: str, name: str, months: int, before: str, after: str, problem: str
) -> list[object]:
    change = (
        Change(Decimal(before), None if problem else Decimal(after))
        if months
        else Change(None, None)
    )
    return [code, name, months, change.old, change.new, change.difference, change.percent, problem]
