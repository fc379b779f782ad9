"""The meter in front shows 100 GJ in January and 80 in February; the one behind it, 31 and 14."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.statements.models.marks import CorrectionMark
from billing.statements.operations.look_back import look_back_on_all
from billing.statements.queries.reconciliation import Findings, issued_months, meter_balances
from billing.supply.models.meters import Installation, Reading
from billing.supply.models.outages import Outage
from billing.supply.operations.changes import change_capacity, exchange_meter, hand_over
from common.errors import Refused
from tests.billing.helpers import FEBRUARY, change, correct, exported_rows, issue, set_reading
from tests.billing.statements.reading import text_of
from tests.billing.supply.cases import (
    END,
    EVE,
    add,
    building,
    install,
    january,
    quantities,
    substation,
)
from tests.factories import CustomerFactory, MeterFactory, PointFactory, metered_point
from tests.forms import send_form
from tests.tables.helpers import counts, exported, load, stored

HEAD = "company,meter,point,deduct_from\n"


def row(meter, parent):
    return f"{meter.company},{meter},{meter.installations.get().point},{parent}\n"


@pytest.fixture
def loose(company, meter):
    readings = {EVE: 500, END: 531, date(2026, 2, 28): 545}
    return metered_point(CustomerFactory(company=company), readings)[1]


@pytest.fixture
def behind(meter, loose):
    stored(HEAD + row(loose, meter))
    return loose


def heat(documents):
    return [each.heat_gj for each in documents]


def reconciled(company):
    findings = Findings()
    rows = list(meter_balances(company, issued_months(company), findings))
    assert (findings.first_differences, {each.unexplained for each in rows}) == ([], {0})
    return {each.meter: (each.measured, each.billed, each.deductions) for each in rows}


def test_the_point_in_front_pays_the_difference(company, customer, meter, behind):
    change(customer, language="en")

    front, back = issue(company)

    assert heat([front, back]) == [69, 31]
    text = " ".join(text_of(front).split())
    assert f"Less meter {behind}" in text and "100,000 − 31,000 = 69,000 GJ" in text
    assert reconciled(company) == {meter.serial: (100, 69, 31), behind.serial: (31, 31, 0)}
    assert exported_rows("meters", "deduct_from") == [("",), (meter.serial,)]
    assert counts(stored(exported(["meters"])))[:2] == (0, 0)


def test_it_is_deducted_slice_by_slice(company, meter, behind):
    point = meter.installations.get().point
    change_capacity(
        point=point, first_day=january(11), capacity_mw=Decimal(1), registers={meter: Decimal(1040)}
    )

    assert quantities(issue(company)[0]) == [40 - 10, 60 - 21]


def test_a_handover_on_either_side_loses_nothing(company, meter, behind):
    for each, day, value in ((meter, 11, 1040), (behind, 21, 510)):
        newcomer = CustomerFactory(company=company)
        point = each.installations.get().point
        hand_over(
            point=point, first_day=january(day), customer=newcomer, registers={each: Decimal(value)}
        )

    assert heat(issue(company)) == [40 - 5, 10, 60 - 26, 21]
    reconciled(company)


def test_a_missing_reading_or_a_negative_difference_holds_the_point_in_front(company, behind):
    behind.readings.filter(read_on=END).delete()
    assert f"Meter {behind} has no reading" in issue(company)[0].problem

    set_reading(behind, END, 601)
    front, back = issue(company)

    assert (front.status, "measured 101,000" in front.problem, back.heat_gj) == ("held", True, 101)


@pytest.mark.parametrize("is_announced", [True, False])
def test_a_late_reading_behind_corrects_both(company, meter, behind, is_announced):
    issue(company)
    look_back_on_all(company=company)
    if is_announced:
        set_reading(behind, END, 521)
    else:
        Reading.objects.filter(meter=behind, read_on=END).update(value=521)
        look_back_on_all(company=company)

    assert CorrectionMark.objects.count() == 2
    assert sorted(heat(correct(company))) == [-10, 10]
    assert reconciled(company)[meter.serial] == (100, 79, 21)


def test_a_deduction_that_is_learned_or_withdrawn_late_is_corrected(company, meter, loose):
    front, _back = issue(company)

    for parent, difference in ((meter, -31), ("", 31)):
        stored(HEAD + row(loose, parent))
        assert CorrectionMark.objects.filter(statement=front).exists()
        assert correct(company)[-1].heat_gj == difference
        reconciled(company)


def test_both_statements_close_the_month_on_one_reading(company, meter, behind):
    behind.readings.filter(read_on=END).update(read_on=january(28))
    behind.installations.get().point.terms.update(group="none")
    assert heat(issue(company)) == [69, None]

    set_reading(behind, END, 535)
    behind.installations.get().point.terms.update(group="A")

    assert heat([*issue(company), *issue(company, FEBRUARY)]) == [69, 31, 66, 14]


def test_it_outlives_an_exchange_of_either_meter(company, meter, behind):
    for old, day, final, closing in ((meter, 10, 1040, 60), (behind, 20, 520, 11)):
        old.readings.filter(read_on__gt=EVE).delete()
        exchange_meter(
            installation=old.installations.get(),
            day=january(day),
            final_value=Decimal(final),
            serial=f"{old}N",
            unit="GJ",
            digits=None,
            first_value=Decimal(0),
        )
        set_reading(company.meters.get(serial=f"{old}N"), END, closing)
    add(Installation, meter=meter, point=PointFactory(company=company), installed_on=january(25))

    assert heat(issue(company)) == [69, 31]
    assert sum(deductions for *_sums, deductions in reconciled(company).values()) == 31


def test_a_meter_in_front_that_has_moved_holds_until_the_new_one_is_named(company, meter, behind):
    stay = change(meter.installations.get(), removed_on=END)
    add(
        Installation,
        meter=meter,
        point=PointFactory(company=company),
        installed_on=date(2026, 3, 1),
    )
    assert "served at several points" in issue(company)[0].problem

    new = add(
        Installation, meter=MeterFactory(company=company), point=stay.point, installed_on=FEBRUARY
    )
    stored(HEAD + row(behind, new.meter))

    assert heat(issue(company)) == [69, 31]


def test_an_import_warns_of_a_new_meter_that_is_not_deducted(company, behind):
    point = behind.installations.get().point
    rows = f"{company},{behind},{point},,2026-03-01\n{company},NEW,{point},2026-03-01,\n"

    report = stored("company,meter,point,installed_on,removed_on\n" + rows)

    assert f"It replaces meter {behind}" in report.warnings[0]


def test_a_meter_with_no_customer_a_broken_one_and_a_chain_are_deducted(company, meter, behind):
    own_use = install(PointFactory(company=company), "heat", 4)
    stored(HEAD + row(own_use, behind))
    add(Outage, meter=behind, valid_from=january(1), valid_until=END, agreed=25, reason="Awaria")

    assert heat(issue(company)) == [75, 21]
    reconciled(company)


def test_carrier_and_a_substations_heat_are_deducted_too(company, meter, loose):
    station = substation(company, runs_pipes=False)
    building(station), building(station)
    waters = [
        install(each.installations.get().point, "carrier", m3)
        for each, m3 in ((meter, 5), (loose, 2))
    ]
    stored(HEAD + row(loose, install(station.point, "heat", 131)) + row(waters[1], waters[0]))

    documents = issue(company)

    assert heat(documents) == [100, 31, 50, 50]
    assert quantities(documents[0], "carrier") == [3]
    reconciled(company)


def test_circles_and_other_media_are_refused(company, meter, loose):
    water = install(PointFactory(company=company), "carrier", 1)

    for rows, words in (
        (row(meter, meter), "from itself"),
        (row(meter, loose) + row(loose, meter), "from itself"),
        (row(water, meter), "Only heat"),
        (row(loose, MeterFactory()), "Not found"),
    ):
        assert words in load(HEAD + rows).errors[0]
    assert not Installation.objects.exclude(deduct_from=None).exists()


def test_the_meters_button_leads_to_the_form(company, meter, loose, clerk):
    url = clerk.get(reverse("admin:deduct_meter", args=[loose.pk])).url
    assert "from itself" in send_form(clerk, url, deduct_from=loose.pk).text

    send_form(clerk, url, deduct_from=meter.pk)

    assert heat(issue(company)) == [69, 31]


def test_neither_meter_can_then_change_what_it_measures(meter, behind):
    for each in (meter, behind):
        with pytest.raises(Refused, match="Only heat"):
            change(each, kind="carrier", unit="m3")
