"""Spans of days. A period includes both its ends."""

from __future__ import annotations

import calendar
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import chain, pairwise

DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True, order=True)
class Period:
    first: date
    last: date

    @classmethod
    def between(cls, first: date | None, last: date | None) -> Period:
        """A period in which a missing end is open."""
        return cls(first or date.min, last or date.max)

    @classmethod
    def month_of(cls, day: date) -> Period:
        return cls(day.replace(day=1), month_end(day))

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return (self.first + DAY * offset for offset in range(self.days))

    def overlap(self, other: Period) -> Period | None:
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def cut_before(self, days: Iterable[date]) -> list[Period]:
        """The pieces left by starting a new one on each of `days`."""
        starts = sorted({day for day in days if self.first < day <= self.last})
        if not starts:
            return [self]
        pieces = [Period(first, after - DAY) for first, after in pairwise([self.first, *starts])]
        return [*pieces, Period(starts[-1], self.last)]

    def cut_along(self, others: Iterable[Period]) -> list[Period]:
        """The pieces that lie wholly inside or wholly outside each of `others`."""
        inside = filter(None, map(self.overlap, others))
        edges = ((part.first, min(part.last, date.max - DAY) + DAY) for part in inside)
        return self.cut_before(chain.from_iterable(edges))

    def months(self) -> Iterator[Period]:
        """Every calendar month that the period touches, whole."""
        first = self.first.replace(day=1)
        while first <= self.last:
            yield Period.month_of(first)
            first = add_months(first, 1)


def month_end(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


@lru_cache(maxsize=4096)
def add_months(day: date, months: int) -> date:
    """The same day of another month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = month_end(date(year, month + 1, 1))
    return last.replace(day=min(day.day, last.day))


def term_end(first: date, months: int) -> date:
    """The last day of a term of `months` that starts on `first`."""
    anniversary = add_months(first, months)
    return anniversary if anniversary.day < first.day else anniversary - DAY
