"""Heat from before the company began to bill here, worked out from the readings."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Sum

from billing.rules.history import heat_drawn
from billing.rules.timeline import REACH
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Reading
from billing.supply.queries.month import load_month
from billing.supply.queries.supplies import load_supplies
from common.amounts import THOUSANDTH, ZERO
from common.fields import in_steps
from common.periods import DAY, Period, month_end
from decisions.models.companies import Company


class Drawn(NamedTuple):
    customer_id: int
    point_id: int
    point: str
    group: str
    month: date
    #: `None` where the readings do not tell.
    heat_gj: Decimal | None


def months_before_move(company: Company, months: Period) -> Period | None:
    if company.billing_from is None:
        return None
    whole = Period(months.first, month_end(months.last))
    return whole.overlap(Period(date.min, company.billing_from - DAY))


def drawn_before_move(
    company: Company, customer_ids: Collection[int], months: Period
) -> Iterator[Drawn]:
    """The customers' own supplies in those of the months that the old system billed."""
    if not (window := months_before_move(company, months)):
        return
    whole = replace(load_month(company, window.first), period=window)
    supplies = load_supplies(whole, customer_ids)
    for period in window.months():
        month = replace(whole, period=period)
        for customer in customer_ids:
            for supply in supplies[customer]:
                if supply.period.overlap(period):
                    point, heat = supply.point, heat_drawn(supply, month)
                    yield Drawn(customer, point.id, point.code, supply.group, period.first, heat)


def by_month(drawn: Iterable[Drawn]) -> dict[date, Decimal]:
    """A month is left out if any point's heat is unknown, since a part of it would mislead."""
    heat: dict[date, Decimal] = {}
    unknown = set()
    for each in drawn:
        if each.heat_gj is None:
            unknown.add(each.month)
        else:
            heat[each.month] = heat.get(each.month, ZERO) + each.heat_gj
    return {month: total for month, total in heat.items() if month not in unknown}


def state_of_history(company: Company, months: Period) -> str:
    """It changes when old readings, terms or meters are added or put right."""
    if not (window := months_before_move(company, months)):
        return ""
    readings = Reading.objects.filter(meter__company=company, read_on__lte=window.last + REACH)
    sums = readings.aggregate(count=Count("pk"), total=Sum(in_steps("value", THOUSANDTH)))
    edits = (
        model.history.filter(point__company=company).count() for model in (Terms, Installation)
    )
    return " ".join(map(str, (window.last, *sums.values(), *edits)))
