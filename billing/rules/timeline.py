"""Inside a stay, month ends and cuts only divide the heat between its edges."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from billing.rules.edges import Edge, Edges
from billing.rules.readings import (
    Meter,
    Reading,
    Register,
    Use,
    check_rollover,
    falling,
    interpolated,
    registers_of,
    remoteness,
)
from billing.rules.stays import ALWAYS, Occupancy
from common.amounts import THOUSANDTH, round_half_up
from common.notes import Note, Obstacle
from common.periods import DAY, Period, month_end

#: No reading closes a month from farther away, whatever the company's tolerance once was.
REACH = 13 * DAY

_ONE_CUSTOMER = Occupancy()


class _Mark(NamedTuple):
    """A register on the day on which it counts as taken."""

    register: Register
    #: The reading by which it is checked against its neighbours.
    witness: Register
    doubt: Note | None = None

    def moved_to(self, day: date) -> "_Mark":
        return _Mark(self.register._replace(day=day), self.witness, self.doubt)


class _Found(NamedTuple):
    register: Register
    #: The positions of the marks that it rests on.
    first: int
    last: int


@lru_cache(maxsize=1024)
def _nearest_month_end(day: date) -> date:
    return min(month_end(day), day.replace(day=1) - DAY, key=lambda end: abs(end - day))


class Timeline:
    """One meter's registers around one month, within one stay.

    A reading that closes a month is moved to that month's last day. One taken on a `handover` day,
    where an outage or a share starts or ends, also keeps its own day.
    """

    def __init__(
        self,
        meter: Meter,
        month: Period,
        tolerance: int,
        handovers: Collection[date] = (),
        *,
        stay: Period = ALWAYS,
        occupancy: Occupancy = _ONE_CUSTOMER,
        broken: Sequence[Period] = (),
    ) -> None:
        self.meter = meter
        self.month = month
        self.tolerance = tolerance
        #: For each end of the month that a slice needed, the day of the reading that closed it.
        self.closings_used: dict[date, date] = {}
        self._handovers, self._occupancy, self._broken = handovers, occupancy, broken
        #: The days at whose ends the stay's edges are.
        self._opens = max(max(stay.first, date.min + DAY) - DAY, meter.in_service.first)
        self._closes = min(stay.last, meter.in_service.last)

        registers = self._registers = registers_of(meter)
        edges = Edges(meter, registers, occupancy, tolerance, broken)
        self._start, self._end = self._settle(edges, self._opens), self._settle(edges, self._closes)
        inside = [_Mark(each, each) for each in registers if self._opens < each.day < self._closes]
        opening, closing = self._edge_marks()
        self._closings = self._find_closings([*opening, *inside, *closing])
        self._marks = self._place(opening, inside, closing)
        self._days = [mark.register.day for mark in self._marks]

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
        opening, closing = ends
        marks = self._marks[opening.first : closing.last + 1]
        for before, after in pairwise(marks):
            self._check_step(before, after)
        doubts = tuple(dict.fromkeys(mark.doubt for mark in marks if mark.doubt))
        return Use(self.meter, *self._shown(opening.register, closing.register), period, doubts)

    def register_on(self, day: date) -> Register:
        """At the end of a day of the month or of its eve, with every rollover on record."""
        return self._at(day).register

    def _settle(self, edges: Edges, day: date) -> Edge | Obstacle | None:
        """`None` for an edge too far away to matter to this month."""
        if not self.month.first - DAY - REACH <= day <= self.month.last + REACH:
            return None
        try:
            return edges.at(day)
        except Obstacle as obstacle:
            return obstacle

    def _edge_marks(self) -> tuple[list[_Mark], list[_Mark]]:
        start, end = self._start, self._end
        return (
            [_Mark(start.register, start.before, start.doubt)] if isinstance(start, Edge) else [],
            [_Mark(end.register, end.after, end.doubt)] if isinstance(end, Edge) else [],
        )

    def _find_closings(self, marks: Sequence[_Mark]) -> dict[date, _Mark]:
        """Only a month's end strictly inside the stay has one; any other is an edge."""
        around: dict[date, list[_Mark]] = {}
        for mark in marks:
            end = _nearest_month_end(mark.register.day)
            if self._opens < end < self._closes and not self._is_cut_off(mark.register.day, end):
                around.setdefault(end, []).append(mark)
        return {
            end: closing for end, near in around.items() if (closing := self._closing(end, near))
        }

    def _closing(self, end: date, near: Sequence[_Mark]) -> _Mark | None:
        if any(end in (span.first - DAY, span.last) for span in self._broken):
            # No month takes up what is left out here, so a pin gives way, as it does at an edge.
            for mark in near:
                if end <= mark.register.day <= end + DAY and not mark.register.is_estimate:
                    return mark
        if pinned_day := self.meter.pins.get(end):
            for mark in near:
                reading = mark.register.reading
                if pinned_day in (mark.register.day, reading and reading.day):
                    return mark
        return min(
            (mark for mark in near if abs((mark.register.day - end).days) <= self.tolerance),
            key=lambda mark: (mark.register.is_estimate, remoteness(mark.register.day, end)),
            default=None,
        )

    def _is_cut_off(self, day: date, end: date) -> bool:
        """Whether the meter broke or was repaired between that day and the month's end."""
        return any(
            day < span.first - DAY < end
            or day < span.last < end
            or end + DAY < span.first < day
            or end < span.last < day
            for span in self._broken
        )

    def _place(
        self, opening: Sequence[_Mark], inside: Sequence[_Mark], closing: Sequence[_Mark]
    ) -> list[_Mark]:
        serving = [mark.register.reading for mark in (*opening, *closing)]
        placed = [
            mark.moved_to(end) if mark.register.day != end else mark
            for end, mark in self._closings.items()
        ]
        placed += [
            mark
            for mark in inside
            if mark.register.reading not in serving and self._keeps_its_day(mark)
        ]
        placed.sort(key=lambda mark: mark.register.day)
        return [*opening, *placed, *closing]

    def _keeps_its_day(self, mark: _Mark) -> bool:
        day = mark.register.day
        end = _nearest_month_end(day)
        closing = self._closings.get(end)
        if closing is None:
            return True
        closed_on = closing.register.day
        if mark is closing:
            return day != end and day in self._handovers
        if remoteness(day, end) > remoteness(closed_on, end):
            return True
        # It came after the month's end was pinned to a farther reading, and must change nothing.
        if min(closed_on, end) <= day <= max(closed_on, end):
            return False
        return day in self._handovers or self._occupancy.changes_on(day)

    def _at(self, day: date) -> _Found:
        if day <= self._opens:
            return self._edge(self._start, 0, day)
        if day >= self._closes:
            return self._edge(self._end, len(self._marks) - 1, day)
        if not self.month.first <= day < self.month.last:
            if day not in self._closings:
                raise self.meter.obstacle("no_closing_reading", day=day, tolerance=self.tolerance)
            self.closings_used[day] = self._closings[day].register.day

        after = bisect_left(self._days, day)
        if after < len(self._days) and self._days[after] <= day + DAY:
            return _Found(self._marks[after].register, after, after)
        if after in (0, len(self._days)):
            raise self.meter.obstacle("no_reading_at_cut", day=day)
        low, high = self._marks[after - 1].register, self._marks[after].register
        between = interpolated(low, high, day, (day - low.day).days, (high.day - low.day).days)
        return _Found(between, after - 1, after)

    def _edge(self, edge: Edge | Obstacle | None, position: int, day: date) -> _Found:
        if isinstance(edge, Obstacle):
            raise edge
        assert edge, "the day lies outside the month or the stay"
        reading, span = edge.register.reading, self.meter.in_service
        if reading and span.first < day < span.last and day == month_end(day):
            # It holds the month's end, should the supply turn out to have gone on.
            self.closings_used[day] = reading.day
        return _Found(edge.register, position, position)

    def _shown(self, opening: Register, closing: Register) -> tuple[Register, Register]:
        """A document counts rollovers from the month's opening."""
        first = max(bisect_left(self._days, self.month.first) - 1, 0)
        past = min(self._marks[first].register.rollovers, opening.rollovers, closing.rollovers)
        if not past:
            return opening, closing

        def lowered(register: Register) -> Register:
            value = round_half_up(register.value - past * self.meter.turn, THOUSANDTH)
            return register._replace(value=value, rollovers=register.rollovers - past)

        return lowered(opening), lowered(closing)

    def _check_step(self, before: _Mark, after: _Mark) -> None:
        earlier, later = before.witness, after.witness
        assert later.reading
        if check_rollover(self.meter, earlier, later) and (floor := self._undercut(before, after)):
            raise falling(self.meter, floor, later.reading)

    def _undercut(self, before: _Mark, after: _Mark) -> Reading | None:
        """The reading that a fallen register contradicts. A wrong estimate contradicts none."""
        is_issued_estimate = after.witness.is_estimate and after.register.day in self.meter.pins
        if is_issued_estimate and before.register.day in self.month:
            # A late reading overtook an issued estimate, which the next month settles.
            return None
        if not before.witness.is_estimate:
            return before.witness.reading
        # The estimate's excess is given back, but never more than was estimated.
        real = [
            each
            for each in self._registers
            if each.day < before.witness.day and not each.is_estimate
        ]
        return real[-1].reading if real and after.witness.value < real[-1].value else None
