"""What issued documents say of a point, read from their own copies."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.rules.content import Slice
from billing.rules.shapes import ALL, FIXED, VARIABLE
from common.notes import Note
from common.periods import Period

#: The unit of each note that tells of a share.
_SHARED = {"shared_heat": "GJ", "shared_hot_water": "GJ", "shared_carrier": "m3"}


class BilledSlice(NamedTuple):
    customer_id: int
    period: Period
    record: Slice
    #: That of the charges which its document has.
    part: str = ALL

    @classmethod
    def of(cls, customer_id: int, record: Slice, part: str = ALL) -> "BilledSlice":
        days = Period(date.fromisoformat(record["first"]), date.fromisoformat(record["last"]))
        return cls(customer_id, days, record, part)


def with_capacity(
    slices: Sequence[BilledSlice], unissued: Container[tuple[int, date, str]]
) -> list[BilledSlice]:
    """Each once. Variable charges stand in for fixed ones that came to nothing, so are not due."""
    fixed = {
        (each.customer_id, each.period.first.replace(day=1))
        for each in slices
        if each.part == FIXED
    }

    def stands_in(customer: int, month: date) -> bool:
        return (customer, month) not in fixed and (customer, month, FIXED) not in unissued

    return [
        each
        for each in slices
        if each.part != VARIABLE or stands_in(each.customer_id, each.period.first.replace(day=1))
    ]


class Estimate(NamedTuple):
    """What was billed for some days of an outage."""

    serial: str
    period: Period
    quantity: Decimal


class Share(NamedTuple):
    unit: str
    period: Period
    quantity: Decimal


def shares_in(billed: BilledSlice) -> Iterator[Share]:
    for stored in billed.record.get("notes", ()):
        if unit := _SHARED.get(stored["code"]):
            share = Note.from_json(stored)
            yield Share(unit, Period(share["first"], share["last"]), share["part"])


def deductions_in(billed: BilledSlice) -> Iterator[tuple[str, Decimal]]:
    """Each unit and quantity that was taken off the point's own meters, not a substation's."""
    for stored in billed.record.get("notes", ()):
        if stored["code"] == "after_deductions":
            sums = Note.from_json(stored)
            if sums["point"] == billed.record["point"]:
                yield "GJ" if sums["unit"] == "GJ" else "m3", sums["deducted"]


def estimates_in(billed: BilledSlice, serials: Mapping[str, str]) -> Iterator[Estimate]:
    """Those of the point's own meters. `serials` lead from any number they had to today's."""
    for stored in billed.record.get("notes", ()):
        if estimate := _estimate(Note.from_json(stored), billed.period, serials):
            yield estimate


def shared_estimates(slices: Iterable[BilledSlice], serials: Mapping[str, str]) -> set[Estimate]:
    """Those of a substation's meters. Each building has them, just before the share they led to."""
    found = set()
    for billed in slices:
        days = billed.period
        for working in map(Note.from_json, reversed(billed.record.get("notes", []))):
            if working.code in _SHARED:
                days = Period(working["first"], working["last"])
            elif estimate := _estimate(working, days, serials):
                found.add(estimate)
    return found


def _estimate(working: Note, days: Period, serials: Mapping[str, str]) -> Estimate | None:
    if working.code not in ("outage", "outage_part") or working["meter"] not in serials:
        return None
    outage = working["outage"] if working.code == "outage_part" else working
    quantity = working["part"] if working.code == "outage_part" else outage["working"]["total"]
    broken = Period(outage["first"], outage["last"])
    return Estimate(serials[working["meter"]], broken.overlap(days) or broken, quantity)
