"""A whole month at once, in this process: what the commands and the demo run."""

from datetime import date

from billing.jobs import ComputeAndIssueMonth, ComputeMonth, CorrectStatements
from billing.models.statements import Statement
from billing.operations.drafts import unissued_customers
from billing.operations.issuing import IssueDateOutOfOrder, last_sequence
from billing.operations.marks import issued_in
from billing.queries.month import batches, compute_bills
from common.jobs.foreground import run_now
from common.jobs.kinds import Outcome
from common.periods import Period
from decisions.models.companies import Company


def bill_month(*, company: Company, month: date, issued_on: date | None = None) -> list[str]:
    """Compute the drafts and, given a date, issue them. Returns what failed."""
    if not issued_on:
        return run_now(ComputeMonth(company.pk, month)).problems
    _check_date(company, month, issued_on)
    return run_now(ComputeAndIssueMonth(company.pk, month, issued_on)).problems


def correct_month(
    *, company: Company, month: date, reason: str, issued_on: date | None = None
) -> Outcome:
    statements = issued_in(Period.month_of(month)).filter(company=company).order_by("sequence")
    return run_now(
        CorrectStatements(list(statements.values_list("pk", flat=True)), reason, issued_on)
    )


def _check_date(company: Company, month: date, issued_on: date) -> None:
    """Refuse before anything is written, but let a finished month be billed again with its date."""
    try:
        last_sequence(company=company, kind=Statement.Kind.STATEMENT, issued_on=issued_on)
    except IssueDateOutOfOrder:
        for batch in batches(unissued_customers(company=company, month=month)):
            if any(
                not (bill.problems or bill.is_empty)
                for bill in compute_bills(company, month, batch).values()
            ):
                raise
