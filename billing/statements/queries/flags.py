"""What somebody should know of a month's drafts before they are issued."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet

from billing.rules.plausibility import GRAVE
from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer
from common.finding.order import in_polish_order
from common.notes import Note


class Flag(NamedTuple):
    statement: Statement
    note: Note


class Whose(NamedTuple):
    customer_id: int
    code: str
    invoice_group: str
    part: str


class Lacking(NamedTuple):
    """The customers whose invoices would lack each thing."""

    address: QuerySet[Customer]
    account: QuerySet[Customer]


def flags_by_code(statements: QuerySet[Statement]) -> Iterator[tuple[Whose, Note]]:
    """Builds no statements, since most of a large month may be flagged."""
    flagged = in_polish_order(statements.filter(flagged=True), "customer__code", "pk")
    rows = flagged.values_list("warnings", "customer_id", "customer__code", "invoice_group", "part")
    for warnings, *whose in rows.iterator():
        for stored in warnings:
            yield Whose._make(whose), Note.from_json(stored)


def grave_flags(statements: QuerySet[Statement]) -> list[Flag]:
    flagged = statements.filter(flagged=True).select_related("customer").defer("content", "annex")
    return [
        Flag(statement, Note.from_json(stored))
        for statement in in_polish_order(flagged, "customer__code", "pk").iterator()
        for stored in statement.warnings
        if stored["code"] in GRAVE
    ]


def lacking_details(statements: QuerySet[Statement]) -> Lacking:
    """A municipal unit's buyer is its municipality. A virtual account stands for the company's."""
    customers = in_polish_order(Customer.objects.filter(pk__in=statements.values("customer")))
    is_unit = ~Q(municipality_name="")
    no_address = (is_unit & Q(municipality_address="")) | (~is_unit & (Q(street="") | Q(city="")))
    return Lacking(
        address=customers.filter(no_address),
        account=customers.filter(company__bank_account="", virtual_account=""),
    )
