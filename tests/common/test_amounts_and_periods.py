from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common import formatting
from common.amounts import THOUSANDTH, apportion, round_half_up
from common.notes import Note, note
from common.periods import Period, term_end


@pytest.mark.parametrize(
    "value, rounded", [("100.125", "100.13"), ("-100.125", "-100.13"), ("-0.001", "0.00")]
)
def test_ties_round_away_from_zero(value, rounded):
    assert str(round_half_up(Decimal(value))) == rounded


def test_the_largest_remainders_take_the_odd_units():
    shares = apportion(Decimal(100), [Decimal(10)] * 3, THOUSANDTH)

    assert [str(share) for share in shares] == ["33.334", "33.333", "33.333"]


@given(
    st.decimals(-10_000, 10_000, places=3),
    st.lists(st.decimals("0.001", 100, places=3), min_size=1),
)
def test_shares_add_up_to_the_whole(whole, weights):
    assert sum(apportion(whole, weights, THOUSANDTH)) == whole


@pytest.mark.parametrize(
    "first, months, last",
    [
        ("2024-02-01", 12, "2025-01-31"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2026-01-31", 1, "2026-02-28"),
        ("2026-01-28", 1, "2026-02-27"),
    ],
)
def test_a_term_ends_the_day_before_its_anniversary_or_with_a_shorter_month(first, months, last):
    assert term_end(date.fromisoformat(first), months).isoformat() == last


def test_cutting_a_period_loses_no_day():
    january = Period.month_of(date(2026, 1, 9))

    pieces = january.cut_before([date(2026, 1, 11), january.first, date(2026, 2, 1)])

    assert [piece.days for piece in pieces] == [10, 21]


def test_amounts_are_written_the_polish_way():
    assert formatting.money(Decimal("1234.5")) == "1\u00a0234,50\u00a0zł"
    assert formatting.trimmed(Decimal("1200.250000"), at_least=1) == "1\u00a0200,25"


def test_a_note_survives_storage():
    original = note("outer", inner=note("inner", day=date(2026, 1, 31)), value=Decimal("1.50"), n=2)

    assert Note.from_json(original.to_json()) == original
