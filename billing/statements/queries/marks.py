from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet

from billing.rules.corrections import correction
from billing.rules.statement import Bill
from billing.statements.models.marks import CorrectionMark
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from common.amounts import from_grosze
from common.fields import sum_in_grosze
from decisions.models.companies import Company


class MarkedMonth(NamedTuple):
    company_id: int
    month: date
    statements: int
    #: How many of them today's data cannot bill, so that they get no correction yet.
    held: int
    gross: Decimal


def marked_months(marks: QuerySet[CorrectionMark]) -> list[MarkedMonth]:
    """The oldest first."""
    months = (
        marks.order_by("statement__month", "statement__company_id")
        .values_list("statement__company_id", "statement__month")
        .annotate(
            statements=Count("pk"),
            held=Count("pk", filter=Q(checked=True, gross=None)),
            grosze=sum_in_grosze("gross"),
        )
    )
    return [
        MarkedMonth(company, month, statements, held, from_grosze(grosze))
        for company, month, statements, held, grosze in months
    ]


def marked_before(company_id: int, month: date) -> list[MarkedMonth]:
    marks = CorrectionMark.objects.filter(statement__company=company_id)
    return marked_months(marks.filter(statement__month__lt=month))


def correction_due(company: Company, month: date, customer_id: int) -> Bill | None:
    """What correcting the customer's statement would issue now."""
    chain = load_chains(month, [customer_id]).get(customer_id)
    fresh = compute_bills(company, month, [customer_id])[customer_id]
    return correction(chain, fresh) if chain and not fresh.problems else None
