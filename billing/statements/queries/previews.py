"""What one rebate, penalty or other charge comes to, through the billing rules themselves."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.rules.extras import Pricing
from billing.statements.models.statements import Statement, StatementLine
from billing.supply.models.billable import Billable
from billing.supply.models.customers import Customer
from billing.supply.queries.extras import as_extras
from billing.supply.queries.month import load_month
from common.amounts import ZERO
from common.notes import Note, Obstacle


class Part(NamedTuple):
    customer: Customer
    lines: list[StatementLine]
    #: The customer's statement for the month, in whatever state.
    statement: Statement | None


class Preview(NamedTuple):
    parts: Sequence[Part] = ()
    problems: Sequence[Note] = ()

    @property
    def net(self) -> Decimal:
        return sum((line.net for part in self.parts for line in part.lines), ZERO)


def preview(row: Billable) -> Preview:
    """A monthly charge is shown for its first month."""
    month = load_month(row.company, row.billed_in)
    ((extra, parties),) = as_extras([row], row.company.code, row.billed_in)
    customers = Customer.objects.filter(pk__in={party.customer for party in parties})
    statements = Statement.objects.filter(
        customer__in=customers, month=row.billed_in, revision=0, replacement=None
    )
    statements = statements.exclude(part=Statement.Part.FIXED).defer("content", "annex")
    parts = []
    for customer in customers:
        try:
            lines = extra.lines(customer.pk, Pricing(month.book, month.vat, customer.language))
        except Obstacle as obstacle:
            return Preview(problems=obstacle.notes)
        shown = [StatementLine(**line._asdict()) for line in lines]
        theirs = [each for each in statements if each.customer_id == customer.pk]
        if len(theirs) > 1 and lines:
            its_own = {"lines__point": lines[0].point, "lines__charge": lines[0].charge}
            theirs = list(statements.filter(customer=customer, **its_own))
        parts.append(Part(customer, shown, next(iter(theirs), None)))
    return Preview(parts)
