"""Special cases that meet each other, a month's end, or an issued statement."""

from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

from billing.month_end.jobs import correct_month
from billing.rules.extras import Party, portions
from billing.statements.models.marks import CorrectionMark
from billing.statements.queries.verification import company_faults
from billing.supply.models.meters import Reading
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.outages import Outage, Temperature
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.vat import VatRate
from billing.supply.operations import changes as supply
from billing.supply.operations.estimates import estimate_readings
from common.changes import save_and_announce
from common.errors import Refused
from common.periods import Period
from tests import factories as make
from tests.billing.helpers import (
    FEBRUARY,
    ISSUE_DAY,
    JANUARY,
    correct,
    draft,
    issue,
    set_reading,
    statements,
)
from tests.billing.supply.cases import (
    END,
    EVE,
    add,
    building,
    install,
    january,
    nets,
    quantities,
    substation,
)

NOVEMBER_END, FEBRUARY_END, MARCH = date(2025, 11, 30), date(2026, 2, 28), date(2026, 3, 1)
#: 10 GJ a day, whatever the weather.
STEADY = {"previous": Decimal(310), "outdoor": Decimal(0), "previous_outdoor": Decimal(0)}
NO_CONTRACT = {"kind": "no_contract", "protocol": "K/1", "group": "A", "first_day": JANUARY}
NO_CONTRACT |= {"last_day": END, "capacity_mw": Decimal("0.05"), "heat_gj": 40}


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def point_of(meter):
    return meter.installations.get().point


def metered(customer, readings):
    return make.metered_point(customer, readings, capacity_mw=1)[1]


def exchange(meter, day, final):
    supply.exchange_meter(
        installation=meter.installations.get(),
        day=day,
        final_value=Decimal(final),
        serial="NOWY",
        unit="GJ",
        digits=None,
        first_value=Decimal(0),
    )
    return meter.company.meters.get(serial="NOWY")


def hand_over(meter, day, value=None):
    newcomer = make.CustomerFactory(company=meter.company)
    registers = {} if value is None else {meter: Decimal(value)}
    supply.hand_over(point=point_of(meter), first_day=day, customer=newcomer, registers=registers)
    return newcomer


def test_an_outage_runs_across_a_months_end_a_vat_change_and_a_handover(company, customer):
    readings = {EVE: 0, january(19): 190, date(2026, 2, 3): 190, FEBRUARY_END: 440}
    meter = metered(customer, readings)
    add(Outage, meter=meter, valid_from=january(20), valid_until=date(2026, 2, 3), **STEADY)
    add(VatRate, company=company, valid_from=january(23), rate=8)
    hand_over(meter, january(29))
    assert [quantities(each) for each in issue(company)] == [[190 + 30, 60], [30]]
    assert quantities(issue(company, FEBRUARY)[0]) == [30 + 250]
    assert list(company_faults(company)) == []


def test_an_open_outage_ends_when_the_meter_is_taken_out(company, customer):
    """Only the days to the exchange count: 310 × (20 + 4)/(20 − 2) × 12/31 = 160 GJ."""
    meter = metered(customer, {NOVEMBER_END: 0, EVE: 310, january(8): 400})
    add(Temperature, company=company, valid_from=january(9), valid_until=january(20), mean=-4)
    add(Temperature, company=company, valid_from=january(21), valid_until=END, mean=10)
    outage = add(Outage, meter=meter, valid_from=january(9), previous_outdoor=2)
    set_reading(exchange(meter, january(20), final=0), END, 50)
    outage.refresh_from_db()
    assert outage.valid_until == january(20)
    assert quantities(draft(company)[0]) == [90 + 160 + 50]
    Outage.objects.update(valid_until=None)
    assert quantities(draft(company)[0]) == [90 + 160 + 50]


def test_what_a_broken_meter_showed_does_not_open_the_next_month(company, customer):
    meter = metered(customer, {EVE: 0, january(9): 90, january(28): 5, FEBRUARY_END: 370})
    add(Outage, meter=meter, valid_from=january(10), valid_until=END, **STEADY)
    assert draft(company, FEBRUARY)[0].status == "held"
    set_reading(meter, END, 90)
    assert quantities(draft(company, FEBRUARY)[0]) == [280]


def test_an_outage_marks_the_next_months_estimate_that_rests_on_it(company, customer, committed):
    meter = metered(customer, {EVE: 0, END: 310})
    add(Outage, meter=meter, valid_from=FEBRUARY, outdoor=0, previous_outdoor=0)
    (february,) = issue(company, FEBRUARY)
    with committed():
        add(Outage, meter=meter, valid_from=january(5), valid_until=january(9), **STEADY)
    assert CorrectionMark.objects.get().statement == february


