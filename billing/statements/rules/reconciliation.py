"""Sets what a point's meters measured against what its documents billed. It computes no bill."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.rules.facts import Point
from billing.rules.outages import Outage
from billing.rules.outages import estimate as outage_estimate
from billing.rules.readings import Meter
from billing.rules.shapes import VARIABLE
from billing.statements.rules.balances import Difference, MeterBalance
from billing.statements.rules.billed import (
    BilledSlice,
    Estimate,
    deductions_in,
    estimates_in,
    shared_estimates,
    shares_in,
    with_capacity,
)
from billing.statements.rules.capacity import CapacityDays, capacity_days
from billing.statements.rules.deducted import Deducted, deducted_from
from billing.statements.rules.measured import Stretch, stretches_of
from common.amounts import ZERO
from common.notes import Note, note
from common.periods import Period

HEAT, WATER = "GJ", "m3"
#: At a substation, all its buildings together.
_BUILDINGS = "buildings"


@dataclass(slots=True)
class Books:
    """All that is known of one point in the months reconciled."""

    point: Point
    #: From the latest document of each chain. A substation has those of its buildings.
    slices: list[BilledSlice] = field(default_factory=list)
    #: GJ on the lines of every issued document, reversals included, by customer.
    heat_on_lines: dict[int, Decimal] = field(default_factory=dict)
    #: From each number that its meters ever had to today's.
    serials: Mapping[str, str] = field(default_factory=dict)
    #: The days on which it is a substation's building.
    fed: list[Period] = field(default_factory=list)
    #: The days on which its `heat` meters are not what is billed: a building's if the substation's
    #: heat is shared, a substation's if its buildings have their own.
    heat_shared: list[Period] = field(default_factory=list)
    #: The days on which someone supplied through it pays for no carrier.
    free_carrier: list[Period] = field(default_factory=list)
    #: The customer, month and part of each draft or held statement of split charges.
    unissued: set[tuple[int, date, str]] = field(default_factory=set)


def reconcile_point(
    books: Books, window: Period, tolerance: int
) -> tuple[dict[int, MeterBalance], list[Difference]]:
    """The balances by the meter's id, and the differences."""
    tally, stretches = _Tally(books), []
    for meter in books.point.meters:
        cuts = books.free_carrier if meter.kind == "carrier" else books.heat_shared
        for stretch in stretches_of(books.point, meter, window, tolerance, cuts):
            tally.add_measured(meter, stretch)
            stretches.append((meter, stretch))
    for deducted in deducted_from(books.point, stretches, tolerance):
        tally.add_deducted(deducted)
    if books.point.occupancy.is_shared:
        tally.add_shared()
        days = {}
    else:
        tally.add_billed()
        slices = with_capacity(books.slices, books.unissued)
        days = capacity_days(books.point.occupancy.tenancies, slices, window)
    tally.settle(days.values())
    return {tally.ids[serial]: row for serial, row in tally.rows.items()}, [
        *tally.differences(days)
    ]


