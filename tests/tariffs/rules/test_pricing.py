from datetime import date
from decimal import Decimal

import pytest

from common.periods import Period
from common.phrases import say
from decisions.rules.cases import Case
from tariffs.rules.formulas import formula_of
from tariffs.rules.prices import Charge, Group, Link, LinkMode, PriceList
from tariffs.rules.pricing import PriceBook, SupplierRow
from tariffs.rules.validity import TariffHistory, Version

JANUARY = Period.month_of(date(2026, 1, 1))
BASIC = {"capacity_year": "120000", "heat": "60"}


def prices(**values):
    return PriceList(**{name: Decimal(value) for name, value in values.items()})


def group(symbol="A", *links, kind="network", **values):
    return Group(symbol, prices(**values), kind, links)


def blend(charge, weight, company, symbol):
    return Link(Charge(charge), LinkMode.BLEND, company, symbol, Decimal(weight))


def add(charge, company, symbol):
    return Link(Charge(charge), LinkMode.ADD, company, symbol)


def version(company, *groups, **fields):
    fields = {"name": "I", "introduced_on": date(2025, 1, 1)} | fields
    return Version(company, groups={each.symbol: each for each in groups}, **fields)


def book(*versions, rows=()):
    companies = {each.company for each in versions}
    return PriceBook(
        "X",
        {code: TariffHistory([v for v in versions if v.company == code]) for code in companies},
        rows,
    )


def row(company="S", symbol="G", period=JANUARY, **values):
    return SupplierRow(company, symbol, period, prices(**values))


def quote(*groups, others=(), rows=()):
    return book(version("X", *groups), *others, rows=rows).quote("A", JANUARY.first)


def billed(quote, charge):
    assert not quote.problems
    return [(rate.company, str(rate.price.billed)) for rate in quote.rates_of(charge)]


def test_the_printed_instalment_wins_over_a_twelfth():
    printed = group(capacity_year="83657.04", capacity_month="6971.41", heat="1")

    assert billed(quote(printed), "capacity") == [("X", "6971.41")]
    assert billed(quote(group(capacity_year="132600.30", heat="1")), "capacity") == [
        ("X", "11050.03")
    ]


def test_a_blend_weighs_yearly_prices_rounds_and_then_takes_a_twelfth():
    links = blend("capacity", "0.9219", "X", "A"), blend("capacity", "0.0781", "S", "G")
    own = group("A", *links, capacity_year="94516.46", capacity_month="1", heat="1")

    # 87 134.724474 + 0.0781 × 12 × 10 000 = 96 506.72 a year.
    assert billed(quote(own, rows=[row(capacity_month="10000")]), "capacity") == [("X", "8042.23")]


def test_a_link_to_another_group_takes_its_price_after_its_own_blend():
    inner = group("B", blend("heat", "0.5", "X", "B"), blend("heat", "0.5", "S", "G"), heat="10")
    outer = group("A", blend("heat", "1", "X", "B"), **BASIC)

    assert billed(quote(outer, inner, rows=[row(heat="20.01")]), "heat") == [("X", "15.01")]


def test_passed_on_lines_nest_and_use_the_billing_companys_rows():
    middle = version("M", group("G", add("heat", "S", "G"), heat="5"))

    result = quote(
        group("A", add("heat", "M", "G"), **BASIC), others=[middle], rows=[row(heat="7")]
    )

    assert billed(result, "heat") == [("X", "60"), ("M", "5"), ("S", "7")]


def test_the_buyers_row_wins_over_a_suppliers_version_that_has_no_approval():
    ours = version("X", group("A", add("heat", "S", "G"), capacity_year="1"))
    prices = book(ours, version("S", group("G", heat="40")), rows=[row(heat="50")])

    assert billed(prices.quote("A", JANUARY.first), "heat") == [("S", "50")]


def test_a_suppliers_approved_tariff_wins_over_the_buyers_row_only_while_it_applies():
    approval = Case("1", outcome="approved", valid_until=date(2026, 1, 10))
    theirs = version("S", group("G", heat="40"), case=approval)
    prices = book(
        version("X", group("A", add("heat", "S", "G"), capacity_year="1")),
        theirs,
        rows=[row(heat="50")],
    )

    stretches = [
        (period.last.day, billed(quote, "heat")) for period, quote in prices.stretches("A", JANUARY)
    ]

    assert stretches == [(10, [("S", "40")]), (31, [("S", "50")])]


@pytest.mark.parametrize(
    "groups, words",
    [
        ([group(heat="1")], "lacks a price: capacity price"),
        ([group(capacity_year="1")], "lacks a price: heat price"),
        ([group(**BASIC, fixed_year="1")], "lacks a price: variable transmission rate"),
        ([group(**BASIC, variable="1")], "lacks a price: fixed transmission rate"),
        ([group("A", add("heat", "S", "H"), **BASIC)], "no prices of S, group H"),
        ([group("A", add("fixed", "S", "G"), **BASIC)], "supplier prices of S, group G, lack"),
        ([group("A", blend("heat", "0.9", "X", "A"), **BASIC)], "sum to 0,9"),
        ([group("A", blend("heat", "1", "X", "Z"), **BASIC)], "which the tariff lacks"),
        (
            [
                group("A", blend("heat", "1", "X", "B"), **BASIC),
                group("B", blend("heat", "1", "X", "A")),
            ],
            "A → B → A",
        ),
        ([group("A", add("heat", "X", "A"), **BASIC)], "A → A"),
        ([group(kind="source", **BASIC)], "only feeds"),
        ([group("B", **BASIC)], "has no group A"),
    ],
)
def test_missing_is_not_zero(groups, words):
    assert words in say(quote(*groups, rows=[row(heat="1")]).problems[0])


def test_only_a_network_group_needs_a_carrier_price():
    assert quote(group(**BASIC)).carrier_problems
    assert not quote(group(kind="local", **BASIC)).carrier_problems
    assert billed(quote(group(kind="local", carrier="9", **BASIC)), "carrier") == []


def test_a_group_is_found_in_whichever_series_has_it():
    north, south = (
        version("X", group("N", **BASIC), series="N"),
        version("X", group("A", **BASIC), series="S"),
    )

    assert book(north, south).version_for("A", JANUARY.first) is south


def test_an_ended_tariff_gives_no_prices_and_says_what_to_record():
    ended = book(version("X", group(**BASIC), valid_until=date(2025, 12, 31))).quote(
        "A", JANUARY.first
    )

    assert ended.rates == ()
    assert "ended on 31 Dec 2025. Record the next" in say(ended.problems[0])


def test_a_blend_that_lacks_a_suppliers_price_still_shows_its_own_sources():
    own = group("A", blend("heat", "0.6", "X", "K"), blend("heat", "0.4", "S", "G"), **BASIC)

    formula = formula_of("X", own, "heat", quote(own, group("K", kind="source", heat="55")))

    assert [(term.source, term.price) for term in formula.terms] == [("K", 55), ("S G", None)]
    assert formula.result is None
