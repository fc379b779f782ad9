"""The heat of a month that was billed elsewhere, as the readings tell it."""

from decimal import Decimal

from billing.rules.facts import Month, Supply
from billing.rules.statement import Draft
from common.amounts import ZERO


def heat_drawn(supply: Supply, month: Month) -> Decimal | None:
    """What a statement would have had, whatever the prices. `None` if it would have been held."""
    firsts = (meter.readings[0].day for meter in supply.point.meters if meter.readings)
    if not (supply.memberships or any(day <= month.period.last for day in firsts)):
        return None
    draft, total = Draft(month), ZERO
    for period, _quote in month.slices(supply):
        heat, _carrier, _hot_water = draft.measure(supply, period, with_carrier=False)
        total += heat.quantity
    return None if draft.problems else total
