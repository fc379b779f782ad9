from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.sheets.dates import parse_date, parse_typed_date, proves_month_first

DAYS = st.dates(date(1970, 1, 1), date(2069, 12, 31))
PATTERNS = ["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%Y r.", "%d/%m/%y", "%d-%m-%Y", "%Y%m%d", "%d %B %Y"]


@pytest.mark.parametrize(
    "text",
    [
        "2025-01-31",
        "31.01.2025",
        "31.01.2025 r.",
        "31.1.2025r",
        "31/01/25",
        "31 stycznia 2025",
        "31 STYCZNIA 2025 roku",
        "31-sty-25",
        "31 I 2025",
        "Jan 31, 2025",
        "piątek, 31 stycznia 2025",
        "45688",
        "31.01.2025 23:59",
        "2025-01-31T22:59:59.5Z",
        "2025-02-01 01:00+05:00",
    ],
)
def test_every_spelling_gives_the_last_of_january(text):
    assert parse_typed_date(text) == date(2025, 1, 31)


@pytest.mark.parametrize(
    ("text", "day"),
    [("2025-01-31T23:30Z", date(2025, 2, 1)), ("2025-06-30T22:30Z", date(2025, 7, 1))],
)
def test_an_instant_is_dated_in_warsaw(text, day):
    assert parse_typed_date(text) == day


@pytest.mark.parametrize("text", ["", "2025", "01.2025", "jutro", "31 smarca 2025", "1.1.0205"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ValueError, match="is not a date"):
        parse_typed_date(text)


def test_a_day_that_the_month_lacks_is_refused():
    with pytest.raises(ValueError, match="no such day"):
        parse_typed_date("29.02.2025")


@pytest.mark.parametrize(
    ("column", "proved"),
    [
        (["01/02/2025", "01/31/2025"], True),
        (["01/02/2025"], False),
        (["01/31/2025", "31/01/2025"], False),
        (["01.02.2025", "01.13.2025"], False),
    ],
)
def test_the_day_comes_first_unless_the_column_proves_otherwise(column, proved):
    assert proves_month_first(column) is proved


@given(DAYS, st.sampled_from(PATTERNS))
def test_any_day_survives_any_pattern(day, pattern):
    assert parse_date(day.strftime(pattern)) == day


@given(DAYS)
def test_any_day_survives_as_a_serial_and_month_first(day):
    assert parse_date(str(day.toordinal() - 693_594)) == day
    assert parse_date(f"{day:%m/%d/%Y}", month_first=True) == day
