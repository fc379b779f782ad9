"""Which statements customers have for a month, and the layout that their first issue fixed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from billing.rules.shapes import ChainKey, Layout, chain_key, customer_of
from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.layouts import IssuedLayout
from billing.statements.models.statements import Statement
from billing.supply.queries.month import terms_during
from common.periods import Period

KEY_FIELDS = ("customer_id", "invoice_group", "part")


def ids_by_chain(documents: QuerySet[Statement]) -> dict[ChainKey, int]:
    rows = documents.order_by().values_list(*KEY_FIELDS, "pk")
    return {chain_key(customer, group, part): pk for customer, group, part, pk in rows}


def chains_of(documents: QuerySet[Statement]) -> set[ChainKey]:
    return {chain_key(*key) for key in documents.order_by().values_list(*KEY_FIELDS)}


def standing_statements() -> QuerySet[Statement]:
    """The roots of chains, but for those that a new statement is to replace."""
    return Statement.objects.filter(revision=0, replacement=None)


def replaced_chains(month: date, customer_ids: Collection[int]) -> Counter[ChainKey]:
    rows = Statement.objects.filter(
        customer__in=customer_ids, month=month, replacement__isnull=False
    )
    return Counter(chain_key(*row) for row in rows.order_by().values_list(*KEY_FIELDS))


def statements_in(month: date, customer_ids: Collection[int]) -> QuerySet[Statement]:
    return standing_statements().filter(customer__in=customer_ids, month=month)


def issued_chains(month: date, customer_ids: Collection[int]) -> set[ChainKey]:
    issued = statements_in(month, customer_ids).filter(status=Statement.Status.ISSUED)
    return chains_of(issued)


def layouts_in_force(
    month: date, today: Mapping[int, Layout], issued: Collection[ChainKey]
) -> dict[int, Layout]:
    """By customer. `today` is what the settings give."""
    begun = set(map(customer_of, issued))
    rows = IssuedLayout.objects.filter(customer__in=begun, month=month)
    kept = {row.customer_id: row.layout for row in rows}
    undivided = begun - kept.keys()
    regrouped = [customer for customer in undivided if today[customer].has_groups]
    billed = BilledPoint.objects.filter(statement__customer__in=regrouped, statement__month=month)
    points: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for customer, point in billed.values_list("statement__customer_id", "point_id"):
        points[customer][point] = ""
    kept |= {customer: Layout(groups=points[customer]) for customer in undivided}
    return {pk: layout.within(kept[pk]) if pk in kept else layout for pk, layout in today.items()}


def has_issued(month: date) -> Exists:
    """A condition on customers."""
    return Exists(_of_outer_customer(month).filter(status=Statement.Status.ISSUED))


def has_unissued(month: date) -> Exists:
    return Exists(_of_outer_customer(month).exclude(status=Statement.Status.ISSUED))


def may_have_several(month: date) -> Q:
    """For any other customer, one issued statement finishes the month."""
    grouped = terms_during(Period.month_of(month)).exclude(invoice_group="")
    layouts = IssuedLayout.objects.filter(customer=OuterRef("pk"), month=month)
    return Q(Exists(layouts)) | Q(Exists(grouped.filter(customer=OuterRef("pk"))))


def _of_outer_customer(month: date) -> QuerySet[Statement]:
    return standing_statements().filter(customer=OuterRef("pk"), month=month)
