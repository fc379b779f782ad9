"""From a meter's readings to what it measured in each slice of a month."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from common.amounts import THOUSANDTH, round_half_up
from common.notes import Fact, Note, Obstacle, note
from common.periods import DAY, Period, month_end

#: To GJ, or to m³.
UNIT_FACTORS = {
    "GJ": Decimal(1),
    "MJ": Decimal("0.001"),
    "MWh": Decimal("3.6"),
    "kWh": Decimal("0.0036"),
    "m3": Decimal(1),
}


class Reading(NamedTuple):
    day: date
    value: Decimal
    rollover: bool = False
    estimated: bool = False
    id: int = 0


@dataclass(frozen=True, slots=True)
class Meter:
    """A meter at one point."""

    serial: str
    #: In date order.
    readings: Sequence[Reading] = ()
    kind: str = "heat"
    unit: str = "GJ"
    digits: int | None = None
    installed_on: date | None = None
    removed_on: date | None = None
    #: For a month's last day, the day of the reading on which an issued statement closed it.
    pins: Mapping[date, date] = field(default_factory=dict)
    id: int = 0

    @property
    def in_service(self) -> Period:
        return Period.between(self.installed_on, self.removed_on)


class Register(NamedTuple):
    """A meter's state at the end of a day, in GJ or m³."""

    day: date
    value: Decimal
    #: `None` where the value is interpolated.
    reading: Reading | None = None
    #: The rollovers that `value` includes.
    rollovers: int = 0


class Use(NamedTuple):
    meter: Meter
    opening: Register
    closing: Register
    period: Period

    @property
    def quantity(self) -> Decimal:
        return self.closing.value - self.opening.value


def closing_reading(readings: Sequence[Reading], last_day: date, tolerance: int) -> Reading | None:
    """The reading nearest a month's last day, within the tolerance; on a tie, the earlier.

    Any real reading beats an estimate.
    """
    near = [reading for reading in readings if abs((reading.day - last_day).days) <= tolerance]
    return min(
        near, key=lambda each: (each.estimated, _remoteness(each.day, last_day)), default=None
    )


def _remoteness(day: date, last_day: date) -> tuple[int, date]:
    return abs((day - last_day).days), day


@lru_cache(maxsize=1024)
def _nearest_month_end(day: date) -> date:
    return min(month_end(day), day.replace(day=1) - DAY, key=lambda end: abs(end - day))


