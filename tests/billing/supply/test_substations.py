from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.rules import facts
from billing.rules.readings import Meter, Reading
from billing.rules.statement import bill
from billing.rules.vat import VatTable
from billing.statements.models.marks import CorrectionMark
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.verification import company_faults
from billing.supply.models.meters import PinnedReading
from billing.supply.models.substations import Building, Substation
from common.errors import Refused
from common.periods import Period
from tariffs.rules.prices import Group, PriceList
from tariffs.rules.pricing import PriceBook
from tariffs.rules.validity import TariffHistory, Version
from tests import factories as make
from tests.billing.helpers import correct, draft, issue, set_reading
from tests.billing.supply.cases import (
    END,
    EVE,
    add,
    building,
    install,
    january,
    quantities,
    substation,
    working,
)

JANUARY = Period.month_of(END)


@pytest.fixture
def station(company):
    """100 GJ for hot water; three buildings, each with 10 m³ and no heating."""
    station = substation(company)
    install(station.point, "hot_water_heat", 100)
    for _ in range(3):
        point = building(station)
        install(point, "heat", 0)
        install(point, "hot_water", 10)
    return station


def test_hot_water_heat_is_shared_by_cubic_metres_and_variable_follows(company, station):
    bills = draft(company)
    expected = [[Decimal("33.334")], [Decimal("33.333")], [Decimal("33.333")]]
    assert [quantities(each) for each in bills] == expected
    assert [quantities(each, "variable") for each in bills] == expected
    assert [quantities(each, "capacity") for each in bills] == [[Decimal("0.2")]] * 3
    assert "33,334 GJ of its 100,000 GJ for hot water" in working(bills[0])
    assert "10 of 30 m³" in working(bills[0])


def test_a_statement_names_no_neighbour(company, station):
    own, *others = draft(company)
    for other in others:
        (part,) = other.content["slices"]
        secrets = [part["point"], other.customer.name, *(use["serial"] for use in part["meters"])]
        assert not any(secret in str(own.content) for secret in secrets)


def test_heating_is_each_buildings_own_and_carrier_goes_by_heating_capacity(company):
    station = substation(company)
    install(station.point, "heat", 500)
    install(station.point, "carrier", 8)
    install(building(station, heating_mw=Decimal("0.15")), "heat", 70)
    install(building(station, "0.05"), "heat", 30)
    bills = draft(company)
    assert [quantities(each) for each in bills] == [[70], [30]]
    assert [quantities(each, "carrier") for each in bills] == [[6], [2]]


@pytest.mark.parametrize(("shares", "heat"), [((None, None), (75, 25)), ((40, 60), (40, 60))])
def test_without_the_outer_pipes_heat_goes_by_shares_or_capacity(company, shares, heat):
    station = substation(company, runs_pipes=False)
    install(station.point, "heat", 100)
    building(station, "0.3", share=shares[0])
    building(station, "0.1", share=shares[1])
    assert [quantities(each) for each in draft(company)] == [[gj] for gj in heat]


def test_shares_given_for_only_some_buildings_hold_them_all(company):
    station = substation(company, runs_pipes=False)
    install(station.point, "heat", 100)
    building(station, share=40)
    building(station)
    assert ["Give all or none" in each.problem for each in draft(company)] == [True, True]


def test_a_building_that_joins_shares_only_its_own_days(company):
    station = substation(company, runs_pipes=False)
    install(station.point, "heat", {EVE: 0, january(15): 60, END: 100})
    building(station)
    building(station, since=january(16))
    assert [quantities(each) for each in draft(company)] == [[80], [20]]


def test_with_no_hot_water_drawn_its_heat_goes_by_capacity(company):
    station = substation(company)
    install(station.point, "hot_water_heat", 8)
    for mw in ("0.3", "0.1"):
        install(building(station, mw, heating_mw=0), "hot_water", 0)
    assert [quantities(each) for each in draft(company)] == [[6], [2]]


