"""Where billing stands. Only an index is read, and only for the months shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Count, Exists, Max, OuterRef, Q, Subquery
from django.urls import reverse

from billing.month_end.admin.runs import BillMonth
from billing.moving_in.queries.gaps import not_yet_billing
from billing.statements.models.checks import Reconciliation
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run, Statement
from billing.statements.queries.reconciliation import unreconciled
from billing.supply.models.customers import Customer
from common.admin.links import change_url
from common.periods import add_months
from decisions.models.companies import Company

Status = Statement.Status
SHOWN = 12


@dataclass(frozen=True)
class Month:
    company: Company
    month: date
    url: str
    issued: int = 0
    drafts: int = 0
    held: int = 0


@dataclass(frozen=True)
class Billing:
    months: list[Month]
    to_correct: int
    unreconciled: Sequence[Reconciliation] = ()
    #: Those that have named their first month, and issued nothing yet.
    moving_in: Sequence[Company] = ()


def billing_overview(user: Any, today: date) -> Billing | None:
    """The month that has just ended, any unfinished one, and each company's next one to bill."""
    has_customers = Exists(Customer.objects.filter(company=OuterRef("pk")))
    served = Company.objects.staffed_by(user).filter(has_customers)
    companies = list(served.annotate(latest=Max("runs__month")).order_by("code"))
    if not companies:
        return None
    last_month = add_months(today.replace(day=1), -1)
    months = _started(companies, last_month)
    for company in companies:
        following = add_months(company.latest, 1) if company.latest else last_month
        if first := company.billing_from:
            following = max(following, first) if company.latest else first
        if following <= last_month:
            months.append(_not_started(user, company, following))
    months.sort(key=lambda month: month.month, reverse=True)
    has_moved = any(company.billing_from for company in companies)
    moving_in = list(not_yet_billing(user).exclude(billing_from=None)) if has_moved else []
    marks = CorrectionMark.objects.visible_to(user)
    return Billing(
        months[:SHOWN], marks.count(), unreconciled([each.pk for each in companies]), moving_in
    )


def _started(companies: Sequence[Company], since: date) -> list[Month]:
    of_run = Statement.objects.filter(company=OuterRef("company"), month=OuterRef("month"))

    def count(status: str) -> Subquery:
        rows = of_run.filter(status=status).order_by().values("company")
        return Subquery(rows.annotate(count=Count("*")).values("count"))

    unfinished = Exists(of_run.filter(status__in=[Status.DRAFT, Status.HELD]))
    runs = (
        Run.objects.filter(Q(month__gte=since) | unfinished, company__in=companies)
        .annotate(issued=count(Status.ISSUED), drafts=count(Status.DRAFT), held=count(Status.HELD))
        .select_related("company")
    )
    return [
        Month(
            run.company,
            run.month,
            change_url(run),
            issued=run.issued or 0,
            drafts=run.drafts or 0,
            held=run.held or 0,
        )
        for run in runs
        if run.company.bills(run.month)
    ]


def _not_started(user: Any, company: Company, month: date) -> Month:
    if BillMonth.permits(user):
        return Month(company, month, BillMonth.url(company=company.pk, month=f"{month:%Y-%m}"))
    return Month(company, month, reverse("admin:billing_run_changelist"))
