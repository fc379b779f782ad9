"""Heat taken while a meter was broken (§ 37), and a register estimated for a missing reading."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.rules.readings import UNIT_FACTORS, Meter, Reading
from billing.rules.timeline import Timeline
from common.amounts import THOUSANDTH, ZERO, round_half_up
from common.formatting import trimmed
from common.notes import Note, Obstacle, note
from common.periods import DAY, Period

INDOOR_NORM = Decimal(20)
#: A missing reading is estimated from the use over at least this long, if the meter has it.
REFERENCE_DAYS = 20
#: With less between indoors and outdoors, the weather says little about the use.
HEATING_DEGREES = 5


@dataclass(frozen=True, slots=True)
class Temperatures:
    """Mean outdoor temperatures, each of a day or of a longer period."""

    means: Sequence[tuple[Period, Decimal]] = ()

    def mean(self, period: Period) -> Decimal:
        """Rounded to 0.01 °C, so that the figure printed is the figure used."""
        known = [(part, mean) for span, mean in self.means if (part := span.overlap(period))]
        if sum(part.days for part, _mean in known) < period.days:
            day = next(day for day in period if not any(day in part for part, _mean in known))
            raise Obstacle(note("no_temperature", day=day))
        return round_half_up(sum((mean * part.days for part, mean in known), ZERO) / period.days)


@dataclass(frozen=True, slots=True)
class Outage:
    period: Period
    temperatures: Temperatures = Temperatures()
    #: The use in the month before, where the meter's own readings are not to give it.
    previous: Decimal | None = None
    #: The part of that use that does not depend on the weather.
    water_gj: Decimal = ZERO
    indoor: Decimal = INDOOR_NORM
    #: These two stand in for the table's means.
    outdoor: Decimal | None = None
    previous_outdoor: Decimal | None = None
    #: For the whole outage, in place of the formula.
    agreed: Decimal | None = None
    reason: str = ""
    id: int = 0

    @property
    def month_before(self) -> Period:
        return Period.month_of(self.period.first.replace(day=1) - DAY)


class Estimate(NamedTuple):
    quantity: Decimal
    working: Note


def estimate(
    outage: Outage, meter: Meter, days: Period, *, others: Sequence[Outage], tolerance: int
) -> Estimate:
    """For some days of the outage within one month. However they are cut, the parts add up."""
    facts = {"meter": meter.serial, "unit": "m³" if meter.unit == "m3" else "GJ"}
    served = outage.period.overlap(meter.in_service) or days
    if outage.agreed is not None:
        whole, total = served, outage.agreed
        working = note("outage_agreed", total=total.normalize(), reason=outage.reason, **facts)
    else:
        whole = served.overlap(Period.month_of(days.first)) or days
        total, formula = _by_formula(
            outage, meter, whole, _previous(outage, meter, others, tolerance)
        )
        working = note("outage_formula", total=total, formula=formula, **facts)

    def up_to(day: date) -> Decimal:
        return round_half_up(total * Period(whole.first, day).days / whole.days, THOUSANDTH)

    quantity = up_to(days.last) - up_to(days.first - DAY)
    working = note("outage", first=whole.first, last=whole.last, working=working, **facts)
    if days != whole:
        working = note("outage_part", outage=working, days=days.days, part=quantity, **facts)
    return Estimate(quantity, working)


def _previous(outage: Outage, meter: Meter, others: Sequence[Outage], tolerance: int) -> Decimal:
    if outage.previous is not None:
        return outage.previous
    month = outage.month_before
    unknown = Obstacle(note("no_use_before_outage", meter=meter.serial, row=outage.id))
    # A first reading may date from the first day itself.
    if meter.in_service.first > month.first or any(month.overlap(each.period) for each in others):
        raise unknown
    try:
        return Timeline(meter, month, tolerance).use(month).quantity
    except Obstacle:
        raise unknown from None


def _by_formula(
    outage: Outage, meter: Meter, broken: Period, previous: Decimal
) -> tuple[Decimal, Note]:
    before = outage.month_before
    days = {"hb": broken.days, "ho": before.days}
    heating = previous - outage.water_gj if meter.kind == "heat" else ZERO
    if heating < 0:
        raise Obstacle(note("outage_water_above_use", meter=meter.serial, row=outage.id))
    if not heating:
        total = previous * broken.days / before.days
        formula = note("outage_by_days", use=previous.normalize(), **days)
        return round_half_up(total, THOUSANDTH), formula
    table, indoor = outage.temperatures, outage.indoor
    during = table.mean(broken) if outage.outdoor is None else outage.outdoor
    earlier = table.mean(before) if outage.previous_outdoor is None else outage.previous_outdoor
    if earlier >= indoor:
        raise Obstacle(note("outage_after_warm_month", meter=meter.serial, row=outage.id))
    during = min(during, indoor)
    # One division, so that an exact half is not lost to an endless fraction.
    top = (heating * (indoor - during) + outage.water_gj * (indoor - earlier)) * broken.days
    formula = note(
        "outage_by_weather",
        heating=heating.normalize(),
        water=outage.water_gj.normalize(),
        during=_difference(indoor, during),
        before=_difference(indoor, earlier),
        **days,
    )
    return round_half_up(top / ((indoor - earlier) * before.days), THOUSANDTH), formula


def _difference(indoor: Decimal, outdoor: Decimal) -> str:
    subtracted = f"(−{trimmed(-outdoor)})" if outdoor < 0 else trimmed(outdoor)
    return f"({trimmed(indoor)} − {subtracted})"


def estimated_register(meter: Meter, day: date, temperatures: Temperatures) -> Decimal | None:
    """What the meter probably showed on a day, in its own unit. `None` with too few readings."""
    real = [reading for reading in meter.readings if not reading.estimated]
    earlier = [reading for reading in real if reading.day < day]
    later = next((reading for reading in real if reading.day > day), None)
    if not earlier or not (later or len(earlier) > 1):
        return None
    last = earlier[-1]
    if later:
        start, end = last, later
    else:
        distant = [each for each in earlier if (last.day - each.day).days >= REFERENCE_DAYS]
        start, end = (distant[-1] if distant else earlier[0]), last
    rise = _rise(meter, start, end)
    if rise < 0:
        return None
    wanted, known = Period(last.day + DAY, day), Period(start.day + DAY, end.day)
    value = last.value + rise * _demand_ratio(meter, wanted, known, temperatures)
    step = THOUSANDTH if UNIT_FACTORS[meter.unit] >= 1 else Decimal(1)
    # An estimate never rolls over: the real reading that does so carries the mark.
    highest = 10**meter.digits - step if meter.digits else value
    # With nothing newer to go by, one estimate does not take back another.
    lowest = last.value
    if not later:
        lowest = max(each.value for each in meter.readings if last.day <= each.day < day)
    return round_half_up(max(lowest, min(value, highest)), step)


def _rise(meter: Meter, start: Reading, end: Reading) -> Decimal:
    turns = sum(each.rollover for each in meter.readings if start.day < each.day <= end.day)
    return end.value - start.value + turns * (10**meter.digits if meter.digits else 0)


def _demand_ratio(meter: Meter, wanted: Period, known: Period, table: Temperatures) -> Decimal:
    """By degree days where both periods are known to be cold; otherwise by days."""
    by_days = Decimal(wanted.days) / known.days
    if meter.kind != "heat":
        return by_days
    try:
        now, then = (INDOOR_NORM - table.mean(period) for period in (wanted, known))
    except Obstacle:
        return by_days
    return by_days * now / then if min(now, then) >= HEATING_DEGREES else by_days
