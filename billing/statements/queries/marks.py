from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from billing.rules.corrections import correction
from billing.rules.shapes import ChainKey, customer_of
from billing.rules.statement import Bill
from billing.statements.models.marks import CorrectionMark
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from common.amounts import ZERO
from decisions.models.companies import Company


@dataclass
class MarkedMonth:
    company_id: int
    month: date
    statement_ids: list[int] = field(default_factory=list)
    #: How many of them today's data cannot bill, so that they get no correction yet.
    held: int = 0
    #: How many have not been billed again, so that their difference is not known.
    unchecked: int = 0
    gross: Decimal = ZERO

    @property
    def statements(self) -> int:
        return len(self.statement_ids)


def marked_months(
    marks: QuerySet[CorrectionMark], *, only: Container[int] | None = None
) -> list[MarkedMonth]:
    """The oldest first. `only` are ids of statements, which may be too many for a query."""
    rows = marks.order_by("statement__month", "statement__customer__code").values_list(
        "statement_id", "statement__company_id", "statement__month", "checked", "gross"
    )
    months: dict[tuple[int, date], MarkedMonth] = {}
    for statement, company, month, checked, gross in rows:
        if only is None or statement in only:
            marked = months.setdefault((company, month), MarkedMonth(company, month))
            marked.statement_ids.append(statement)
            marked.unchecked += not checked
            marked.held += checked and gross is None
            marked.gross += gross if checked and gross else ZERO
    return list(months.values())


def marked_before(company_id: int, month: date) -> list[MarkedMonth]:
    marks = CorrectionMark.objects.filter(statement__company=company_id)
    return marked_months(marks.filter(statement__month__lt=month))


def correction_due(company: Company, month: date, key: ChainKey) -> Bill | None:
    """What correcting that statement would issue now."""
    customers = [customer_of(key)]
    if not (chain := load_chains(month, customers).get(key)):
        return None
    fresh = compute_bills(company, month, customers)[key]
    return None if fresh.problems else correction(chain, fresh)
