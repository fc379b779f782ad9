"""Who is supplied through a point's meters, and for which unbroken times."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.rules.readings import Meter
from common.amounts import ZERO
from common.periods import DAY, Period

GJ_PER_MW_DAY = Decimal("86.4")
ALWAYS = Period.between(None, None)


class Tenancy(NamedTuple):
    """Days on which a point is supplied on unchanged terms."""

    period: Period
    #: The customer's id; at a substation, all its buildings with their customers.
    who: Hashable
    capacity_mw: Decimal


class Stay(NamedTuple):
    """An unbroken time in which one customer is supplied."""

    period: Period
    who: Hashable


@dataclass(frozen=True, slots=True)
class Occupancy:
    """A point's whole history of supply. By default it has always had one customer."""

    #: In date order, without overlaps.
    tenancies: Sequence[Tenancy] = (Tenancy(ALWAYS, 0, ZERO),)
    #: A group substation's, whose meters serve all its buildings at once.
    is_shared: bool = False

    @classmethod
    def of_substation(cls, fed: Collection[Tenancy]) -> "Occupancy":
        """`fed` are its buildings' tenancies, cut to the days on which it feeds them."""
        tenancies = []
        for days in ALWAYS.cut_along(each.period for each in fed):
            if present := [each for each in fed if days.first in each.period]:
                capacity = sum((each.capacity_mw for each in present), ZERO)
                tenancies.append(Tenancy(days, frozenset(each.who for each in present), capacity))
        return cls(tenancies, is_shared=True)

    def stays(self, meter: Meter) -> list[Stay]:
        """One building's change is an edge of a shared meter only if that was read for it."""
        stays: list[Stay] = []
        previous: Hashable = None
        for period, who, _capacity in self.tenancies:
            adjoins = stays and stays[-1].period.last + DAY == period.first
            if adjoins and (
                who == previous or (self.is_shared and not _is_read(meter, period.first - DAY))
            ):
                stays[-1] = Stay(Period(stays[-1].period.first, period.last), stays[-1].who)
            else:
                stays.append(Stay(period, who))
            previous = who
        return stays

    def stays_and_gaps(self, meter: Meter) -> list[Period]:
        """All days, cut at the edges of supply."""
        return ALWAYS.cut_along(stay.period for stay in self.stays(meter))

    def supplied_days(self, period: Period) -> int:
        return sum(days.days for days, _capacity in self._within(period))

    def deliverable_gj(self, period: Period) -> Decimal:
        mw_days = (days.days * capacity for days, capacity in self._within(period))
        return sum(mw_days, ZERO) * GJ_PER_MW_DAY

    def starts_on(self, day: date) -> bool:
        """Whether that is a customer's first day."""
        now, before = self._who_on(day), self._who_on(day - DAY)
        return now is not None and now != before

    def changes_on(self, day: date) -> bool:
        """Whether any terms start or end on that day, so that its reading may serve a cut."""
        return any(day in (each.period.first, each.period.last) for each in self.tenancies)

    def _who_on(self, day: date) -> Hashable:
        return next((each.who for each in self.tenancies if day in each.period), None)

    def _within(self, period: Period) -> Iterable[tuple[Period, Decimal]]:
        for tenancy in self.tenancies:
            if days := tenancy.period.overlap(period):
                yield days, tenancy.capacity_mw


def _is_read(meter: Meter, day: date) -> bool:
    return any(not each.estimated and day <= each.day <= day + DAY for each in meter.readings)
