"""When a company holds a licence (Energy Law, art. 32 to 41)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from common.periods import DAY, Period


class Validity(StrEnum):
    NOT_YET = "not_yet"
    VALID = "valid"
    EXPIRED = "expired"
    REVOKED = "revoked"


@dataclass(frozen=True, slots=True)
class Permit:
    """A licence as the rules see it. One with no end date counts as valid."""

    number: str
    kind: str
    granted_on: date | None = None
    valid_until: date | None = None
    extension_applied_on: date | None = None
    revoked_on: date | None = None

    @property
    def last_day(self) -> date | None:
        ends = [self.valid_until, self.revoked_on - DAY if self.revoked_on else None]
        return min(filter(None, ends), default=None)

    @property
    def span(self) -> Period:
        return Period.between(self.granted_on, self.last_day)

    def validity(self, day: date) -> Validity:
        if self.revoked_on and self.revoked_on <= day:
            return Validity.REVOKED
        if day in self.span:
            return Validity.VALID
        return Validity.NOT_YET if day < self.span.first else Validity.EXPIRED


def first_unlicensed_day(permits: Iterable[Permit], kind: str, period: Period) -> date | None:
    """The first day of the period that no licence of that kind covers."""
    day = period.first
    for span in sorted(permit.span for permit in permits if permit.kind == kind):
        if day in span:
            if span.last >= period.last:
                return None
            day = span.last + DAY
    return day
