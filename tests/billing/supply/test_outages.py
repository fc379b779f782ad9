from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from billing.rules import outages
from billing.rules.readings import Meter, Reading
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run
from billing.statements.queries.verification import company_faults
from billing.supply.models.outages import Outage, Temperature
from billing.supply.operations.changes import exchange_meter
from billing.supply.operations.estimates import estimate_readings
from common.changes import save_and_announce
from common.errors import Refused
from common.periods import Period
from tests import factories as make
from tests.billing.helpers import FEBRUARY, JANUARY, correct, draft, issue, set_reading
from tests.billing.supply.cases import END, EVE, add, january, quantities, working

NOVEMBER, DECEMBER = (Period.month_of(date(2025, month, 1)) for month in (11, 12))


def test_the_worked_example_gives_176_gj():
    twelve_days = Period(date(2025, 12, 9), date(2025, 12, 20))
    table = outages.Temperatures([(NOVEMBER, Decimal(2)), (DECEMBER, Decimal(-4))])
    outage = outages.Outage(twelve_days, table, water_gj=Decimal(40))
    readings = [Reading(date(2025, 10, 31), Decimal(0)), Reading(NOVEMBER.last, Decimal(340))]
    found = outages.estimate(outage, Meter("M", readings), twelve_days, others=[], tolerance=5)
    assert str(found.quantity) == "176.000"


@given(st.decimals(0, 900, places=3), st.lists(st.dates(DECEMBER.first, DECEMBER.last)))
def test_the_parts_of_an_estimate_add_up_however_it_is_cut(previous, cuts):
    outage = outages.Outage(
        DECEMBER, previous=previous, outdoor=Decimal(-3), previous_outdoor=Decimal(3)
    )

    def of(days):
        return outages.estimate(outage, Meter("M"), days, others=[], tolerance=5).quantity

    assert sum(map(of, DECEMBER.cut_before(cuts))) == of(DECEMBER)


def test_a_mean_weighs_each_row_by_its_days():
    table = outages.Temperatures([(NOVEMBER, Decimal(6)), (DECEMBER, Decimal(-3))])
    assert table.mean(Period(date(2025, 11, 30), date(2025, 12, 2))) == 0


@pytest.fixture
def broken(company, customer):
    """310 GJ in December at 2 °C; stalled from 9 to 20 January at −4 °C: 160 GJ."""
    readings = {date(2025, 11, 30): 0, EVE: 310, january(8): 400, january(20): 400, END: 520}
    _terms, meter = make.metered_point(customer, readings, capacity_mw=1)
    for span, mean in ((DECEMBER, 2), (Period(JANUARY, END), -4)):
        add(Temperature, company=company, valid_from=span.first, valid_until=span.last, mean=mean)
    return add(Outage, meter=meter, valid_from=january(9), valid_until=january(20))


def test_the_estimate_replaces_only_the_days_of_the_outage(company, broken):
    set_reading(broken.meter, january(20), 407)
    (statement,) = issue(company)
    assert quantities(statement) == [90 + 160 + 113]
    assert statement.lines.get(charge="heat").estimated
    assert "160,000 GJ = [310 GJ × (20 − (−4)) / (20 − 2) + 0 GJ] × 12/31" in working(statement)
    set_reading(broken.meter, date(2026, 2, 28), 600)
    assert quantities(issue(company, FEBRUARY)[0]) == [80]
    assert list(company_faults(company)) == []


def test_a_meter_still_broken_needs_no_closing_reading(company, broken):
    broken.meter.readings.filter(read_on__gt=january(8)).delete()
    Outage.objects.update(valid_until=None, previous=Decimal("232.5"))
    assert quantities(draft(company)[0]) == [90 + 230]


