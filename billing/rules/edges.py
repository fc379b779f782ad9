"""The register where a stay starts or ends. It follows from today's readings, never from a bill."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from billing.rules.readings import (
    Meter,
    Register,
    check_rollover,
    falling,
    interpolated,
)
from billing.rules.stays import Occupancy
from common.notes import Note, note
from common.periods import DAY, Period, month_end


class Edge(NamedTuple):
    #: It stands on the edge's day, whichever day its reading has.
    register: Register
    #: The readings that it lies between, or its own twice.
    before: Register
    after: Register
    doubt: Note | None = None


@dataclass(frozen=True, slots=True)
class Edges:
    meter: Meter
    registers: Sequence[Register]
    occupancy: Occupancy
    tolerance: int
    #: The meter's outages. Nothing can be told from a reading beyond one.
    broken: Sequence[Period] = ()

    def at(self, day: date) -> Edge:
        """The edge at the end of that day. Raises `Obstacle` if the readings do not settle it."""
        if edge := self._of_the_meter(day):
            return edge
        working = self._working_around(day)
        usable = [each for each in self.registers if each.day in working]
        real = [each for each in usable if not each.is_estimate]
        for register in real:
            if day <= register.day <= day + DAY:
                return _read(register, day)
        before = next((each for each in reversed(real) if each.day < day), None)
        after = next((each for each in real if each.day > day), None)
        if before and after and self._could_be_delivered(before, after):
            return self._between(before, after, day)
        if nearest := self._nearest(usable, before, after, day):
            doubt = note("edge_from_nearby", meter=self.meter.serial, day=day, read_on=nearest.day)
            return _read(nearest, day)._replace(doubt=doubt)
        if day == month_end(day):
            raise self.meter.obstacle("no_closing_reading", day=day, tolerance=self.tolerance)
        code = "edge_above_capacity" if before and after else "no_reading_at_edge"
        raise self.meter.obstacle(code, day=day)

    def _of_the_meter(self, day: date) -> Edge | None:
        meter, registers = self.meter, self.registers
        if meter.installed_on and day <= meter.installed_on:
            if registers and registers[0].day <= meter.installed_on:
                return _read(registers[0], registers[0].day)
            # Supply that starts the next day can still open on that day's reading.
            if not self.occupancy.starts_on(meter.installed_on + DAY):
                raise meter.obstacle("no_first_reading", day=meter.installed_on)
        if meter.removed_on and day >= meter.removed_on:
            if not registers or registers[-1].day != meter.removed_on:
                raise meter.obstacle("no_final_reading", day=meter.removed_on)
            return _read(registers[-1], meter.removed_on)
        return None

    def _working_around(self, day: date) -> Period:
        repaired = (span.last for span in self.broken if span.first <= day)
        breaks = (span.first for span in self.broken if span.first > day)
        return Period(max(repaired, default=date.min), min(breaks, default=date.max))

    def _could_be_delivered(self, before: Register, after: Register) -> bool:
        assert before.reading and after.reading
        if check_rollover(self.meter, before, after):
            raise falling(self.meter, before.reading, after.reading)
        limit = self.occupancy.deliverable_gj(Period(before.day + DAY, after.day))
        return self.meter.unit == "m3" or not limit or after.value - before.value <= limit

    def _between(self, before: Register, after: Register, day: date) -> Edge:
        supplied = self.occupancy.supplied_days
        part = supplied(Period(before.day + DAY, day))
        # The next customer opens on a reading of its first day, so none of this heat is its own.
        opens_next = self.occupancy.starts_on(after.day) and not supplied(
            Period(day + DAY, after.day - DAY)
        )
        whole = part if opens_next else supplied(Period(before.day + DAY, after.day))
        doubt = note(
            "edge_interpolated", meter=self.meter.serial, day=day, first=before.day, last=after.day
        )
        return Edge(interpolated(before, after, day, part, whole or 1), before, after, doubt)

    def _nearest(
        self, usable: Sequence[Register], before: Register | None, after: Register | None, day: date
    ) -> Register | None:
        def is_contradicted(estimate: Register) -> bool:
            return bool(before and estimate.value < before.value) or bool(
                after and estimate.value > after.value
            )

        near = [
            each
            for each in usable
            if abs((each.day - day).days) <= self.tolerance
            and not (each.is_estimate and is_contradicted(each))
        ]
        return min(
            near, key=lambda each: (abs(each.day - day), each.is_estimate, each.day), default=None
        )


def _read(register: Register, day: date) -> Edge:
    return Edge(register._replace(day=day), register, register)
