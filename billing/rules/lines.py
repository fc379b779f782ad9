"""The lines that a group's prices give for one slice of a month (§ 33)."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from common.amounts import ZERO, round_half_up
from common.notes import Obstacle
from common.periods import Period, month_end
from tariffs.rules.prices import PER_MW, UNITS, Charge
from tariffs.rules.pricing import Quote

#: Only a mistyped figure gives more, and the database could not store it.
LARGEST_NET = Decimal("999999999.99")


class Line(NamedTuple):
    """Field for field, a `StatementLine`."""

    point: str
    first_day: date
    last_day: date
    charge: str
    priced_by: str
    tariff: str
    group: str
    quantity: Decimal
    unit: str
    unit_price: Decimal
    net: Decimal
    vat_rate: Decimal | None
    is_usage: bool = False
    estimated: bool = False
    description: str = ""
    formula: str = ""
    legal_basis: str = ""
    reversal: bool = False


def paragraph(number: str) -> str:
    """A line's legal basis in the heat tariff regulation."""
    return f"§ {number}, Dz.U. 2020 poz. 718"


class Usage(NamedTuple):
    capacity_mw: Decimal
    heat_gj: Decimal = ZERO
    carrier_m3: Decimal = ZERO
    estimated: bool = False
    carrier_estimated: bool = False

    def quantity(self, charge: Charge) -> Decimal:
        if charge in PER_MW:
            return self.capacity_mw
        return self.carrier_m3 if charge == Charge.CARRIER else self.heat_gj


def charge_lines(
    *,
    quote: Quote,
    usage: Usage,
    period: Period,
    vat_rate: Decimal,
    point: str = "",
    group: str = "",
) -> list[Line]:
    """Raises `Obstacle` where a needed price is missing. The period lies within one month."""
    problems = quote.problems + (quote.carrier_problems if usage.carrier_m3 else ())
    if problems:
        raise Obstacle(*problems)
    days, days_in_month = period.days, month_end(period.first).day
    lines = []
    usage_counted = False
    for rate in quote.rates:
        charge, price = rate.charge, rate.price.billed
        quantity = usage.quantity(charge)
        if not quantity or not price:
            continue
        per_mw, unit = charge in PER_MW, UNITS[charge]
        net = quantity * price * days / days_in_month if per_mw else quantity * price
        is_usage = unit == "GJ" and not usage_counted
        usage_counted |= is_usage
        estimated = usage.estimated if unit == "GJ" else usage.carrier_estimated and not per_mw
        lines.append(
            Line(
                point=point,
                first_day=period.first,
                last_day=period.last,
                charge=charge.value,
                priced_by=rate.company,
                tariff=rate.tariff,
                group=group,
                quantity=quantity,
                unit=unit,
                unit_price=price,
                net=round_half_up(net),
                vat_rate=vat_rate,
                is_usage=is_usage,
                estimated=estimated,
            )
        )
    return lines