def test_only_the_line_of_the_broken_meter_is_marked_as_estimated(company, meter):
    carrier = install(point_of(meter), "carrier", 0)
    add(Outage, meter=carrier, valid_from=JANUARY, valid_until=END, previous=Decimal(2))
    lines = draft(company)[0].lines
    assert [line.charge for line in lines.filter(estimated=True)] == ["carrier"]


@pytest.fixture
def estimated(company, customer):
    """January is issued on an estimate of 9 620, after a real 9 310."""
    meter = metered(customer, {NOVEMBER_END: 9000, EVE: 9310})
    meter.digits = 4
    meter.save()
    estimate_readings(company=company, month=JANUARY, meter_ids={meter.pk})
    issue(company)
    return meter


def test_a_rollover_after_an_estimate_still_needs_its_mark(company, estimated):
    set_reading(estimated, FEBRUARY_END, 20)
    assert "falling_register" in str(draft(company, FEBRUARY)[0].problems)
    Reading.objects.filter(read_on=FEBRUARY_END).update(rollover=True)
    assert quantities(draft(company, FEBRUARY)[0]) == [400]


def test_a_late_reading_above_an_issued_estimate_changes_nothing(company, estimated, committed):
    with committed():
        set_reading(estimated, january(29), 9700)
    assert not CorrectionMark.objects.exists()
    set_reading(estimated, FEBRUARY_END, 9900)
    assert quantities(draft(company, FEBRUARY)[0]) == [280]


def test_a_second_estimate_does_not_fall_below_the_first(company, estimated):
    for first, last, mean in ((date(2025, 12, 1), EVE, -20), (JANUARY, FEBRUARY_END, 12)):
        add(Temperature, company=company, valid_from=first, valid_until=last, mean=mean)
    estimate_readings(company=company, month=FEBRUARY, meter_ids={estimated.pk})
    assert estimated.readings.get(read_on=FEBRUARY_END).value == 9620


def test_a_substations_meter_is_exchanged_and_read_when_a_customer_leaves(company):
    """90 + 180 GJ are shared by two, and the reading of 27 January also closes the month."""
    station = substation(company, runs_pipes=False)
    building(station)
    leaving = building(station)
    old = install(station.point, "heat", {EVE: 0})
    set_reading(exchange(old, january(9), final=90), january(27), 180)
    supply.end_supply(point=leaving, last_day=january(27), registers={}, remove_meters=False)
    assert [each.heat_gj for each in draft(company)] == [135, 135]


def test_a_late_penalty_or_rebate_waits_for_the_companys_next_month(company, meter):
    gone, _meter = make.metered_point(make.CustomerFactory(company=company), valid_until=END)
    issue(company)
    issue(company, FEBRUARY)
    stranger = make.CustomerFactory(company=company)
    penalty = add(Penalty, company=company, customer=stranger, **NO_CONTRACT)
    late = {"kind": "late_heating", "first_day": january(3), "hours": 50}
    rebate = add(Rebate, company=company, point=gone.point, **late)
    assert penalty.billed_in == rebate.billed_in == MARCH


def test_a_rebate_joins_a_statement_that_is_still_held(company, meter):
    unread = metered(make.CustomerFactory(company=company), {EVE: 0})
    issue(company)
    late = {"kind": "late_heating", "first_day": january(3), "hours": 50}
    assert add(Rebate, company=company, point=point_of(unread), **late).billed_in == JANUARY


def test_a_payer_left_out_of_a_computed_month_gets_a_draft(company, meter, committed):
    issue(company)
    stranger = make.CustomerFactory(company=company)
    with committed():
        add(Penalty, company=company, customer=stranger, billed_in=JANUARY, **NO_CONTRACT)
    assert nets(stranger.statements.get(status="draft")) == ["18250.00"]


def test_correcting_a_late_handover_drafts_the_new_customers_statement(company, meter):
    issue(company)
    hand_over(meter, january(21), 1064)
    outcome = correct_month(company=company, month=JANUARY, reason="Zmiana", issued_on=ISSUE_DAY)
    assert "took over a point: 1" in outcome.message
    assert [(each.status, each.heat_gj) for each in statements(company)[1:]] == [("draft", 36)]


