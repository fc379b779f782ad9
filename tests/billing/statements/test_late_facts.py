"""Edges of supply, and what is billed in the end when they are learned after the issue."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db.models import Sum
from django.urls import reverse

from billing.month_end.jobs import correct_all_months
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run
from billing.statements.operations.corrections import correct_statements
from billing.statements.queries.reconciliation import findings_of
from billing.statements.queries.verification import company_faults
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, PinnedReading
from billing.supply.models.outages import Outage
from billing.supply.operations import changes as supply
from billing.supply.operations.estimates import estimate_readings
from common.admin.links import change_url
from common.notes import Note
from common.periods import DAY
from common.phrases import say
from tests import factories as make
from tests.billing.helpers import FEBRUARY, ISSUE_DAY, JANUARY, correct, draft, issue, set_reading
from tests.billing.supply.cases import END, EVE, add, building, install, january, substation

FEBRUARY_END = date(2026, 2, 28)


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def heat_by_month(customer):
    issued = customer.statements.filter(status="issued").order_by("month")
    return [heat for _month, heat in issued.values_list("month").annotate(Sum("heat_gj"))]


def hand_over(terms, first_day):
    newcomer = make.CustomerFactory(company=terms.point.company)
    supply.hand_over(point=terms.point, first_day=first_day, customer=newcomer, registers={})
    return newcomer


def end(terms, last_day):
    supply.end_supply(point=terms.point, last_day=last_day, registers={}, remove_meters=False)


def correct_all(company):
    return correct_all_months(company=company, reason="Korekta", issued_on=ISSUE_DAY)


def flags(statement):
    return [each["facts"]["problem"]["code"] for each in statement.warnings]


@pytest.mark.parametrize("february_first", [False, True])
@pytest.mark.parametrize(
    "change, day, readings, old, new",
    [
        (end, january(29), {january(29): 1290}, [290], None),
        (end, END, {END: 1310}, [310], None),
        (hand_over, FEBRUARY, {END: 1310, FEBRUARY_END: 1400}, [310], [90]),
        (hand_over, january(30), {january(29): 1290, FEBRUARY_END: 1400}, [290], [0, 110]),
        (hand_over, january(29), {FEBRUARY_END: 1425}, [270], [0, 155]),
        (None, None, {END: 1310, FEBRUARY_END: 1400}, [260, 140], None),
    ],
)
def test_the_six_late_facts(company, customer, change, day, readings, old, new, february_first):
    terms, meter = make.metered_point(customer, {EVE: 1000, january(26): 1260})
    issue(company)

    newcomer = change and change(terms, day)
    for read_on, value in readings.items():
        set_reading(meter, read_on, value)
    if february_first:
        issue(company, FEBRUARY)
    correct(company)
    issue(company)
    issue(company, FEBRUARY)

    assert heat_by_month(customer) == old
    assert (newcomer and heat_by_month(newcomer)) == new
    assert not findings_of(company).count and not list(company_faults(company))
    assert "Nothing has changed" in correct_all(company).message


def test_interpolation_counts_supplied_days_only(company, customer):
    make.metered_point(customer, {date(2025, 10, 1): 0, END: 100}, valid_from=january(15))
    Installation.objects.update(installed_on=date(2025, 10, 1))

    [statement] = draft(company)

    assert (statement.heat_gj, flags(statement)) == (100, ["edge_interpolated"])


@pytest.mark.parametrize(
    "inside, heat, vacancy",
    [
        ({}, [100, 110], 0),
        ({january(15): 70}, [70, 140], 0),
        ({january(21): 70}, [70, 140], 0),
        ({january(13): 70, january(17): 75}, [70, 135], 5),
    ],
)
def test_a_gap_has_heat_only_where_two_readings_show_it(company, customer, inside, heat, vacancy):
    terms, _meter = make.metered_point(
        customer, {EVE: 0, END: 210} | inside, valid_until=january(10)
    )
    make.TermsFactory(customer__company=company, point=terms.point, valid_from=january(21))

    assert [statement.heat_gj for statement in issue(company)] == heat
    findings = findings_of(company)
    assert (findings.count, findings.vacancy_gj) == (0, vacancy)


def test_with_no_later_reading_an_edge_takes_the_nearest_and_the_later_one_marks_it(
    company, customer, committed
):
    _terms, meter = make.metered_point(customer, {EVE: 0, january(8): 80}, valid_until=january(10))
    assert flags(draft(company)[0]) == ["edge_from_nearby"]
    issue(company)

    with committed():
        set_reading(meter, date(2026, 6, 30), 95)

    assert CorrectionMark.objects.get().net.amount == 15 * 75


# 0.2 MW can deliver 0.2 × 86.4 × 17 = 293.76 GJ from 15 to 31 January.
@pytest.mark.parametrize("opening, is_held", [("706.24", False), ("706.23", True)])
def test_an_edge_above_the_capacity_holds_its_month_alone(company, customer, opening, is_held):
    readings = {date(2025, 3, 1): opening, END: 1000, FEBRUARY_END: 1080}
    make.metered_point(customer, readings, valid_from=january(15))

    assert ("more heat than the ordered capacity" in draft(company)[0].problem) == is_held
    assert draft(company, FEBRUARY)[0].heat_gj == 80


def test_an_estimate_serves_an_edge_only_until_a_real_reading_does(company, customer):
    readings = {date(2025, 11, 30): 0, EVE: 310}
    _terms, meter = make.metered_point(customer, readings, valid_until=END)
    estimate_readings(company=company, month=JANUARY, meter_ids={meter.pk})
    assert issue(company)[0].heat_gj == 310

    set_reading(meter, date(2026, 3, 20), 600)
    correct(company)

    assert heat_by_month(customer) == [290]


def test_an_outage_learned_late_drops_the_pin_on_a_broken_reading(company, customer):
    _terms, meter = make.metered_point(customer, {EVE: 0, january(26): 90})
    issue(company)
    add(Outage, meter=meter, valid_from=january(10), valid_until=january(28), agreed=50, reason="U")
    for day, value in {january(9): 90, january(28): 90, FEBRUARY_END: 200}.items():
        set_reading(meter, day, value)

    correct(company)
    issue(company, FEBRUARY)

    assert heat_by_month(customer) == [140, 110]
    assert not findings_of(company).count


def test_a_building_that_leaves_pays_its_share_up_to_the_substations_reading(company):
    station = substation(company, runs_pipes=False)
    staying, leaving = building(station), building(station)
    meter = install(station.point, "heat", {EVE: 0, january(26): 260})
    issue(company)
    supply.end_supply(point=leaving, last_day=january(29), registers={}, remove_meters=False)
    for day, value in {january(29): 290, FEBRUARY_END: 400}.items():
        set_reading(meter, day, value)

    correct(company)
    issue(company, FEBRUARY)

    assert heat_by_month(leaving.terms.get().customer) == [145]
    assert heat_by_month(staying.terms.get().customer) == [145, 110]
    assert not findings_of(company).count


@pytest.mark.parametrize("broke_on", [january(27), january(29), END, FEBRUARY, date(2026, 2, 2)])
@pytest.mark.parametrize("repaired_on", [date(2026, 2, 10), FEBRUARY_END])
def test_heat_between_a_pin_and_a_later_outage_is_billed(company, customer, broke_on, repaired_on):
    _terms, meter = make.metered_point(customer, {EVE: 1000, january(26): 1260})
    issue(company)
    add(Outage, meter=meter, valid_from=broke_on, valid_until=repaired_on, agreed=80, reason="U")
    stopped_at = 1260 if broke_on == january(27) else 1310
    after_repair = 0 if repaired_on == FEBRUARY_END else 90
    set_reading(meter, broke_on - DAY, stopped_at)
    set_reading(meter, repaired_on, stopped_at)
    set_reading(meter, FEBRUARY_END, stopped_at + after_repair)

    correct(company)
    issue(company, FEBRUARY)

    assert sum(heat_by_month(customer)) == stopped_at - 1000 + 80 + after_repair
    assert not findings_of(company).count


@pytest.mark.parametrize("repaired_on", [january(29), END, FEBRUARY, date(2026, 2, 2)])
def test_heat_between_an_earlier_outage_and_a_pin_is_billed(company, customer, repaired_on):
    readings = {EVE: 1000, date(2026, 2, 4): 1040, FEBRUARY_END: 1300}
    _terms, meter = make.metered_point(customer, readings)
    issue(company)
    issue(company, FEBRUARY)
    add(Outage, meter=meter, valid_from=JANUARY, valid_until=repaired_on, agreed=80, reason="U")
    set_reading(meter, repaired_on, 1000)

    correct_all(company)

    assert sum(heat_by_month(customer)) == 80 + 300
    assert not findings_of(company).count


def test_a_changed_agreed_figure_is_a_difference(company, customer):
    _terms, meter = make.metered_point(customer, {EVE: 0, january(9): 90, END: 90})
    outage = add(
        Outage, meter=meter, valid_from=january(10), valid_until=END, agreed=80, reason="U"
    )
    issue(company)
    Outage.objects.filter(pk=outage.pk).update(agreed=120)

    (difference,) = findings_of(company).first_differences
    assert (difference.heat_gj, difference.cause.code) == (40, "outage_not_billed")


@pytest.mark.parametrize(
    "february, march, heat",
    [
        ((990, False), (50, True), [120, -30, 60]),
        ((40, False), (50, False), [120, 20, 10]),
        ((40, True), (50, False), [120, 20, 10]),
    ],
)
def test_an_estimate_that_passed_zero_counts_one_turn_at_most(
    company, customer, february, march, heat
):
    _terms, meter = make.metered_point(customer, {EVE: 900})
    meter.digits = 3
    meter.save()
    make.ReadingFactory(meter=meter, read_on=END, value=20, estimated=True, rollover=True)
    issue(company)
    for day, (value, rollover) in {FEBRUARY_END: february, date(2026, 3, 31): march}.items():
        make.ReadingFactory(meter=meter, read_on=day, value=value, rollover=rollover)
        issue(company, day.replace(day=1))

    assert heat_by_month(customer) == heat
    assert not findings_of(company).count


def test_a_pin_on_the_reading_that_serves_an_edge_holds(company, customer):
    """0.1.0 pinned the reading's own day, not the edge's."""
    terms, meter = make.metered_point(customer, {EVE: 1000, date(2026, 2, 3): 1340})
    hand_over(terms, date(2026, 2, 3))
    issue(company)
    PinnedReading.objects.filter(month_end=END).update(read_on=date(2026, 2, 3))
    set_reading(meter, END, 1310)

    correct(company)

    assert heat_by_month(customer) == [340]


def test_a_building_learned_late_waits_for_its_neighbours_corrections(company):
    station = substation(company, runs_pipes=False)
    building(station), building(station)
    install(station.point, "heat", 260)
    issue(company)
    newcomer = building(station, "0.4").terms.get().customer

    issue(company)
    assert "Issue a correction of 2026/00000" in say(
        Note.from_json(newcomer.statements.get(status="held").problems[0])
    )

    correct(company)
    issue(company)
    assert heat_by_month(newcomer) == [130]
    assert not findings_of(company).count


class TestAnotherCustomersDays:
    @pytest.fixture
    def newcomer(self, company, meter):
        issue(company)
        return hand_over(Terms.objects.get(), january(21))

    def test_are_held_until_the_named_correction_is_issued(self, company, newcomer, clerk, capsys):
        with pytest.raises(SystemExit, match="3"):
            call_command("bill", f"--company={company.code}", "--month=2026-01", "--issue")
        assert "Issue a correction of 2026/000001 first" in capsys.readouterr().err
        wrong = company.statements.get(status="issued")
        page = clerk.get(change_url(Run.objects.get())).text
        assert reverse("admin:correct_statement", args=[wrong.pk]) in page

        correct(company, on=None)
        assert newcomer.statements.get().status == "held"
        correct(company)
        assert newcomer.statements.get().status == "draft"

    def test_are_held_after_the_point_was_renamed(self, company, newcomer):
        company.points.update(code="INNY")

        assert [row.status for row in issue(company)] == ["issued", "held"]

    def test_of_capacity_alone_are_held_too(self, company, customer):
        terms, _meter = make.metered_point(customer, {EVE: 0, END: 0})
        issue(company)
        hand_over(terms, END)

        assert [row.status for row in issue(company)] == ["issued", "held"]

    def test_are_swapped_only_in_one_step_even_at_equal_amounts(self, company, customer, meter):
        other = make.CustomerFactory(company=company)
        theirs, _meter = make.metered_point(other)
        first, second = issue(company)
        Terms.objects.update(customer=other)
        Terms.objects.filter(pk=theirs.pk).update(customer=customer)
        step = {"company": company, "month": JANUARY, "reason": "Z", "issued_on": ISSUE_DAY}

        alone = correct_statements(customer_ids=[customer.pk], **step)
        together = correct_statements(
            customer_ids=[customer.pk], selected={first.pk, second.pk}, **step
        )

        assert (alone.issued, together.issued) == (0, 2)
        assert second.number in alone.held[0]
        assert not findings_of(company).count


def test_a_meter_comes_back_within_the_month_with_another_register(company, customer):
    terms, meter = make.metered_point(customer, {EVE: 500})
    for day, final, serial, first in ((10, 540, "ZASTEPCZY", 7), (20, 37, meter.serial, 0)):
        supply.exchange_meter(
            installation=terms.point.installations.get(removed_on=None),
            day=january(day),
            final_value=Decimal(final),
            serial=serial,
            unit="GJ",
            digits=None,
            first_value=Decimal(first),
        )
    set_reading(meter, END, 25)

    assert issue(company)[0].heat_gj == 40 + 30 + 25
    assert not findings_of(company).count and not list(company_faults(company))


@pytest.mark.parametrize("later", [{}, {january(20): 12}])
def test_a_rollover_learned_after_an_estimate_is_counted_once(company, customer, later):
    _terms, meter = make.metered_point(customer, {EVE: 900})
    meter.digits = 3
    meter.save()
    make.ReadingFactory(meter=meter, value=990, estimated=True)
    issue(company)
    make.ReadingFactory(meter=meter, read_on=january(18), value=5, rollover=True)
    for day, value in (later | {FEBRUARY_END: 100}).items():
        set_reading(meter, day, value)

    correct(company)
    issue(company, FEBRUARY)

    assert heat_by_month(customer) == [90, 110]
