"""A version's effect on customers: on a page, and for all of them as a spreadsheet."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.queries.month import batches
from billing.queries.tariff_effect import customers_during, last_year_read, rebill
from common.admin.pages import Button, register_page
from common.amounts import ZERO
from common.errors import Refused
from common.jobs.kinds import Context, JobKind, Outcome
from common.jobs.views import start_and_show
from common.periods import Period
from common.phrases import say
from common.sheets.writer import Sheet, save
from tariffs.admin.base import VersionPage
from tariffs.models.versions import TariffVersion
from tariffs.queries.reviews import load_review
from tariffs.rules.changes import Change

#: A page re-bills at most this many customers, so that it opens within seconds.
SAMPLE_SIZE = 300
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
        return f"{EffectPage.title}: {self.version}"

    def plan(self) -> list[list[int]]:
        return list(batches(customers_during(self.version.company, Period(self.first, self.last))))

    def run(self, chunk: list[int], context: Context) -> list[list[Any]]:
        version, period = self.version, Period(self.first, self.last)
        return [
            [
                e.code,
                e.name,
                e.months,
                str(e.before),
                str(e.after),
                say(e.problem) if e.problem else "",
            ]
            for e in rebill(version.company, load_review(version, user=None), period, chunk)
        ]

    def finish(self, results: list[Any], context: Context) -> Outcome:
        rows = (_cells(*row) for chunk in results for row in chunk)
        save(Sheet(str(_("Effect on customers")), HEADER, rows), context.folder / FILE_NAME)
        return Outcome(files=[FILE_NAME])


def _cells(code: str, name: str, months: int, before: str, after: str, problem: str) -> list[Any]:
    change = (
        Change(Decimal(before), None if problem else Decimal(after))
        if months
        else Change(None, None)
    )
    return [code, name, months, change.old, change.new, change.difference, change.percent, problem]


@register_page
class EffectPage(VersionPage):
    route = "tariffs/<int:pk>/effect/"
    name = "tariff_effect"
    title = _("Effect on customers")
    permission = "billing.view_statement"
    # It changes nothing, but it is for the company's own staff alone.
    edits = True
    button = Button("groups", 26)
    template_name = "tariffs/effect.html"

    @classmethod
    def offered_for(cls, user: Any, row: TariffVersion) -> bool:
        return row.introduced_on is None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        company = self.object.company
        period = last_year_read(company, self.review.today)
        if period is None:
            return super().get_context_data(**kwargs)
        ids = customers_during(company, period)
        sample = ids[:: -(-len(ids) // SAMPLE_SIZE) or 1]
        effects = [
            effect for effect in rebill(company, self.review, period, sample) if effect.months
        ]
        whole = [effect for effect in effects if not effect.problem]
        return super().get_context_data(**kwargs) | {
            "period": period,
            "customers": len(ids),
            "sampled": len(sample),
            "left_out": len(sample) - len(effects),
            "unbillable": len(effects) - len(whole),
            "effects": sorted(effects, key=lambda e: (not e.problem, -(e.change.percent or 0))),
            "total": Change(
                sum((e.before for e in whole), ZERO), sum((e.after for e in whole), ZERO)
            ),
        }

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        period = last_year_read(self.object.company, self.review.today)
        if period is None:
            raise Refused(_("There are no readings yet, so there is nothing to re-bill."))
        return start_and_show(request, RebillAll(self.object.pk, period.first, period.last))
