"""The heat of earlier months, to set beside a bill."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet, Sum

from billing.rules.shapes import ChainKey, customer_of
from billing.rules.statement import Bill
from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.old_heat import by_month, drawn_before_move
from common.amounts import THOUSANDTH, ZERO
from common.fields import in_steps
from common.periods import Period
from decisions.models.companies import Company

#: GJ by the month's first day.
Heat = dict[date, Decimal]


def issued_heat(bills: Mapping[ChainKey, Bill], months: Period) -> dict[ChainKey, Heat]:
    """With corrections. An invoice group's is that of its points, however they were grouped."""
    grouped = {customer_of(key) for key, bill in bills.items() if bill.layout.has_groups}
    of_customers = _of_customers(set(map(customer_of, bills)) - grouped, months)
    of_points = _of_points(grouped, months)
    found = {}
    for key, bill in bills.items():
        customer = customer_of(key)
        points = bill.point_ids.values() if customer in grouped else ()
        found[key] = _added([of_customers[customer], *(of_points[customer, pk] for pk in points)])
    return found


def old_heat(
    company: Company, bills: Mapping[ChainKey, Bill], months: Period
) -> dict[ChainKey, Heat]:
    """Of the months before the company moved in."""
    customers = {customer_of(key) for key, bill in bills.items() if bill.tells_heat}
    drawn = defaultdict(list)
    for each in drawn_before_move(company, customers, months):
        drawn[each.customer_id].append(each)
    return {
        key: by_month(each for each in drawn[customer_of(key)] if bill.covers_point(each.point_id))
        for key, bill in bills.items()
    }


def _added(parts: Collection[Heat]) -> Heat:
    total: Heat = {}
    for part in parts:
        for month, heat in part.items():
            total[month] = total.get(month, ZERO) + heat
    return total


def _of_customers(customer_ids: Collection[int], months: Period) -> defaultdict[int, Heat]:
    heat: defaultdict[int, Heat] = defaultdict(dict)
    for customer, month, gj in _issued(customer_ids, months).values_list(
        "customer", "month", "heat_gj"
    ):
        heat[customer][month] = heat[customer].get(month, ZERO) + (gj or ZERO)
    return heat


def _of_points(customer_ids: Collection[int], months: Period) -> defaultdict[tuple[int, int], Heat]:
    """By customer and point."""
    documents = _issued(customer_ids, months).values("pk")
    lines = StatementLine.objects.filter(statement__in=documents, is_usage=True).order_by()
    sums = lines.values_list("statement__customer_id", "statement__month", "point").annotate(
        total=Sum(in_steps("quantity", THOUSANDTH))
    )
    by_code = {(customer, month, code): total for customer, month, code, total in sums}
    heat: defaultdict[tuple[int, int], Heat] = defaultdict(dict)
    billed = BilledPoint.objects.filter(statement__in=documents)
    for customer, month, code, point in billed.values_list(
        "statement__customer_id", "month", "code", "point_id"
    ):
        heat[customer, point][month] = int(by_code.get((customer, month, code), 0)) * THOUSANDTH
    return heat


def _issued(customer_ids: Collection[int], months: Period) -> QuerySet[Statement]:
    return Statement.objects.filter(
        customer__in=customer_ids,
        month__range=(months.first, months.last),
        status=Statement.Status.ISSUED,
    ).order_by()
