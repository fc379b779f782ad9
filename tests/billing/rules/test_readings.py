from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.rules.readings import Meter, Reading, first_gap
from billing.rules.timeline import Timeline
from common.notes import Obstacle
from common.periods import DAY, Period, add_months

JANUARY = Period.month_of(date(2026, 1, 1))


def day(offset):
    """1 is 1 January, 0 the day before it, 32 the first of February."""
    return JANUARY.first + (offset - 1) * DAY


def meter(values, rollovers=(), **fields):
    readings = [
        Reading(day(offset), Decimal(value), offset in rollovers)
        for offset, value in sorted(values.items())
    ]
    return Meter("M", readings, **fields)


def used(meter, first=1, last=31, handovers=()):
    return Timeline(meter, JANUARY, 5, handovers).use(Period(day(first), day(last))).quantity


def problem(meter, **period):
    with pytest.raises(Obstacle) as raised:
        used(meter, **period)
    return raised.value.notes[0].code


@pytest.mark.parametrize(
    "values, expected",
    [
        ({0: 0, 26: 7}, 7),
        ({0: 0, 36: 9}, 9),
        ({0: 0, 28: 5, 33: 8}, 8),
        ({0: 0, 29: 5, 33: 8}, 5),
        ({-2: 1, 3: 2, 31: 10}, 9),
    ],
)
def test_the_month_closes_on_the_nearest_reading_and_on_a_tie_the_earlier(values, expected):
    assert used(meter(values)) == expected


@pytest.mark.parametrize("values", [{0: 0, 25: 7, 37: 9}, {-6: 0, 31: 9}])
def test_a_reading_beyond_the_tolerance_closes_nothing(values):
    assert problem(meter(values)) == "no_closing_reading"


@pytest.mark.parametrize(
    "values, expected",
    [
        ({0: 0, 10: 4, 11: 5, 31: 62}, 4),
        ({0: 0, 11: 5, 31: 62}, 5),
        ({0: 0, 31: 62}, 20),
        ({0: 0, 20: 10, 31: 62}, 5),
        ({-3: 0, 35: 62}, 20),
    ],
)
def test_a_cut_takes_its_own_day_then_the_next_then_interpolates(values, expected):
    assert used(meter(values), last=10) == expected


@pytest.mark.parametrize("unit, value", [("GJ", 9), ("MJ", 9000), ("kWh", 2500), ("MWh", "2.5")])
def test_registers_are_converted_to_gj(unit, value):
    assert used(meter({0: 0, 31: value}, unit=unit)) == 9


def test_each_register_is_rounded_before_the_difference():
    assert used(meter({0: "0.0004", 31: "1.0005"})) == Decimal("1.001")


def test_a_rollover_adds_a_full_turn_of_the_register():
    assert used(meter({0: 99850, 31: 210}, rollovers=[31], digits=5)) == 360


def test_a_rollover_before_the_month_is_not_counted_again():
    assert used(meter({-9: 99850, 0: 210, 31: 505}, rollovers=[0], digits=5)) == 295


@pytest.mark.parametrize(
    "broken, code",
    [
        (meter({0: 10, 31: 9}), "falling_register"),
        (meter({0: 10, 15: 5, 31: 20}), "falling_register"),
        (meter({0: 10, 31: 9}, rollovers=[31]), "rollover_without_digits"),
        (meter({0: 10, 31: 19}, rollovers=[31], digits=5), "needless_rollover"),
        (meter({0: 10, 11: 12}, removed_on=day(12)), "no_final_reading"),
        (meter({13: 10, 31: 12}, installed_on=day(12)), "no_first_reading"),
    ],
)
def test_a_doubtful_register_holds_the_bill(broken, code):
    assert problem(broken) == code


def test_an_exchange_bills_each_meter_for_its_own_days():
    assert used(meter({0: 800, 12: 912}, removed_on=day(12))) == 112
    assert used(meter({12: 1, 31: 41}, installed_on=day(12))) == 40


def test_a_late_nearer_reading_changes_no_slice_of_a_pinned_month():
    pinned = meter({0: 0, 30: 10, 34: 62}, pins={day(31): day(34)})

    assert (used(pinned, last=10), used(pinned, first=11)) == (20, 42)


def test_supply_that_ends_near_the_months_end_takes_its_own_final_reading():
    assert used(meter({0: 0, 28: 56}), last=28, handovers={day(28), day(29)}) == 56


def test_days_between_two_meters_are_a_gap():
    old = meter({}, removed_on=day(10))

    assert first_gap([old, meter({}, installed_on=day(11))], JANUARY) is None
    assert first_gap([old, meter({}, installed_on=day(15))], JANUARY)["day"] == day(11)


@st.composite
def half_years(draw):
    """A meter read near seven month ends, and on other days, with any unit and rollovers."""
    ends = [add_months(JANUARY.first, months) - DAY for months in range(7)]
    days = {end + draw(st.integers(-5, 5)) * DAY for end in ends}
    days |= draw(st.sets(st.dates(ends[0] + 6 * DAY, ends[-1] - 6 * DAY), max_size=15))
    readings, total = [], Decimal(0)
    for taken in sorted(days):
        before, total = total, total + draw(st.decimals(0, 900, places=4))
        readings.append(Reading(taken, total % 1000, total // 1000 > before // 1000))
    unit, factor = draw(
        st.sampled_from([("GJ", "1"), ("MWh", "3.6"), ("kWh", "0.0036"), ("MJ", "0.001")])
    )
    turns = sum(reading.rollover for reading in readings)
    measured = (readings[-1].value + 1000 * turns - readings[0].value) * Decimal(factor)
    return Meter("M", readings, unit=unit, digits=3), measured


@given(half_years(), st.sets(st.integers(2, 31), max_size=6), st.booleans())
def test_slices_add_up_to_the_months_use_and_none_is_negative(half_year, cuts, handed_over):
    starts = [day(cut) for cut in cuts]
    handovers = {*starts, *(start - DAY for start in starts)} if handed_over else ()
    timeline = Timeline(half_year[0], JANUARY, 5, handovers)

    slices = [timeline.use(piece).quantity for piece in JANUARY.cut_before(starts)]

    assert sum(slices) == used(half_year[0])
    assert min(slices) >= 0


@given(half_years())
def test_consecutive_months_neither_skip_nor_repeat_a_gj(half_year):
    meter, measured = half_year
    months = Period(JANUARY.first, date(2026, 6, 30)).months()

    billed = sum(Timeline(meter, month, 5).use(month).quantity for month in months)

    # Only the first and the last register are rounded; every other one cancels out.
    assert abs(billed - measured) <= Decimal("0.001")
