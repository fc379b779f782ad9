"""The geometry of two SVG charts. Templates draw them, so the browser needs no library."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from common.periods import Period

WIDTH = 960
TICKS = 6


@dataclass(frozen=True)
class Scale:
    """Maps values from zero to a round number above the largest onto a span of pixels."""

    largest: Decimal
    start: int
    end: int

    @property
    def ticks(self) -> list[tuple[Decimal, int]]:
        return [(self._step * n, self.at(self._step * n)) for n in range(self._steps + 1)]

    def at(self, value: Decimal) -> int:
        return self.start + int((self.end - self.start) * value / (self._step * self._steps))

    @cached_property
    def _step(self) -> Decimal:
        rough = max(self.largest, Decimal(1)) / TICKS
        power = Decimal(10) ** rough.adjusted()
        return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)

    @property
    def _steps(self) -> int:
        return int(self.largest // self._step) + 1


def dot_chart(rows: Mapping[str, Sequence[tuple[str, Decimal]]]) -> dict[str, Any] | None:
    """A line of dots for each name, the cheapest line first."""
    if not rows:
        return None
    line_height = 30
    scale = Scale(max(value for dots in rows.values() for _, value in dots), 150, WIDTH - 20)
    lines = []
    for index, name in enumerate(sorted(rows, key=lambda key: min(dot[1] for dot in rows[key]))):
        dots = sorted((scale.at(value), label, value) for label, value in rows[name])
        y = line_height * index + line_height // 2
        lines.append({"name": name, "y": y, "dots": dots, "from": dots[0][0], "to": dots[-1][0]})
    floor = line_height * len(rows)
    return {"width": WIDTH, "height": floor + 24, "floor": floor, "scale": scale, "lines": lines}


def step_chart(steps: Sequence[tuple[Period, Decimal | None]]) -> dict[str, Any] | None:
    """A level for each period. One with no value is drawn as a gap."""
    values = [value for _, value in steps if value is not None]
    if not values:
        return None
    left, right, floor = 70, WIDTH - 20, 230
    scale = Scale(max(values), floor, 20)
    whole = Period(steps[0][0].first, steps[-1][0].last)

    def x_of(days: int) -> int:
        return left + (right - left) * days // whole.days

    levels = []
    for period, value in steps:
        start = (period.first - whole.first).days
        x, end = x_of(start), x_of(start + period.days)
        y = scale.end if value is None else scale.at(value)
        levels.append(
            {"period": period, "value": value, "x": x, "end": end, "y": y}
            | {"width": end - x, "height": floor - y, "middle": (x + end) // 2}
        )
    months = [month.first for month in whole.months() if month.first >= whole.first]
    marked = months[:: math.ceil(len(months) / 10) or 1]
    return {
        "width": WIDTH,
        "height": floor + 26,
        "floor": floor,
        "left": left,
        "right": right,
        "scale": scale,
        "levels": levels,
        "months": [(month, x_of((month - whole.first).days)) for month in marked],
    }