class Timeline:
    """One meter's registers around one month.

    A reading that closes a month is moved to that month's last day. One taken on a `handover` day,
    where a customer's supply starts or ends, also keeps its own day.
    """

    def __init__(
        self, meter: Meter, month: Period, tolerance: int, handovers: Collection[date] = ()
    ) -> None:
        self.meter = meter
        self.month = month
        self.tolerance = tolerance
        #: For each end of the month that a slice needed, the day of the reading that closed it.
        self.closings_used: dict[date, date] = {}
        self._readings = self._in_service()
        self._closings = self._find_closings()
        self._registers = self._place(handovers)
        self._days = [register.day for register in self._registers]

    def use(self, period: Period) -> Use:
        """What the meter measured in a part of the month. Raises `Obstacle` if that is unknown."""
        ends = []
        missing: list[Note] = []
        for day in (period.first - DAY, period.last):
            try:
                ends.append(self._at(day))
            except Obstacle as obstacle:
                missing += obstacle.notes
        if missing:
            raise Obstacle(*missing)
        (opening, first, _), (closing, _, last) = ends
        for before, after in pairwise(self._registers[first : last + 1]):
            self._check_step(before, after)
        return Use(self.meter, opening, closing, period)

    def _in_service(self) -> list[Reading]:
        meter = self.meter
        span = meter.in_service
        readings = [reading for reading in meter.readings if span.first <= reading.day <= span.last]
        if meter.installed_on and not (readings and readings[0].day == meter.installed_on):
            # The register at the end of the day before is just as good a first reading.
            eve = meter.installed_on - DAY
            return [reading for reading in meter.readings if reading.day == eve] + readings
        return readings

    def _find_closings(self) -> dict[date, Reading]:
        span = self.meter.in_service
        around: dict[date, list[Reading]] = {}
        for reading in self._readings:
            around.setdefault(_nearest_month_end(reading.day), []).append(reading)
        closings = {}
        for end, readings in around.items():
            pinned_day = self.meter.pins.get(end)
            pinned = next((reading for reading in readings if reading.day == pinned_day), None)
            closing = pinned or closing_reading(readings, end, self.tolerance)
            if closing and span.first < end < span.last:
                closings[end] = closing
        return closings

    def _place(self, handovers: Collection[date]) -> list[Register]:
        meter = self.meter
        factor, turn = UNIT_FACTORS[meter.unit], 10**meter.digits if meter.digits else 0
        opening = self._closings.get(self.month.first - DAY)
        opened_on = opening.day if opening else self.month.first - DAY
        rollovers = -sum(reading.rollover for reading in self._readings if reading.day <= opened_on)
        registers = []
        for reading in self._readings:
            rollovers += reading.rollover
            value = round_half_up((reading.value + rollovers * turn) * factor, THOUSANDTH)
            registers += [
                Register(day, value, reading, rollovers)
                for day in self._days_of(reading, handovers)
            ]
        return registers

    def _days_of(self, reading: Reading, handovers: Collection[date]) -> list[date]:
        """The days on which a reading counts as taken, in order."""
        day, end = reading.day, _nearest_month_end(reading.day)
        closing = self._closings.get(end)
        if closing is None or closing.day == end:
            return [day]
        is_edge = day in handovers or day in (self.meter.installed_on, self.meter.removed_on)
        if reading is closing:
            return sorted([day, end]) if is_edge else [end]
        if _remoteness(day, end) > _remoteness(closing.day, end):
            return [day]
        # It came after the month's end was pinned to a farther reading, and must change nothing.
        return (
            [day] if is_edge and not min(closing.day, end) <= day <= max(closing.day, end) else []
        )

    def _at(self, day: date) -> tuple[Register, int, int]:
        """The register at the end of a day, and the positions of those that it rests on."""
        meter = self.meter
        if meter.installed_on and day <= meter.installed_on:
            if not self._days or self._days[0] > meter.installed_on:
                raise self._obstacle("no_first_reading", day=meter.installed_on)
            return self._registers[0], 0, 0
        if meter.removed_on and day >= meter.removed_on:
            if not self._days or self._days[-1] != meter.removed_on:
                raise self._obstacle("no_final_reading", day=meter.removed_on)
            last = len(self._days) - 1
            return self._registers[last], last, last
        if not self.month.first <= day < self.month.last:
            if day not in self._closings:
                raise self._obstacle("no_closing_reading", day=day, tolerance=self.tolerance)
            self.closings_used[day] = self._closings[day].day
        after = bisect_left(self._days, day)
        if after < len(self._days) and self._days[after] <= day + DAY:
            return self._registers[after], after, after
        if after in (0, len(self._days)):
            raise self._obstacle("no_reading_at_cut", day=day)
        return (
            _interpolate(self._registers[after - 1], self._registers[after], day),
            after - 1,
            after,
        )

    def _check_step(self, before: Register, after: Register) -> None:
        assert before.reading and after.reading
        reading, digits = after.reading, self.meter.digits
        rollovers = after.rollovers - before.rollovers
        fell = reading.value < before.reading.value
        if rollovers and not digits:
            raise self._obstacle("rollover_without_digits", day=reading.day)
        if rollovers and not fell:
            raise self._obstacle("needless_rollover", day=reading.day, reading=reading.id)
        if fell and not rollovers and (floor := self._undercut(before, after)):
            raise self._obstacle(
                "falling_register",
                day=reading.day,
                before=floor.value.normalize(),
                after=reading.value.normalize(),
                reading=reading.id,
            )

    def _undercut(self, before: Register, after: Register) -> Reading | None:
        """The reading that a fallen register contradicts. A wrong estimate contradicts none."""
        assert before.reading and after.reading
        if after.reading.estimated and after.day in self.meter.pins and before.day in self.month:
            # A late reading overtook an issued estimate, which the next month settles.
            return None
        if not before.reading.estimated:
            return before.reading
        # The estimate's excess is given back, but never more than was estimated.
        real = [
            each
            for each in self._registers
            if each.day < before.day and each.reading and not each.reading.estimated
        ]
        return real[-1].reading if real and after.value < real[-1].value else None

    def _obstacle(self, code: str, **facts: Fact) -> Obstacle:
        return Obstacle(note(code, meter=self.meter.serial, row=self.meter.id, **facts))


def _interpolate(before: Register, after: Register, day: date) -> Register:
    rise = (after.value - before.value) * (day - before.day).days / (after.day - before.day).days
    return Register(day, round_half_up(before.value + rise, THOUSANDTH), None, before.rollovers)


def first_gap(meters: Sequence[Meter], period: Period) -> Note | None:
    """Names the first day of the period on which none of the meters is in service."""
    day = period.first
    for span in sorted(meter.in_service for meter in meters):
        if span.first > day:
            break
        if span.last >= period.last:
            return None
        day = max(day, span.last + DAY)
    return note("no_heat_meter", day=day)