class _Tally:
    def __init__(self, books: Books) -> None:
        self.books, self.point = books, books.point
        self.rows: dict[str, MeterBalance] = {}
        self.ids = {meter.serial: meter.id for meter in books.point.meters}
        self.kinds = {meter.serial: meter.kind for meter in books.point.meters}
        #: Still to be billed, by payer and unit.
        self.owed: defaultdict[Hashable, dict[str, Decimal]] = defaultdict(
            lambda: {HEAT: ZERO, WATER: ZERO}
        )
        #: Billed under no meter that the point has today.
        self.unnamed = {HEAT: ZERO, WATER: ZERO}
        self.problems: dict[Hashable, Note] = {}
        self.unestimated: list[tuple[Hashable, str, Period]] = []

    def add_measured(self, meter: Meter, stretch: Stretch) -> None:
        row, quantity = self._row(meter.serial, _unit(meter.unit)), stretch.quantity
        payer = _BUILDINGS if self.point.occupancy.is_shared else stretch.who
        row.measured += quantity
        if stretch.who is None:
            row.vacancy += quantity
        elif self._is_only_a_basis(meter, stretch.period.first):
            row.shares += quantity
        elif meter.kind == "carrier" and _within(stretch.period.first, self.books.free_carrier):
            row.not_charged += quantity
        elif stretch.is_broken:
            row.outages += quantity
            self.unestimated.append((payer, meter.serial, stretch.period))
        else:
            self.owed[payer][row.unit] += quantity
            if stretch.problem:
                self.problems.setdefault(payer, stretch.problem)

    def add_deducted(self, deducted: Deducted) -> None:
        meter, stretch, quantity, problem = deducted
        row, first = self.rows[meter.serial], stretch.period.first
        is_free = meter.kind == "carrier" and _within(first, self.books.free_carrier)
        if stretch.who is None:
            row.deductions += quantity
            row.vacancy -= quantity
        elif not (is_free or self._is_only_a_basis(meter, first)):
            payer = _BUILDINGS if self.point.occupancy.is_shared else stretch.who
            row.deductions += quantity
            self.owed[payer][row.unit] -= quantity
            if problem:
                self.problems.setdefault(payer, problem)

    def add_billed(self) -> None:
        heat_in_copies: defaultdict[int, Decimal] = defaultdict(Decimal)
        for billed in self.books.slices:
            payer = billed.customer_id
            for use in billed.record["meters"]:
                if use["kind"] != "hot_water":
                    unit, quantity = _unit(use["unit"]), Decimal(use["quantity"])
                    self._bill(payer, self.books.serials.get(use["serial"]), unit, quantity)
                    heat_in_copies[payer] += quantity if unit == HEAT else 0
            if "notes" in billed.record:
                heat_in_copies[payer] += self._add_notes(billed)
        # The lines are what the customer pays for, so they have the last word.
        for payer, heat in self.books.heat_on_lines.items():
            self._bill(payer, None, HEAT, heat - heat_in_copies[payer])

    def add_shared(self) -> None:
        for billed in self.books.slices:
            for share in shares_in(billed):
                if share.unit == WATER and _within(share.period.first, self.books.free_carrier):
                    continue
                self._bill(_BUILDINGS, None, share.unit, share.quantity)
        for estimate in shared_estimates(self.books.slices, self.books.serials):
            # The shares hold it already.
            unit = self._add_estimate(_BUILDINGS, estimate)
            self._bill(_BUILDINGS, None, unit, -estimate.quantity)

    def settle(self, days: Iterable[CapacityDays]) -> None:
        for unit in (HEAT, WATER):
            rows = [
                row
                for serial, row in self.rows.items()
                if row.unit == unit and self.kinds[serial] != "hot_water"
            ]
            if rows:
                _spread(self.unnamed[unit], rows)
                owed = [each[unit] for each in self.owed.values()]
                too_little = sum((each for each in owed if each > 0), ZERO)
                rows[-1].misplaced = min(too_little, too_little - sum(owed, ZERO))
        days = list(days)
        for row in self.rows.values():
            row.capacity_days = sum(each.due for each in days)
            row.capacity_days_billed = sum(each.billed for each in days)
            row.capacity_days_wrong = len({day for each in days for day in each.wrong})

    def differences(self, days: Mapping[Hashable, CapacityDays]) -> Iterator[Difference]:
        outages = {payer: serial for payer, serial, _days in self.unestimated}
        for payer in dict.fromkeys([*days, *self.owed, *outages]):
            owed, capacity = self.owed[payer], days.get(payer) or CapacityDays()
            if not (owed[HEAT] or owed[WATER] or capacity.wrong or payer in outages):
                continue
            unbilled = None
            if capacity.changed_months:
                cause = note("terms_changed", months=_named(capacity.changed_months))
            elif months := capacity.unbilled_months or self._awaiting_heat(payer):
                cause, unbilled = note("not_billed", months=_named(months)), months[0]
            elif payer in outages:
                cause = note("outage_not_billed", meter=outages[payer])
            else:
                cause = self.problems.get(payer) or self._cause_in_readings(payer)
            customer = payer if isinstance(payer, int) else None
            missing_days = capacity.due - capacity.billed
            yield Difference(
                self.point.code, customer, owed[HEAT], owed[WATER], missing_days, cause, unbilled
            )

    def _awaiting_heat(self, payer: Hashable) -> list[date]:
        unissued = self.books.unissued
        return sorted(month for who, month, part in unissued if (who, part) == (payer, VARIABLE))

    def _add_notes(self, billed: BilledSlice) -> Decimal:
        """Returns the GJ that they account for."""
        heat = ZERO
        for estimate in estimates_in(billed, self.books.serials):
            if self.kinds[estimate.serial] != "hot_water":
                unit = self._add_estimate(billed.customer_id, estimate)
                heat += estimate.quantity if unit == HEAT else 0
        for unit, deducted in deductions_in(billed):
            self._bill(billed.customer_id, None, unit, -deducted)
            heat -= deducted if unit == HEAT else 0
        for share in shares_in(billed):
            heat += share.quantity if share.unit == HEAT else 0
            # Otherwise it is the substation's to account for.
            if not _within(share.period.first, self.books.fed):
                self._bill(billed.customer_id, None, share.unit, share.quantity)
        return heat

    def _add_estimate(self, payer: Hashable, estimate: Estimate) -> str:
        """Returns its unit. It explains itself only while the outage is still on record."""
        unit = WATER if self.kinds[estimate.serial] == "carrier" else HEAT
        self._bill(payer, estimate.serial, unit, estimate.quantity)
        outages = self.point.outages.get(estimate.serial, ())
        if outage := next(
            (o for o in outages if o.period.overlap(estimate.period) == estimate.period), None
        ):
            due = self._due_for(outage, estimate)
            if due != estimate.quantity:
                self.problems.setdefault(payer, note("outage_not_billed", meter=estimate.serial))
            self.rows[estimate.serial].outages -= due
            self.owed[payer][unit] += due
            self.unestimated = [
                (who, serial, rest)
                for who, serial, days in self.unestimated
                for rest in days.cut_along([estimate.period])
                if serial != estimate.serial or rest.first not in estimate.period
            ]
        return unit

    def _due_for(self, outage: Outage, billed: Estimate) -> Decimal:
        """An agreed figure is shared by days. The formula's result is taken as billed."""
        meters = (
            meter
            for meter in self.point.meters
            if meter.serial == billed.serial
            and meter.in_service.overlap(billed.period) == billed.period
        )
        if outage.agreed is None or (meter := next(meters, None)) is None:
            return billed.quantity
        return outage_estimate(outage, meter, billed.period, others=(), tolerance=0).quantity

    def _bill(self, payer: Hashable, serial: str | None, unit: str, quantity: Decimal) -> None:
        self.owed[payer][unit] -= quantity
        if serial is None:
            self.unnamed[unit] += quantity
        else:
            self._row(serial, unit).billed += quantity

    def _row(self, serial: str, unit: str) -> MeterBalance:
        if serial not in self.rows:
            self.rows[serial] = MeterBalance(serial, self.point.code, unit)
        return self.rows[serial]

    def _is_only_a_basis(self, meter: Meter, day: date) -> bool:
        if meter.kind in ("hot_water", "carrier"):
            return meter.kind == "hot_water"
        is_always_shared = self.point.occupancy.is_shared and meter.kind == "hot_water_heat"
        return not is_always_shared and _within(day, self.books.heat_shared)

    def _cause_in_readings(self, payer: Hashable) -> Note:
        if payer == _BUILDINGS:
            return note("shares_differ")
        today = {
            (meter.serial, reading.day.isoformat()): reading.value
            for meter in self.point.meters
            for reading in meter.readings
        }
        for billed in (each for each in self.books.slices if each.customer_id == payer):
            for use in billed.record["meters"]:
                serial = self.books.serials.get(use["serial"], use["serial"])
                for end in (use["opening"], use["closing"]):
                    if "shown" in end and today.get((serial, end["on"])) != Decimal(end["shown"]):
                        day = date.fromisoformat(end["on"])
                        return note("reading_changed", meter=serial, day=day)
        return note("edge_changed")


def _spread(unnamed: Decimal, rows: Sequence[MeterBalance]) -> None:
    """Credit each meter with its own heat, under whichever of the point's meters it was billed.

    An exchange that is learned late need not change a bill, and then no correction names the new
    meter.
    """
    if sum((row.unexplained for row in rows), ZERO) == unnamed:
        for row in rows:
            row.billed += row.unexplained
        return
    for row in rows:
        part = max(min(row.unexplained, unnamed), ZERO)
        unnamed, row.billed = unnamed - part, row.billed + part
    rows[-1].billed += unnamed


def _unit(own: str) -> str:
    return WATER if own == WATER else HEAT


def _within(day: date, spans: Iterable[Period]) -> bool:
    return any(day in span for span in spans)


def _named(months: Iterable[date]) -> str:
    return ", ".join(f"{month:%Y-%m}" for month in months)
