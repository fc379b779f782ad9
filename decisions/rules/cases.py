"""A tariff case before the regulator, and the days that follow from it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cache

import holidays

from common.periods import DAY, Period

APPEAL_DAYS = 14
PUBLICATION_DAYS = 14
WINDOW_OPENS_AFTER_DAYS = 15
WINDOW_CLOSES_AFTER_DAYS = 45
SATURDAY = 5


class Outcome(StrEnum):
    PENDING = ""
    APPROVED = "approved"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Case:
    number: str
    series: str = ""
    outcome: str = Outcome.PENDING
    opened_on: date | None = None
    decided_on: date | None = None
    delivered_on: date | None = None
    published_on: date | None = None
    valid_months: int | None = None
    valid_until: date | None = None
    not_before: date | None = None
    prices_must_fall: bool = False
    waived_on: date | None = None
    appealed_on: date | None = None
    appeal_closed_on: date | None = None


@cache
def holidays_of(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("PL", years=year))


def is_working_day(day: date) -> bool:
    return day.weekday() < SATURDAY and day not in holidays_of(day.year)


def last_day_to_appeal(delivered_on: date) -> date:
    day = delivered_on + APPEAL_DAYS * DAY
    while not is_working_day(day):
        day += DAY
    return day


def introduction_window(published_on: date, not_before: date | None = None) -> Period:
    first = published_on + WINDOW_OPENS_AFTER_DAYS * DAY
    return Period(max(first, not_before or first), published_on + WINDOW_CLOSES_AFTER_DAYS * DAY)


def final_on(case: Case) -> date | None:
    """The day the decision becomes final, if that can be told yet."""
    if case.appealed_on:
        return case.appeal_closed_on
    if case.waived_on:
        return case.waived_on
    return last_day_to_appeal(case.delivered_on) + DAY if case.delivered_on else None