def test_a_broken_meter_can_be_exchanged(company, broken):
    broken.meter.readings.filter(read_on=END).delete()
    exchange_meter(
        installation=broken.meter.installations.get(),
        day=january(20),
        final_value=Decimal(400),
        serial="NEW",
        unit="GJ",
        digits=None,
        first_value=Decimal(0),
    )
    set_reading(company.meters.get(serial="NEW"), END, 111)
    assert quantities(draft(company)[0]) == [90 + 160 + 111]


def test_an_agreed_quantity_needs_its_reason_and_shows_it(company, broken):
    broken.agreed = Decimal(100)
    with pytest.raises(Refused, match="Give the reason"):
        add(Outage, meter=broken.meter, valid_from=END, valid_until=END, agreed=1)
    broken.reason = "ugoda"
    broken.save()
    (statement,) = draft(company)
    assert quantities(statement) == [90 + 100 + 120]
    assert "100 GJ (ugoda)" in working(statement)


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (lambda row: Temperature.objects.first().delete(), "no outdoor temperature"),
        (lambda row: row.meter.readings.get(read_on=january(8)).delete(), "outage starts or ends"),
        (lambda row: row.meter.readings.last().delete(), "use in the month before"),
        (lambda row: Outage.objects.update(previous_outdoor=20), "no colder than indoors"),
        (lambda row: Outage.objects.update(water_gj=311), "more than the whole use"),
    ],
)
def test_a_missing_fact_holds_the_statement(company, broken, spoil, problem):
    spoil(broken)
    assert problem in draft(company)[0].problem


@pytest.mark.parametrize("change", ["temperature", "month before"])
def test_changing_what_an_estimate_rests_on_marks_its_statement(
    company, broken, change, django_capture_on_commit_callbacks
):
    issue(company)
    with django_capture_on_commit_callbacks(execute=True):
        if change == "temperature":
            row = Temperature.objects.get(valid_from=DECEMBER.first)
            row.mean = -4
            save_and_announce(row)
        else:
            set_reading(broken.meter, date(2025, 11, 30), "77.5")
    assert CorrectionMark.objects.get().net.amount == -40 * 75
    assert quantities(correct(company)[0]) == [90 + 120 + 120]


@pytest.fixture
def unread(customer):
    """310 GJ in December, and no reading since."""
    return make.metered_point(customer, {date(2025, 11, 30): 0, EVE: 310}, capacity_mw=1)[1]


@pytest.mark.parametrize(("real", "february"), [(700, 80), (600, -20)])
def test_an_estimated_reading_settles_at_the_next_real_one(client, company, unread, real, february):
    client.force_login(make.UserFactory(companies=[company], apps=["billing"]))
    draft(company)
    client.post(reverse("admin:estimate_month", args=[Run.objects.get().pk]))
    (statement,) = issue(company)
    assert quantities(statement) == [310]
    assert statement.lines.get(charge="heat").estimated
    set_reading(unread, date(2026, 2, 28), real)
    assert quantities(issue(company, FEBRUARY)[0]) == [february]
    assert correct(company) == []


def test_a_real_reading_that_comes_before_issue_beats_the_estimate(company, unread):
    estimate_readings(company=company, month=JANUARY, meter_ids={unread.pk})
    set_reading(unread, date(2026, 2, 3), 600)
    assert quantities(draft(company)[0]) == [290]


def test_an_estimated_reading_follows_the_weather(company, unread):
    for span, mean in ((DECEMBER, 2), (Period(JANUARY, END), -7)):
        add(Temperature, company=company, valid_from=span.first, valid_until=span.last, mean=mean)
    for count in (1, 0):
        assert (
            estimate_readings(company=company, month=JANUARY, meter_ids={unread.pk}).added == count
        )
    assert unread.readings.get(estimated=True).value == 310 + 465


def test_one_reading_is_too_little_for_an_estimate(company, unread):
    unread.readings.last().delete()
    done = estimate_readings(company=company, month=JANUARY, meter_ids={unread.pk})
    assert done == (0, [unread.serial])
