"""What points drew in an earlier month, whoever had them."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from billing.rules.draws import WINTER_MONTHS, Draw
from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.old_heat import drawn_before_move
from billing.supply.queries.month import terms_during
from common.batches import batches
from common.periods import Period
from decisions.models.companies import Company

#: By customer and point.
_Heat = dict[tuple[int, int], Decimal]


def draws_in(company: Company, month: date, point_ids: Collection[int]) -> dict[int, Draw]:
    """By point: the heat as last issued or, before the move, as read, with its days of supply."""
    period, draws = Period.month_of(month), dict[int, Draw]()
    for batch in batches(list(point_ids)):
        days: defaultdict[tuple[int, int], int] = defaultdict(int)
        terms = terms_during(period).filter(point__in=batch).order_by()
        for customer, point, first, last in terms.values_list(
            "customer_id", "point_id", "valid_from", "valid_until"
        ):
            if supplied := period.overlap(Period.between(first, last)):
                days[customer, point] += supplied.days
        heat = _old(company, period, {customer for customer, _point in days})
        heat |= _issued(month, batch)
        for customer, point in heat.keys() & days.keys():
            others = draws.get(point) or Draw(Decimal(0), 0)
            draws[point] = Draw(
                others.heat_gj + heat[customer, point],
                others.days + days[customer, point],
                month.month in WINTER_MONTHS,
            )
    return draws


def _issued(month: date, point_ids: Collection[int]) -> _Heat:
    billed = BilledPoint.objects.filter(point__in=point_ids, month=month).exclude(
        statement__part=Statement.Part.FIXED
    )
    whose = {
        (statement, code): (customer, point)
        for statement, code, customer, point in billed.values_list(
            "statement_id", "code", "statement__customer_id", "point_id"
        )
    }
    heat = dict.fromkeys(whose.values(), Decimal(0))
    lines = StatementLine.objects.filter(
        statement__in=billed.values("statement"), is_usage=True, reversal=False
    )
    for statement, code, gj in lines.order_by().values_list("statement_id", "point", "quantity"):
        if key := whose.get((statement, code)):
            heat[key] += gj
    return heat


def _old(company: Company, month: Period, customer_ids: Collection[int]) -> _Heat:
    heat: defaultdict[tuple[int, int], Decimal] = defaultdict(Decimal)
    unknown = set()
    for each in drawn_before_move(company, customer_ids, month):
        if each.heat_gj is None:
            unknown.add((each.customer_id, each.point_id))
        else:
            heat[each.customer_id, each.point_id] += each.heat_gj
    return {key: gj for key, gj in heat.items() if key not in unknown}