def test_the_command_names_the_other_months_that_are_marked(company, meter):
    issue(company)
    issue(company, FEBRUARY)
    set_reading(meter, END, 1090)
    said = StringIO()
    options = [f"--company={company.code}", "--month=2026-01", "--reason=Odczyt"]
    call_command("correct", *options, stdout=said, stderr=said)
    assert "marked too: 2026-02" in said.getvalue()


def test_changed_terms_mark_the_predecessor_who_shares_a_charge(company, meter, committed):
    """310.00 by 20 and 11 days; then by 20 × 0.2 and 11 × 0.4 MW, which leaves 147.62."""
    newcomer = hand_over(meter, january(21), 1064)
    room = {"reference": "N", "kind": "room", "unit_price": 310, "billed_in": JANUARY}
    add(OtherCharge, company=company, point=point_of(meter), **room)
    first, _second = issue(company)
    terms = newcomer.terms.get()
    terms.capacity_mw = Decimal("0.4")
    with committed():
        save_and_announce(terms)
    assert str(CorrectionMark.objects.get(statement=first).net.amount) == "-52.38"
    assert sum(Decimal(*nets(each, "room")) for each in correct(company)) == 310


def test_days_on_which_nobody_orders_capacity_are_shared_equally():
    early, late = Period(JANUARY, january(9)), Period(january(10), END)
    parties = [Party(1, early, "A"), Party(2, early, "B"), Party(1, late, "A", "", Decimal(1))]
    assert [each.amount for each in portions(Decimal(10), parties, early)] == [5, 5]


def test_a_month_of_excess_is_charged_once(company, customer, meter):
    excess = {"company": company, "customer": customer, "point": point_of(meter)}
    excess |= {"kind": "excess_capacity", "capacity_mw": Decimal("0.03")}
    add(Penalty, protocol="K/1", last_day=january(5), **excess)
    with pytest.raises(Refused, match="already covers"):
        add(Penalty, protocol="K/2", last_day=january(20), **excess)


@pytest.mark.parametrize("step", [1, -1])
def test_a_building_is_not_rebated_beside_its_substation(company, step):
    station = substation(company)
    first, second = [station.point, building(station)][::step]
    late = {"company": company, "kind": "late_heating", "hours": 50}
    add(Rebate, point=first, first_day=january(3), **late)
    with pytest.raises(Refused, match="already covers"):
        add(Rebate, point=second, first_day=january(5), **late)
    add(Rebate, point=second, first_day=january(6), **late)


def test_a_mistyped_year_or_length_is_refused(company, customer, meter):
    limited = {"company": company, "point": point_of(meter), "kind": "limited_power"}
    limited |= {"protocol": "B", "due_mw": Decimal(2), "actual_mw": Decimal(1)}
    with pytest.raises(Refused, match="not begun"):
        add(Rebate, first_day=date.max, days=3, **limited)
    with pytest.raises(Refused, match="ten years"):
        add(Rebate, first_day=END, days=999_999_999, **limited)
    with pytest.raises(Refused, match="not begun"):
        add(Penalty, company=company, customer=customer, kind="tampering", last_day=date.max)


def test_an_amount_too_large_to_store_holds_only_its_customer(company, meter):
    metered(make.CustomerFactory(company=company), {EVE: 0, END: 9_999_999_999})
    assert [each.status for each in draft(company)] == ["draft", "held"]


def test_a_late_handover_asks_for_the_meter_that_was_there(
    admin_client, company, customer, monkeypatch
):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda: FEBRUARY)
    old = metered(customer, {EVE: 0})
    url = reverse("admin:hand_over", args=[point_of(old).pk])
    new = exchange(old, january(25), final=250)
    set_reading(new, END, 60)
    form = {"first_day": "2026-01-11", "customer": make.CustomerFactory(company=company).pk}
    errors = admin_client.post(url, form | {f"meter_{new.pk}": 1}).context["form"].errors
    assert set(errors) == {f"meter_{old.pk}", f"meter_{new.pk}"}
    admin_client.post(url, form | {f"meter_{old.pk}": 70})
    assert [each.heat_gj for each in draft(company)] == [70, 240]


def test_ending_supply_names_the_charges_that_would_run_on(admin_client, company, customer, meter):
    monthly = {"description": "Serwis", "unit_price": 5, "billed_in": JANUARY, "monthly": True}
    add(OtherCharge, company=company, customer=customer, reference="U/7", **monthly)
    form = {"last_day": "2026-02-28", f"meter_{meter.pk}": 1180}
    url = reverse("admin:end_supply", args=[point_of(meter).pk])
    assert "Check them: U/7" in admin_client.post(url, form, follow=True).text
