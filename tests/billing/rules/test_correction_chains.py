from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from billing.rules.corrections import Chain, correction
from billing.rules.facts import Account, Month, Point, Supply
from billing.rules.readings import Meter, Reading
from billing.rules.statement import bill
from billing.rules.vat import VatTable
from common.periods import Period
from tariffs.rules.prices import Group, PriceList
from tariffs.rules.pricing import PriceBook
from tariffs.rules.validity import TariffHistory, Version

JANUARY = Period.month_of(date(2026, 1, 1))


@st.composite
def bills(draw):
    """January for one point, with any prices, capacity, use, start and change of VAT."""
    price = st.decimals("0.01", 500, places=2)
    prices = PriceList(capacity_month=draw(price) * 40, heat=draw(price))
    version = Version("X", "I", introduced_on=JANUARY.first, groups={"A": Group("A", prices)})
    reduced = Period(draw(st.dates(JANUARY.first, date(2026, 2, 15))), date.max)
    vat = VatTable(((reduced, Decimal(8)), (JANUARY, Decimal(23))))
    month = Month(JANUARY, {}, PriceBook("X", {"X": TariffHistory([version])}), vat)
    readings = [
        Reading(date(2025, 12, 31), Decimal(0)),
        Reading(JANUARY.last, draw(st.decimals(0, 900, places=3))),
    ]
    supplied = Period(draw(st.dates(JANUARY.first, date(2026, 2, 5))), date.max)
    supply = Supply(
        Point("P", [Meter("M", readings)]), supplied, "A", draw(st.decimals(0, 2, places=4))
    )
    return bill(Account({}, [supply]), month)


@given(bills(), st.lists(bills(), min_size=1, max_size=4))
def test_a_statement_plus_its_corrections_equals_a_fresh_bill(original, later_states):
    documents = [original]
    for fresh in later_states:
        standing = [line for line in documents[-1].lines if not line.reversal]
        chain = Chain("1", JANUARY.last, "1", documents[-1].content, standing)
        if difference := correction(chain, fresh):
            documents.append(difference)

    final = later_states[-1]
    assert sum(document.net for document in documents) == final.net
    assert sum(document.vat for document in documents) == final.vat
    assert sum(document.heat_gj for document in documents) == final.heat_gj
    assert all(sum(line.net for line in document.lines) == document.net for document in documents)