def test_a_neighbours_missing_reading_holds_everyone(company, station):
    meter = station.buildings.first().point.installations.get(meter__kind="hot_water").meter
    meter.readings.filter(read_on=END).delete()
    assert [meter.serial in each.problem for each in draft(company)] == [True] * 3


def test_a_neighbours_changed_reading_corrects_everyone_and_still_adds_up(
    company, station, django_capture_on_commit_callbacks
):
    issue(company)
    assert PinnedReading.objects.filter(meter__kind="hot_water_heat").count() == 2
    meter = station.buildings.first().point.installations.get(meter__kind="hot_water").meter
    with django_capture_on_commit_callbacks(execute=True):
        set_reading(meter, END, 20)
    assert CorrectionMark.objects.filter(checked=True).count() == 3
    assert [quantities(each) for each in correct(company)] == [[50], [25], [25]]
    assert list(company_faults(company)) == []


def test_a_substation_is_never_billed_twice(company, station):
    customers_point = station.buildings.first().point
    with pytest.raises(Refused, match="needs its own code"):
        add(Substation, point=customers_point)
    with pytest.raises(Refused, match="itself a substation"):
        add(Building, substation=station, point=station.point, valid_from=END)
    make.TermsFactory(point=station.point, customer__company=company)
    assert ["billed twice" in each.problem for each in draft(company)[:3]] == [True] * 3


def test_queries_do_not_grow_with_the_buildings(company, station, django_assert_max_num_queries):
    def count():
        ids = list(company.customers.values_list("pk", flat=True))
        with django_assert_max_num_queries(99) as captured:
            compute_bills(company, JANUARY.first, ids)
        return len(captured)

    few = count()
    for _ in range(5):
        install(building(station), "heat", 5)
    assert count() == few


DAYS = st.dates(JANUARY.first, JANUARY.last)
QUANTITY = st.decimals(0, 900, places=3)
BUILDINGS = st.tuples(DAYS, DAYS, st.decimals("0.001", 2, places=3), QUANTITY)


@given(st.lists(BUILDINGS, min_size=1, max_size=5), QUANTITY, QUANTITY, DAYS, st.booleans())
def test_shares_add_up_whoever_joins_and_whenever_prices_change(
    buildings, heat, carrier, new_tariff_on, runs_pipes
):
    def meter(kind, used):
        unit = "GJ" if "heat" in kind else "m3"
        return Meter(kind, [Reading(EVE, Decimal(0)), Reading(END, used)], kind, unit)

    groups = {"A": Group("A", PriceList(capacity_month=Decimal(1), heat=Decimal(1), carrier=1))}
    days = {"I": date(2025, 1, 1), "II": new_tariff_on}
    versions = [Version("X", name, introduced_on=day, groups=groups) for name, day in days.items()]
    month = facts.Month(JANUARY, {}, PriceBook("X", {"X": TariffHistory(versions)}), VatTable())
    meters = [meter("hot_water_heat", heat), meter("carrier", carrier)]
    station = facts.Substation(facts.Point("W", meters), runs_pipes)
    # The first building stays all month, so that every day has someone to pay.
    spans = [JANUARY, *(Period(*sorted(each[:2])) for each in buildings[1:])]
    for place, (span, (*_days, mw, water)) in enumerate(zip(spans, buildings, strict=True)):
        point = facts.Point(f"P{place}", [meter("heat", Decimal(0)), meter("hot_water", water)])
        member = facts.Membership(station, span)
        station.supplies.append(facts.Supply(point, JANUARY, "A", mw, memberships=[member]))

    bills = [bill(facts.Account({}, [supply]), month) for supply in station.supplies]
    assert [each.problems for each in bills] == [()] * len(bills)
    lines = [line for each in bills for line in each.lines]
    assert sum(each.heat_gj for each in bills) == heat
    assert sum(line.quantity for line in lines if line.charge == "carrier") == carrier
