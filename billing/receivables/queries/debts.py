"""Unpaid documents on a day, for one customer or a whole company, in two queries."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import OuterRef, Q, Subquery
from django.db.models.functions import Coalesce

from billing.receivables.models import Payment
from billing.receivables.rules.debts import BANDS, Debt, Settled, by_age, settle
from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer
from common.amounts import GROSZ, from_grosze
from common.fields import in_steps, sum_in_grosze


class Arrears(NamedTuple):
    """In grosze, because a company's list has too many amounts to convert them all."""

    customer_id: int
    bands: list[int]
    #: Days since the oldest unpaid document fell due.
    days: int = 0

    @property
    def overdue_grosze(self) -> int:
        return sum(self.bands[1:])

    @property
    def amounts(self) -> list[Decimal]:
        """The overdue bands, their sum, and what is not due yet."""
        return [from_grosze(each) for each in (*self.bands[1:], self.overdue_grosze, self.bands[0])]


def debts_of(customer: Customer, day: date) -> Settled:
    return dict(_settled(day, customer=customer)).get(customer.pk, Settled([], 0))


def arrears_of(company_id: int, day: date) -> list[Arrears]:
    """The customers with anything overdue, the largest amount first."""
    rows = [
        Arrears(customer, by_age(settled, day), days)
        for customer, settled in _settled(day, company=company_id)
        if settled.unpaid and (days := (day - settled.unpaid[0].due_on).days) > 0
    ]
    return sorted(rows, key=lambda row: (-row.overdue_grosze, row.customer_id))


def total_arrears(rows: list[Arrears]) -> Arrears:
    return Arrears(0, [sum(row.bands[band] for row in rows) for band in range(BANDS)])


def _settled(day: date, **whose: Any) -> Iterator[tuple[int, Settled]]:
    payments = Payment.objects.filter(paid_on__lte=day).order_by()
    paid = payments.filter(statement=OuterRef("pk")).values("statement")
    paid_grosze = Subquery(paid.annotate(total=sum_in_grosze("amount")).values("total"))
    open_documents = (
        Statement.objects.filter(issued_on__lte=day, **whose)
        .annotate(left=in_steps("gross", GROSZ) - Coalesce(paid_grosze, 0))
        .exclude(left=0)
        .order_by()
    )
    debts = defaultdict(list)
    for customer, *debt in open_documents.values_list(
        "customer", "due_on", "pk", "left", "corrects"
    ):
        debts[customer].append(Debt(*debt))
    # A payment made before its document was issued is, until then, a payment on account.
    later = Statement.objects.filter(issued_on__gt=day, **whose).values("pk")
    on_account = payments.filter(
        Q(statement__isnull=True) | Q(statement__in=later), customer__isnull=False, **whose
    )
    credits = dict(on_account.values_list("customer").annotate(total=sum_in_grosze("amount")))
    for customer in debts.keys() | credits.keys():
        yield customer, settle(debts.get(customer, ()), credits.get(customer, 0))
