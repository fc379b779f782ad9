"""A meter, its readings, and the registers that they show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from common.amounts import THOUSANDTH, ZERO, round_half_up
from common.notes import Fact, Note, Obstacle, note
from common.periods import DAY, Period
from common.released import keep_released_names

#: To GJ, or to m³.
UNIT_FACTORS = {
    "GJ": Decimal(1),
    "MJ": Decimal("0.001"),
    "MWh": Decimal("3.6"),
    "kWh": Decimal("0.0036"),
    "m3": Decimal(1),
}
#: How long before an estimate a rollover may have gone unnoticed.
_ESTIMATES_REACH = 92 * DAY


class Reading(NamedTuple):
    day: date
    value: Decimal
    rollover: bool = False
    estimated: bool = False
    id: int = 0


@dataclass(frozen=True, slots=True)
class Meter:
    """A meter during one installation at a point."""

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

    @property
    def turn(self) -> Decimal:
        """What a rollover adds, in GJ or m³."""
        return 10**self.digits * UNIT_FACTORS[self.unit] if self.digits else ZERO

    def obstacle(self, code: str, **facts: Fact) -> Obstacle:
        return Obstacle(note(code, meter=self.serial, row=self.id, **facts))


class Register(NamedTuple):
    """A meter's state at the end of a day, in GJ or m³."""

    day: date
    value: Decimal
    #: `None` where the value is interpolated.
    reading: Reading | None = None
    #: The rollovers that `value` includes.
    rollovers: int = 0

    @property
    def is_estimate(self) -> bool:
        return bool(self.reading and self.reading.estimated)


class Use(NamedTuple):
    meter: Meter
    opening: Register
    closing: Register
    period: Period
    #: Why either register is less than certain.
    doubts: tuple[Note, ...] = ()

    @property
    def quantity(self) -> Decimal:
        return self.closing.value - self.opening.value


def closing_reading(readings: Sequence[Reading], last_day: date, tolerance: int) -> Reading | None:
    """The reading nearest a month's last day, within the tolerance; on a tie, the earlier.

    Any real reading beats an estimate.
    """
    near = [reading for reading in readings if abs((reading.day - last_day).days) <= tolerance]
    return min(
        near, key=lambda each: (each.estimated, remoteness(each.day, last_day)), default=None
    )


def remoteness(day: date, target: date) -> tuple[int, date]:
    """Sorts the nearest first and, of two as near, the earlier."""
    return abs((day - target).days), day


def registers_of(meter: Meter) -> list[Register]:
    """Each reading of the installation on its own day, with the rollovers since the first."""
    span = meter.in_service
    readings = [reading for reading in meter.readings if span.first <= reading.day <= span.last]
    if meter.installed_on and not (readings and readings[0].day == meter.installed_on):
        # The register at the end of the day before is just as good a first reading.
        eve = meter.installed_on - DAY
        readings[:0] = [reading for reading in meter.readings if reading.day == eve]
    factor, turn = UNIT_FACTORS[meter.unit], meter.turn
    registers: list[Register] = []
    rollovers, guessed, last_real = 0, False, None
    for reading in readings:
        if reading.estimated:
            guessed |= reading.rollover
        else:
            # An estimate's mark counts for good only if the next real reading bears it out.
            fell = last_real is None or reading.value < last_real
            rollovers += reading.rollover or (guessed and fell)
            guessed, last_real = False, reading.value
        turns = rollovers + guessed
        if reading.estimated and rollovers and _missed_rollover(meter, readings, reading):
            turns -= 1
        value = round_half_up(reading.value * factor + turns * turn, THOUSANDTH)
        registers.append(Register(reading.day, value, reading, turns))
    return registers


def _missed_rollover(meter: Meter, readings: Sequence[Reading], estimate: Reading) -> bool:
    """The estimate was made before anyone knew that the register had lately passed zero."""
    since = estimate.day - _ESTIMATES_REACH
    real = [each for each in readings if not each.estimated and since <= each.day < estimate.day]
    if estimate.rollover or not (meter.digits and any(each.rollover for each in real)):
        return False
    return 2 * (estimate.value - real[-1].value) > 10**meter.digits


def check_rollover(meter: Meter, before: Register, after: Register) -> bool:
    """Whether the register fell with no rollover to explain it. Raises `Obstacle` at a bad mark."""
    assert before.reading and after.reading
    reading = after.reading
    fell = reading.value < before.reading.value
    if after.rollovers <= before.rollovers:
        return fell or after.rollovers < before.rollovers
    if not meter.digits:
        raise meter.obstacle("rollover_without_digits", day=reading.day)
    if not fell:
        raise meter.obstacle("needless_rollover", day=reading.day, reading=reading.id)
    return False


def falling(meter: Meter, before: Reading, after: Reading) -> Obstacle:
    return meter.obstacle(
        "falling_register",
        day=after.day,
        before=before.value.normalize(),
        after=after.value.normalize(),
        reading=after.id,
    )


def interpolated(before: Register, after: Register, day: date, part: int, whole: int) -> Register:
    rise = (after.value - before.value) * part / whole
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


keep_released_names(__name__)
