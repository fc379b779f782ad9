"""What issued documents say of a point, read from their own copies."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.rules.content import Slice
from common.notes import Note
from common.periods import Period

#: The unit of each note that tells of a share.
_SHARED = {"shared_heat": "GJ", "shared_hot_water": "GJ", "shared_carrier": "m3"}


class BilledSlice(NamedTuple):
    customer_id: int
    period: Period
    record: Slice

    @classmethod
    def of(cls, customer_id: int, record: Slice) -> "BilledSlice":
        days = Period(date.fromisoformat(record["first"]), date.fromisoformat(record["last"]))
        return cls(customer_id, days, record)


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
