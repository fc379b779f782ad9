from datetime import date, timedelta

import pytest
from dateutil.easter import easter
from hypothesis import given
from hypothesis import strategies as st

from common.periods import Period
from decisions.rules.cases import (
    Case,
    Stage,
    days_off_passed,
    final_on,
    introduction_window,
    last_day_to_appeal,
    stage,
)
from decisions.rules.licences import Permit, first_unlicensed_day
from decisions.rules.order import impossibilities

day = date.fromisoformat
deliveries = st.dates(date(2011, 1, 1), date(2060, 12, 31))
FIXED_HOLIDAYS = {(1, 1), (1, 6), (5, 1), (5, 3), (8, 15), (11, 1), (11, 11), (12, 25), (12, 26)}


def is_day_off(when):
    """The statute, written out apart from the library that the product uses."""
    return (
        when.weekday() >= 5
        or (when.month, when.day) in FIXED_HOLIDAYS
        or (when - easter(when.year)).days in (1, 60)
        or ((when.month, when.day) == (12, 24) and when.year >= 2025)
        or when == date(2018, 11, 12)
    )


@pytest.mark.parametrize(
    ("delivered", "last_day"),
    [
        ("2024-12-10", "2024-12-24"),
        ("2026-12-01", "2026-12-15"),
        ("2026-12-10", "2026-12-28"),
        ("2026-12-18", "2027-01-04"),
    ],
)
def test_the_last_day_to_appeal(delivered, last_day):
    assert last_day_to_appeal(day(delivered)) == day(last_day)


@pytest.mark.parametrize(
    ("published", "not_before", "first", "last"),
    [
        ("2024-01-12", None, "2024-01-27", "2024-02-26"),
        ("2025-09-16", None, "2025-10-01", "2025-10-31"),
        ("2025-12-12", date(2026, 1, 1), "2026-01-01", "2026-01-26"),
    ],
)
def test_the_window_of_introduction(published, not_before, first, last):
    assert introduction_window(day(published), not_before) == Period(day(first), day(last))


def test_every_delivery_of_fifty_years_ends_on_the_first_working_day_from_the_fourteenth():
    for delivered in Period(date(2011, 1, 1), date(2060, 12, 31)):
        last_day, passed = last_day_to_appeal(delivered), days_off_passed(delivered)

        assert not is_day_off(last_day)
        assert all(map(is_day_off, passed))
        assert (last_day - delivered).days == 14 + len(passed)


@given(deliveries, st.integers(0, 400))
def test_a_later_delivery_never_gives_an_earlier_last_day(delivered, days):
    assert last_day_to_appeal(delivered) <= last_day_to_appeal(delivered + timedelta(days))


@given(deliveries)
def test_an_unappealed_decision_is_open_on_the_last_day_and_final_on_the_next(delivered):
    case = Case("X", outcome="approved", delivered_on=delivered)
    last_day = last_day_to_appeal(delivered)

    assert stage(case, last_day) == Stage.OPEN_TO_APPEAL
    assert stage(case, last_day + timedelta(1)) == Stage.FINAL


def approval(**events):
    days = {name: date(2026, 3, n) for name, n in events.items()}
    return Case("X", outcome="approved", **days)


def test_a_waiver_brings_finality_forward_and_an_appeal_puts_it_off():
    assert final_on(approval(delivered_on=2, waived_on=4)) == date(2026, 3, 4)
    assert final_on(approval(delivered_on=2, appealed_on=4)) is None
    assert final_on(approval(appealed_on=4, appeal_closed_on=30)) == date(2026, 3, 30)


@pytest.mark.parametrize(
    ("case", "field"),
    [
        (approval(opened_on=5, decided_on=4), "decided_on"),
        (approval(decided_on=5, delivered_on=4), "delivered_on"),
        (approval(opened_on=5, published_on=4), "published_on"),
        (approval(delivered_on=5, waived_on=4), "waived_on"),
        (approval(delivered_on=2, waived_on=17), "waived_on"),
        (approval(decided_on=5, appealed_on=4), "appealed_on"),
        (approval(waived_on=5, appealed_on=6), "appealed_on"),
        (approval(appealed_on=5, appeal_closed_on=4), "appeal_closed_on"),
        (approval(appeal_closed_on=4), "appeal_closed_on"),
        (approval(decided_on=5, valid_until=4), "valid_until"),
        (Case("X", delivered_on=date(2026, 3, 1)), "delivered_on"),
        (Case("X", outcome="withdrawn", appealed_on=date(2026, 3, 1)), "appealed_on"),
        (Case("X", outcome="approved", prices_must_fall=True), "prices_must_fall"),
        (Case("X", outcome="approved", delivered_on=date(9999, 12, 31)), "delivered_on"),
    ],
)
def test_an_impossible_course_names_the_field_to_put_right(case, field):
    assert list(impossibilities(case)) == [field]


@pytest.mark.parametrize(
    "case",
    [
        approval(),
        approval(decided_on=1, delivered_on=5, published_on=2),
        approval(decided_on=1, delivered_on=2, published_on=5),
        approval(opened_on=1, decided_on=1, delivered_on=1, waived_on=1),
        approval(appealed_on=9),
    ],
)
def test_unknown_dates_and_either_order_of_delivery_and_publication_are_possible(case):
    assert impossibilities(case) == {}


def test_licences_cover_a_period_only_without_a_gap():
    year = Period(date(2026, 1, 1), date(2026, 12, 31))
    old = Permit("1", "trade", valid_until=date(2026, 6, 30))

    def gap(**new):
        return first_unlicensed_day([old, Permit("2", "trade", **new)], "trade", year)

    assert gap(granted_on=date(2026, 7, 1)) is None
    assert gap(granted_on=date(2026, 7, 2)) == date(2026, 7, 1)
    assert gap(revoked_on=date(2026, 10, 1)) == date(2026, 10, 1)
    assert first_unlicensed_day([old], "generation", year) == year.first
