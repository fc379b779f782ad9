from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Count, Q, QuerySet

from billing.statements.models.statements import Run, Statement
from common.amounts import from_grosze
from common.fields import sum_in_grosze
from common.periods import add_months


@dataclass(frozen=True)
class RunTotals:
    """The amounts cover drafts, issued statements and issued corrections."""

    issued: int
    drafts: int
    held: int
    corrections: int
    net: Decimal
    vat: Decimal

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat


def run_totals(company_id: int, month: date) -> RunTotals:
    original, issued = Q(revision=0), Q(status=Statement.Status.ISSUED)
    sums = Statement.objects.filter(original | issued, company=company_id, month=month).aggregate(
        issued=Count("pk", filter=original & issued),
        drafts=Count("pk", filter=Q(status=Statement.Status.DRAFT)),
        held=Count("pk", filter=Q(status=Statement.Status.HELD)),
        corrections=Count("pk", filter=~original),
        net_grosze=sum_in_grosze("net"),
        vat_grosze=sum_in_grosze("vat"),
    )
    return RunTotals(
        net=from_grosze(sums.pop("net_grosze")), vat=from_grosze(sums.pop("vat_grosze")), **sums
    )


def next_month_to_bill(last: Run | None, today: date) -> date:
    """The latest run's month while it has drafts, then the one after; at most last month."""
    last_month = add_months(today.replace(day=1), -1)
    if last is None:
        return last_month
    unfinished = Statement.objects.filter(
        company=last.company_id, month=last.month, status=Statement.Status.DRAFT
    )
    return last.month if unfinished.exists() else min(add_months(last.month, 1), last_month)


def statements_of(run: Run) -> QuerySet[Statement]:
    return Statement.objects.filter(company=run.company_id, month=run.month)
