"""The worked examples of contracts, rebates, penalties and other charges."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.rules.extras import Party, portions
from billing.statements.models.marks import CorrectionMark
from billing.supply.models.contracts import Contract
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.vat_treatments import VatTreatment
from billing.supply.operations.changes import hand_over
from billing.trials.models import ConnectionQuote, ConnectionShare
from billing.trials.operations import bill_connection
from common.changes import announce, save_and_announce
from common.errors import Refused
from common.periods import Period
from tariffs.models.prices import TariffGroup
from tests import factories as make
from tests.billing.helpers import FEBRUARY, JANUARY, correct, draft, issue
from tests.billing.supply.cases import END, add, building, install, january, nets, substation

LIMITED = {"kind": "limited_power", "days": 3, "due_mw": Decimal("0.5"), "protocol": "B/1"}
POWER_PARTS = ("rebate_capacity", "rebate_heat")


@pytest.fixture
def point(meter):
    return meter.installations.get().point


@pytest.fixture
def contract(point, customer):
    return lambda **fields: add(
        Contract, point=point, customer=customer, **{"valid_from": JANUARY} | fields
    )


@pytest.fixture
def rebate(company, point):
    return lambda **fields: add(
        Rebate, company=company, **{"point": point, "first_day": january(10)} | fields
    )


@pytest.fixture
def penalty(company, customer):
    return lambda **fields: add(
        Penalty, company=company, customer=customer, protocol="K/1", **{"last_day": END} | fields
    )


def prices(statement):
    return {line.charge: str(line.unit_price) for line in statement.lines.all()}


def test_average_prices_replace_all_four_charges(company, contract):
    contract(kind="average", planned_gj=1500)
    (statement,) = draft(company)
    assert prices(statement) == {"average_heat": "76.00", "average_transmission": "19.80"}
    assert (nets(statement), statement.heat_gj) == (["7600.00", "1980.00"], 100)


def test_one_average_price_leaves_the_other_charges_alone(company, contract):
    contract(kind="average_heat", planned_gj=1500, agreed_heat=Decimal(70), reason="aneks")
    (statement,) = draft(company)
    assert (nets(statement), statement.heat_gj) == (["7000.00", "600.00", "1500.00"], 100)
    assert statement.lines.first().description == "aneks"


def test_a_passed_on_average_price_stands_apart(company, contract):
    supplier = make.SupplierPriceFactory(company=company).supplier
    for charge in ("capacity", "heat"):
        make.PriceLinkFactory(
            group=TariffGroup.objects.get(), charge=charge, source_company=supplier
        )
    contract(kind="average_heat", planned_gj=1500)
    lines = draft(company)[0].lines.filter(charge="average_heat")
    assert {line.priced_by: line.unit_price for line in lines} == {
        company.code: 76,
        supplier.code: 62,
    }


def test_a_summer_customer_pays_only_by_the_gigajoule(company, contract):
    contract(kind="summer_only")
    assert prices(draft(company)[0]) == {"heat": "60.00", "variable": "15.00"}


def test_a_contract_does_not_pass_on_with_the_point(company, contract, point, meter):
    contract(kind="summer_only")
    heir = make.CustomerFactory(company=company)
    hand_over(point=point, first_day=january(17), customer=heir, registers={meter: Decimal(1040)})
    assert ["capacity" in prices(each) for each in draft(company)] == [False, True]


def test_a_trader_bills_its_service_charge(company, meter):
    TariffGroup.objects.update(service_year=Decimal(2400))
    assert nets(draft(company)[0], "service") == ["40.00"]


@pytest.mark.parametrize(("hours", "net"), [(50, "-200.00"), (48, "-133.33"), (1, "-66.67")])
def test_late_heating_gives_a_thirtieth_for_each_started_day(company, rebate, hours, net):
    rebate(kind="late_heating", hours=hours)
    assert nets(draft(company)[0], "rebate_late") == [net]


@pytest.mark.parametrize(
    ("actual", "parts"), [("0.3", ["-49.32", "-1244.16"]), ("0.2", ["-147.95", "-3732.48"])]
)
def test_limited_power_gives_more_above_forty_percent(company, rebate, actual, parts):
    rebate(actual_mw=Decimal(actual), **LIMITED)
    (statement,) = draft(company)
    assert nets(statement, *POWER_PARTS) == parts
    line = statement.lines.get(charge="rebate_heat")
    assert (line.description, line.legal_basis[:4]) == ("protokół B/1", "§ 43")
    assert f"(0,5 − {actual.replace('.', ',')}) MW × 3,6 × 24 × 3 × 60,00 zł/GJ" in line.formula


@pytest.mark.parametrize(
    ("fields", "refusal"),
    [
        ({"actual_mw": Decimal("0.45")}, "up to 10%"),
        ({"actual_mw": Decimal("0.42"), "medium": "steam"}, "up to 17%"),
        ({"actual_mw": Decimal("0.3"), "protocol": ""}, "needs it"),
        ({"actual_mw": Decimal("0.3"), "first_day": date(2025, 6, 1)}, "Nobody is supplied"),
        ({"actual_mw": Decimal("0.3"), "billed_in": date(2025, 12, 1)}, "before it happened"),
        ({"actual_mw": Decimal("0.3"), "agreed": Decimal(5)}, "Give the reason"),
    ],
)
def test_a_rebate_that_is_not_due_is_refused(rebate, fields, refusal):
    with pytest.raises(Refused, match=refusal):
        rebate(**LIMITED | fields)


def test_a_substations_rebate_and_room_are_shared_by_capacity(company, rebate):
    station = substation(company, runs_pipes=False)
    install(station.point, "heat", 100)
    building(station, "0.3")
    building(station, "0.2")
    rebate(point=station.point, actual_mw=Decimal("0.3"), **LIMITED)
    room = {"kind": "room", "reference": "N/1", "unit_price": Decimal(300), "billed_in": JANUARY}
    add(OtherCharge, company=company, point=station.point, **room)
    assert [nets(each, *POWER_PARTS, "room") for each in draft(company)] == [
        [],
        ["-29.59", "-746.50", "180.00"],
        ["-19.73", "-497.66", "120.00"],
    ]


@given(
    st.decimals(-9999, 9999, places=2),
    st.lists(st.tuples(st.integers(1, 31), st.decimals(0, 3, places=3)), min_size=1, max_size=6),
)
def test_portions_add_up_to_the_amount(amount, buildings):
    parties = [
        Party(place, Period(january(day), END), f"P{place}", "A", mw)
        for place, (day, mw) in enumerate(buildings)
    ]
    assert sum(part.amount for part in portions(amount, parties, Period(JANUARY, END))) == amount


def test_heat_without_a_contract_is_billed_to_someone_with_no_point(company, penalty):
    penalty(
        kind="no_contract", first_day=JANUARY, group="A", capacity_mw=Decimal("0.05"), heat_gj=40
    )
    (statement,) = issue(company)
    assert (nets(statement), statement.heat_gj) == (["18250.00"], 0)
    assert statement.content["basis"][0]["tariff"] == company.tariffs.get().name


def test_an_unproven_period_is_a_year_each_month_at_its_own_prices(company, penalty):
    penalty(kind="no_contract", group="A", capacity_mw=Decimal("0.05"), heat_gj=0)
    assert "cannot be priced" in draft(company)[0].problem
    old = {"version__decision": None, "version__introduced_on": date(2025, 1, 1)}
    make.TariffGroupFactory(version__company=company, capacity_month=Decimal(9000), **old)
    assert nets(draft(company)[0]) == ["3000.00"] * 11 + ["3250.00"]


def test_a_tampered_meter_costs_twice_the_prices(company, penalty, point):
    penalty(kind="tampering", point=point, heat_gj=100, last_day=january(12))
    assert nets(draft(company)[0], "tampering") == ["20200.00"]


def test_exceeded_capacity_costs_twice_the_monthly_prices_of_the_excess(company, penalty, point):
    penalty(kind="excess_capacity", point=point, capacity_mw=Decimal("0.03"))
    assert nets(draft(company)[0], "excess_capacity") == ["780.00"]


def test_a_kind_can_be_set_outside_vat_and_an_amount_agreed(company, penalty, point):
    add(VatTreatment, company=company, kind="excess_capacity")
    penalty(kind="excess_capacity", point=point, capacity_mw=1, agreed=Decimal(500), reason="ugoda")
    (statement,) = draft(company)
    assert (statement.net.amount, statement.vat.amount) == (10_600, 2323)
    assert statement.lines.get(vat_rate=None).description == "protokół K/1; ugoda"


def test_a_rebate_for_an_issued_month_is_billed_once_in_the_next(company, rebate):
    issue(company)
    row = rebate(kind="late_heating", hours=50)
    assert (row.billed_in, correct(company)) == (FEBRUARY, [])
    assert nets(issue(company, FEBRUARY)[0], "rebate_late") == ["-200.00"]
    with pytest.raises(Refused, match="already has such a rebate"):
        rebate(kind="late_heating", hours=5, first_day=january(12))
    row.billed_in = date(2026, 3, 1)
    with pytest.raises(Refused, match="its month cannot change"):
        save_and_announce(row)


def test_a_customer_who_has_left_still_gets_its_rebate(company, rebate, point):
    point.terms.update(valid_until=END)
    issue(company)
    rebate(kind="late_heating", hours=50)
    assert nets(issue(company, FEBRUARY)[0]) == ["-200.00"]


def test_mended_terms_mark_the_later_statement_that_has_the_rebate(
    company, rebate, point, django_capture_on_commit_callbacks
):
    terms = point.terms.get()
    point.terms.update(valid_until=END)
    rebate(kind="late_heating", hours=50, billed_in=FEBRUARY)
    issue(company, FEBRUARY)
    terms.valid_until, terms.capacity_mw = END, Decimal("0.1")
    with django_capture_on_commit_callbacks(execute=True):
        terms.save()
        announce(type(terms), [terms])
    assert CorrectionMark.objects.get().net.amount == 100


def test_a_monthly_line_recurs_and_a_single_one_does_not(company, customer, meter):
    line = {"company": company, "customer": customer, "billed_in": JANUARY, "description": "usługa"}
    add(OtherCharge, reference="1", unit_price=Decimal(50), quantity=Decimal("1.5"), **line)
    add(OtherCharge, reference="2", unit_price=Decimal(-10), monthly=True, **line)
    add(OtherCharge, reference="3", unit_price=Decimal(7), monthly=True, last_month=JANUARY, **line)
    assert nets(issue(company)[0], "other") == ["75.00", "-10.00", "7.00"]
    assert nets(issue(company, FEBRUARY)[0], "other") == ["-10.00"]


def test_a_connection_quote_is_billed_once(company, customer):
    make.ConnectionFeeFactory(version=company.tariffs.get())
    facts = {"applicant": "X", "contract_on": END, "dn": 32, "length_m": Decimal("18.5")}
    quote = add(ConnectionQuote, company=company, **facts)
    with pytest.raises(Refused, match="paying customer"):
        bill_connection(quote=quote)
    add(ConnectionShare, quote=quote, customer=customer)
    bill_connection(quote=quote, month=FEBRUARY)
    with pytest.raises(Refused, match="billed already"):
        bill_connection(quote=quote)
    assert draft(company) == []
    [statement] = issue(company, FEBRUARY)
    assert nets(statement) == ["5032.00"]
    tariff = company.tariffs.get()
    assert statement.lines.get().description == (
        f"DN 32; taryfa {tariff.name}, zatwierdzona decyzją Prezesa URE nr {tariff.decision.number}"
    )
