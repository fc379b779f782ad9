"""What the meters behind a point measured, for reconciling."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.rules.facts import Point
from billing.rules.metering import Calendar, Gauge
from billing.rules.readings import Meter
from billing.statements.rules.measured import Stretch
from common.amounts import ZERO
from common.notes import Note
from common.periods import Period


class Deducted(NamedTuple):
    #: The point's own meter, and the stretch of it in which the days lie.
    meter: Meter
    stretch: Stretch
    quantity: Decimal
    #: Why the quantity is not known.
    problem: Note | None


def deducted_from(
    point: Point, stretches: Sequence[tuple[Meter, Stretch]], tolerance: int
) -> Iterator[Deducted]:
    """A day on which the point has two meters, as at an exchange, is deducted once."""
    for deduction in point.deductions:
        covered: list[Period] = []
        for meter, stretch in (each for each in stretches if each[0].kind == deduction.kind):
            for days in _by_month(stretch.period, covered):
                gauge = Gauge(Calendar(Period.month_of(days.first), tolerance))
                behind = gauge.behind(deduction, days)
                quantity = behind.quantity if behind else ZERO
                yield Deducted(meter, stretch, quantity, next(iter(gauge.problems), None))
            covered.append(stretch.period)


def _by_month(period: Period, without: Sequence[Period]) -> list[Period]:
    pieces = period.cut_along([*period.months(), *without])
    return [days for days in pieces if not any(days.first in span for span in without)]
