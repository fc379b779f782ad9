"""What a point's meters give for some days of a month, measured or estimated."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.rules.facts import Deduction, Month, Point
from billing.rules.outages import Outage, estimate
from billing.rules.readings import Meter, Use, first_gap
from billing.rules.timeline import Timeline
from common.amounts import ZERO
from common.notes import Fact, Note, Obstacle, note
from common.periods import DAY, Period

HEAT = ("heat", "hot_water_heat")
HOT_WATER_HEAT = ("hot_water_heat",)
HOT_WATER = ("hot_water",)
CARRIER = ("carrier",)

#: For a meter's id and a month's last day, the day of the reading that closed the month.
Pins = dict[tuple[int, date], date]


@dataclass(slots=True)
class Measure:
    quantity: Decimal = ZERO
    estimated: bool = False
    uses: list[Use] = field(default_factory=list)
    #: The working of what was not simply read off a meter.
    notes: list[Note] = field(default_factory=list)

    def add(self, other: "Measure") -> None:
        self.quantity += other.quantity
        self.estimated |= other.estimated
        self.uses += other.uses
        self.notes += other.notes


class Calendar(NamedTuple):
    """As much of a month as measuring needs."""

    period: Period
    reading_tolerance: int


class Gauge:
    """Measures within one month. It gathers every problem, so that staff see all at once."""

    def __init__(self, month: Month | Calendar) -> None:
        self.month = month
        self.problems: dict[Note, None] = {}
        #: The edges that were settled without a reading of their own.
        self.doubts: dict[Note, None] = {}
        self._timelines: dict[tuple[str, str, date | None, Period], Timeline] = {}

    def measure(self, point: Point, kinds: Collection[str], period: Period) -> Measure:
        """Less what the meters behind them measured."""
        measure, is_known = Measure(), True
        for meter in point.meters:
            if meter.kind in kinds and meter.in_service.overlap(period):
                is_known &= self._add_meter(measure, point, meter, period)
        if point.deductions:
            behind = [each for each in point.deductions if each.kind in kinds]
            self._deduct(measure, point, behind, period, is_known=is_known)
        return measure

    def behind(self, deduction: Deduction, days: Period) -> Measure | None:
        """What a deducted meter measured, whoever was supplied through it. `None` if unknown."""
        point, meter = deduction.point, deduction.meter
        measure, is_known = Measure(), True
        for span in point.occupancy.stays_and_gaps(meter):
            if (piece := span.overlap(days)) and meter.in_service.overlap(piece):
                is_known &= self._add_meter(measure, point, meter, piece)
        return measure if is_known else None

    def require_heat_meter(self, point: Point, period: Period) -> None:
        if gap := first_gap([meter for meter in point.meters if meter.kind in HEAT], period):
            self.hold(point, [gap])

    def hold(self, point: Point, problems: Iterable[Note]) -> None:
        for problem in problems:
            self.problems[note("at_point", point=point.code, row=point.id, problem=problem)] = None

    @property
    def pins(self) -> Pins:
        return {
            (timeline.meter.id, end): day
            for timeline in self._timelines.values()
            for end, day in timeline.closings_used.items()
        }

    def _add_meter(self, measure: Measure, point: Point, meter: Meter, period: Period) -> bool:
        """Returns whether all of it is known."""
        outages, is_known = point.outages.get(meter.serial, ()), True
        for piece in period.cut_along(each.period for each in outages) if outages else [period]:
            try:
                self._add(measure, point, meter, piece, outages)
            except Obstacle as obstacle:
                self.hold(point, obstacle.notes)
                is_known = False
        return is_known

    def _deduct(
        self,
        measure: Measure,
        point: Point,
        deductions: Sequence[Deduction],
        period: Period,
        *,
        is_known: bool,
    ) -> None:
        whole, taken = measure.quantity, []
        for deduction in deductions:
            meter = deduction.meter
            if not (days := _days_in_front(point, deduction, period)):
                continue
            if deduction.is_ambiguous:
                self.hold(point, [note("deduction_ambiguous", meter=meter.serial, row=meter.id)])
            if (behind := self.behind(deduction, days)) is None:
                is_known = False
                continue
            measure.quantity -= behind.quantity
            measure.estimated |= behind.estimated
            measure.notes.append(_deducted(deduction, behind))
            taken.append(meter)
        if not (taken and is_known):
            return
        sums: dict[str, Fact] = {
            "whole": whole,
            "deducted": whole - measure.quantity,
            "unit": _unit_of(taken[0]),
        }
        measure.notes.append(
            note("after_deductions", point=point.code, left=measure.quantity, **sums)
        )
        if measure.quantity < 0:
            meters = ", ".join(meter.serial for meter in taken)
            problem = note(
                "deduction_too_large", meters=meters, first=period.first, last=period.last, **sums
            )
            self.hold(point, [problem])

    def _add(
        self, measure: Measure, point: Point, meter: Meter, days: Period, outages: Sequence[Outage]
    ) -> None:
        if outages and not meter.in_service.overlap(days):
            return
        if outage := next((each for each in outages if days.first in each.period), None):
            others = [each for each in outages if each is not outage]
            quantity, working = estimate(
                outage,
                meter,
                days.overlap(meter.in_service) or days,
                others=others,
                tolerance=self.month.reading_tolerance,
            )
            measure.add(Measure(quantity, estimated=True, notes=[working]))
            return
        use = self._timeline(point, meter, days).use(days)
        for doubt in use.doubts:
            self.doubts[note("at_point", point=point.code, row=point.id, problem=doubt)] = None
        for register in (use.opening, use.closing) if outages else ():
            # Interpolating there would lean on what the broken meter showed.
            if register.reading is None and register.day in _edges(outages):
                raise Obstacle(
                    note("no_reading_at_outage", row=meter.id, meter=meter.serial, day=register.day)
                )
        measure.quantity += use.quantity
        measure.estimated |= use.closing.is_estimate
        measure.uses.append(use)

    def _timeline(self, point: Point, meter: Meter, days: Period) -> Timeline:
        stays = (stay.period for stay in point.occupancy.stays(meter))
        stay = next((period for period in stays if days.first in period), None) or next(
            gap for gap in point.occupancy.stays_and_gaps(meter) if days.first in gap
        )
        key = point.code, meter.serial, meter.installed_on, stay
        if key not in self._timelines:
            self._timelines[key] = timeline_of(
                point, meter, stay, self.month.period, self.month.reading_tolerance
            )
        return self._timelines[key]


def _days_in_front(point: Point, deduction: Deduction, period: Period) -> Period | None:
    """Those on which the point has a meter of the kind, if the deducted one is in service too."""
    spans = [
        days
        for meter in point.meters
        if meter.kind == deduction.kind and (days := meter.in_service.overlap(period))
    ]
    if not spans:
        return None
    days = Period(min(span.first for span in spans), max(span.last for span in spans))
    return days if days.overlap(deduction.meter.in_service) else None


def _deducted(deduction: Deduction, behind: Measure) -> Note:
    facts: dict[str, Fact] = {
        "meter": deduction.meter.serial,
        "point": deduction.point.code,
        "quantity": behind.quantity,
        "unit": _unit_of(deduction.meter),
    }
    if behind.estimated or not behind.uses:
        return note("deducted_estimate", **facts)
    opening = behind.uses[0].opening
    return note("deducted", opening=opening.value, closing=opening.value + behind.quantity, **facts)


def _unit_of(meter: Meter) -> str:
    return "m³" if meter.unit == "m3" else "GJ"


def timeline_of(
    point: Point, meter: Meter, stay: Period, month: Period, tolerance: int
) -> Timeline:
    handovers, outages = point.handovers, point.outages.get(meter.serial, ())
    if outages:
        edges = [day for day in _edges(outages) if day in month]
        handovers = handovers.union(edges, (day + DAY for day in edges))
        meter = _without_broken_readings(meter, outages, month)
    return Timeline(
        meter,
        month,
        tolerance,
        handovers,
        stay=stay,
        occupancy=point.occupancy,
        broken=[each.period for each in outages],
    )


def _without_broken_readings(meter: Meter, outages: Sequence[Outage], month: Period) -> Meter:
    """What a broken meter showed must not open the days after its repair."""
    spans = [each.period for each in outages if each.period.first <= month.last]
    readings = [
        reading
        for reading in meter.readings
        if reading.day in meter.pins.values()
        or not any(span.first < reading.day < span.last for span in spans)
    ]
    return replace(meter, readings=readings)


def _edges(outages: Sequence[Outage]) -> list[date]:
    """The days at whose end the meter broke, or worked again."""
    return [day for each in outages for day in (each.period.first - DAY, each.period.last)]
