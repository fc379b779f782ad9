"""Reconciles a company, a batch of points at a time."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Count, Exists, OuterRef, Q

from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.checks import Reconciliation
from billing.statements.models.statements import Statement
from billing.statements.queries.books import load_books
from billing.statements.rules.balances import Difference, MeterBalance
from billing.statements.rules.reconciliation import HEAT, reconcile_point
from billing.supply.models.meters import Installation
from common.amounts import ZERO
from common.batches import batches, in_groups, rarer_collections
from common.periods import Period, month_end
from decisions.models.companies import Company

#: A company with no more than these is checked while the user waits.
SMALL_POINTS, SMALL_BILLED_POINTS = 1000, 5000
#: No more differences than this are kept for the page.
KEPT = 200
#: Points, each with all its months.
LOADED_AT_ONCE = 500


@dataclass
class Findings:
    count: int = 0
    first_differences: list[Difference] = field(default_factory=list)
    vacancy_gj: Decimal = ZERO

    def add(self, other: "Findings") -> None:
        self.count += other.count
        self.first_differences = [*self.first_differences, *other.first_differences][:KEPT]
        self.vacancy_gj += other.vacancy_gj


def issued_months(
    company: Company, first: date | None = None, last: date | None = None
) -> Period | None:
    """From the company's first month to its last issued one, as far as they lie between these."""
    issued = company.statements.filter(status=Statement.Status.ISSUED)
    months = issued.order_by("month").values_list("month", flat=True)
    # Fixed charges are issued early: alone, they do not make an unfinished month the last.
    waiting = company.statements.filter(
        month=OuterRef("month"),
        status__in=(Statement.Status.DRAFT, Statement.Status.HELD),
        revision=0,
    )
    latest = months.filter(~Q(part=Statement.Part.FIXED) | ~Exists(waiting)).last()
    if latest is None:
        return None
    whole = Period(company.billing_from or months[0], month_end(latest))
    return whole.overlap(Period.between(first, last and month_end(last)))


def is_small(company: Company) -> bool:
    billed = BilledPoint.objects.filter(point__company=company)
    return not (
        company.points.order_by()[SMALL_POINTS:].exists() or billed[SMALL_BILLED_POINTS:].exists()
    )


def unreconciled(company_ids: Collection[int]) -> list[Reconciliation]:
    """Those whose latest reconciliation found differences."""
    kept = Reconciliation.objects.filter(company__in=company_ids, count__gt=0)
    return list(kept.select_related("company").defer("differences").order_by("company__code"))


def point_batches(company: Company) -> list[list[int]]:
    return list(batches(list(company.points.order_by("code").values_list("pk", flat=True))))


@rarer_collections()
def reconcile_points(
    company: Company, window: Period, point_ids: Collection[int]
) -> list[tuple[dict[int, MeterBalance], list[Difference]]]:
    return [
        reconcile_point(books, window, company.reading_tolerance_days)
        for group in in_groups(list(point_ids), LOADED_AT_ONCE)
        for books in load_books(company, window, group)
    ]


def findings_at(company: Company, window: Period, point_ids: Collection[int]) -> Findings:
    findings = Findings()
    for balances, differences in reconcile_points(company, window, point_ids):
        findings.add(_summed_up(balances.values(), differences))
    return findings


def findings_of(company: Company) -> Findings:
    findings = Findings()
    if window := issued_months(company):
        for batch in point_batches(company):
            findings.add(findings_at(company, window, batch))
    return findings


def meter_balances(company: Company, window: Period, findings: Findings) -> Iterator[MeterBalance]:
    """One for each meter in use. `findings` gathers the differences as they go by."""
    installed = Installation.objects.filter(meter__company=company).order_by().values("meter")
    moved = installed.annotate(points=Count("point", distinct=True)).filter(points__gt=1)
    travellers = set(moved.values_list("meter", flat=True))
    waiting: dict[int, MeterBalance] = {}
    for batch in point_batches(company):
        for balances, differences in reconcile_points(company, window, batch):
            findings.add(_summed_up(balances.values(), differences))
            for meter, balance in balances.items():
                if meter in waiting:
                    waiting[meter].add(balance)
                elif meter in travellers:
                    waiting[meter] = balance
                else:
                    yield balance
    yield from waiting.values()


def _summed_up(balances: Collection[MeterBalance], differences: list[Difference]) -> Findings:
    vacancy = sum((row.vacancy for row in balances if row.unit == HEAT), ZERO)
    return Findings(len(differences), differences, vacancy)
