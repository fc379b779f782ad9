"""What a meter measured over many months: its last register less its first, stay by stay."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from billing.rules.facts import Point
from billing.rules.metering import timeline_of
from billing.rules.readings import Meter
from billing.rules.stays import Stay
from billing.rules.timeline import REACH
from common.amounts import ZERO
from common.notes import Note, Obstacle
from common.periods import DAY, Period


class Stretch(NamedTuple):
    period: Period
    #: `None` between two customers' stays.
    who: Hashable
    quantity: Decimal
    is_broken: bool
    #: Why the quantity covers only some of the days.
    problem: Note | None


def stretches_of(
    point: Point, meter: Meter, window: Period, tolerance: int, cuts: Sequence[Period] = ()
) -> Iterator[Stretch]:
    """The meter's supplied days in the window and the gaps between them, cut along `cuts` too."""
    broken = [each.period for each in point.outages.get(meter.serial, ())]
    for stay in _with_gaps(point.occupancy.stays(meter), window):
        days = stay.period.overlap(window)
        if not (days := days and days.overlap(meter.in_service)):
            continue
        registers = _Registers(point, meter, stay.period, tolerance)
        for piece in days.cut_along([*broken, *cuts]) if broken or cuts else [days]:
            quantity, problem = registers.rise(piece)
            is_broken = any(piece.first in span for span in broken)
            yield Stretch(piece, stay.who, quantity, is_broken, None if is_broken else problem)


def _with_gaps(stays: Iterable[Stay], window: Period) -> list[Stay]:
    inside = [stay for stay in stays if stay.period.overlap(window)]
    return inside + [
        Stay(Period(earlier.period.last + DAY, later.period.first - DAY), None)
        for earlier, later in pairwise(inside)
        if earlier.period.last + DAY < later.period.first
    ]


class _Registers:
    def __init__(self, point: Point, meter: Meter, stay: Period, tolerance: int) -> None:
        self._point, self._meter, self._stay = point, meter, stay
        self._tolerance = tolerance
        self._problem: Note | None = None

    def rise(self, days: Period) -> tuple[Decimal, Note | None]:
        """Where an end has no register, from or to the nearest month's end that has one."""
        self._problem = None
        first, last = days.first, days.last
        while (opening := self._on(first - DAY, Period.month_of(first))) is None:
            if (first := Period.month_of(first).last + DAY) > last:
                return ZERO, self._problem
        while (closing := self._on(last, Period.month_of(last))) is None:
            if (last := last.replace(day=1) - DAY) < first:
                return ZERO, self._problem
        return closing - opening, self._problem

    def _on(self, day: date, month: Period) -> Decimal | None:
        timeline = timeline_of(self._point, self._around(month), self._stay, month, self._tolerance)
        try:
            return timeline.register_on(day).value
        except Obstacle as obstacle:
            self._problem = self._problem or obstacle.notes[0]
            return None

    def _around(self, month: Period) -> Meter:
        """For speed: of plain readings, only those near the month and the next two count."""
        readings = self._meter.readings
        if self._point.outages or any(each.rollover or each.estimated for each in readings):
            return self._meter
        days = [each.day for each in readings]
        first = bisect_left(days, month.first - DAY - REACH)
        last = bisect_right(days, month.last + REACH)
        return replace(self._meter, readings=readings[max(first - 1, 0) : last + 1])
