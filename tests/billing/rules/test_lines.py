from datetime import date
from decimal import Decimal

import pytest

from billing.rules.lines import Usage, charge_lines
from billing.rules.vat import VatTable, vat_totals
from common.notes import Obstacle, note
from common.periods import Period
from tariffs.rules.prices import Charge, Price
from tariffs.rules.pricing import Quote, Rate

JANUARY = Period.month_of(date(2026, 1, 1))


def nets(usage, period=JANUARY, carrier_problems=(), **prices):
    rates = [
        Rate(Charge(name), Price(Decimal(price), Decimal(price)), "X", "A")
        for name, price in prices.items()
    ]
    quote = Quote(tuple(rates), carrier_problems=carrier_problems)
    return {
        line.charge: line.net
        for line in charge_lines(quote=quote, usage=usage, period=period, vat_rate=23)
    }


def test_half_a_grosz_rounds_up():
    assert nets(Usage(0, Decimal("2.500")), heat="40.05") == {"heat": Decimal("100.13")}


def test_a_per_mw_charge_is_shared_by_days_and_rounded_once():
    last_twelve_days = Period(date(2026, 1, 20), JANUARY.last)

    assert nets(Usage(Decimal("0.012")), last_twelve_days, capacity=10000) == {
        "capacity": Decimal("46.45")
    }


def test_a_month_without_heat_still_bills_capacity_and_no_zero_line():
    assert nets(Usage(Decimal("0.5")), capacity=100, heat=60, fixed=0) == {"capacity": 50}


def test_a_missing_carrier_price_matters_only_when_carrier_was_drawn():
    missing = (note("no_carrier_price"),)

    assert nets(Usage(1), carrier_problems=missing, capacity=100) == {"capacity": 100}
    with pytest.raises(Obstacle):
        nets(Usage(1, carrier_m3=Decimal("0.1")), carrier_problems=missing, capacity=100)


def test_vat_is_computed_on_the_total_per_rate():
    [total] = vat_totals([(Decimal(23), Decimal("10.02"))] * 3)

    assert total.vat == Decimal("6.91")


@pytest.mark.parametrize(
    "day, rate",
    [
        (date(2021, 12, 31), 23),
        (date(2022, 1, 31), 8),
        (date(2022, 2, 1), 5),
        (date(2023, 1, 1), 23),
    ],
)
def test_the_vat_rate_is_that_of_the_day_of_supply(day, rate):
    assert VatTable().rate_on(day) == rate
