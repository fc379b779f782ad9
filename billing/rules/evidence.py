"""Writes down how a statement was reached, in the shapes of `billing.rules.content`."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from billing.rules import content
from billing.rules.facts import Supply
from billing.rules.readings import Register, Use
from billing.rules.vat import VatTotal
from common.notes import Note
from common.periods import Period
from tariffs.rules.pricing import Rate, SupplierRow
from tariffs.rules.validity import Version


def plain(value: Decimal) -> str:
    """The same text for a number, however many trailing zeros a database gave it."""
    return f"{value.normalize():f}"


def slice_record(
    supply: Supply, period: Period, uses: Iterable[Use], notes: Sequence[Note] = ()
) -> content.Slice:
    record: content.Slice = {
        "point": supply.point.code,
        "address": supply.address,
        "first": period.first.isoformat(),
        "last": period.last.isoformat(),
        "group": supply.group,
        "capacity_mw": plain(supply.capacity_mw),
        "meters": [_meter_record(use, period) for use in uses],
    }
    if notes:
        record["notes"] = [each.to_json() for each in notes]
    return record


def _meter_record(use: Use, whole_slice: Period) -> content.MeterUse:
    record: content.MeterUse = {
        "serial": use.meter.serial,
        "kind": use.meter.kind,
        "unit": use.meter.unit,
        "opening": _register_record(use.opening),
        "closing": _register_record(use.closing),
        "quantity": str(use.quantity),
    }
    if use.closing.rollovers != use.opening.rollovers:
        record["rollover"] = True
    if use.period != whole_slice:
        record["first"], record["last"] = use.period.first.isoformat(), use.period.last.isoformat()
    return record


def _register_record(register: Register) -> content.Register:
    reading = register.reading
    record: content.Register = {
        "on": (reading or register).day.isoformat(),
        "value": str(register.value),
    }
    if reading:
        record["shown"] = plain(reading.value)
        if reading.estimated:
            record["estimated"] = True
    return record


def basis_record(
    source: Version | SupplierRow, used: Period, names: Mapping[str, str]
) -> content.Basis:
    record: content.Basis = {
        "company": source.company,
        "company_name": names.get(source.company, source.company),
        "note": source.note,
    }
    if isinstance(source, SupplierRow):
        record["group"] = source.group
        return record
    record["tariff"] = source.name
    if source.case:
        record["decision"] = source.case.number
        if source.case.decided_on:
            record["decided_on"] = source.case.decided_on.isoformat()
    last_day = source.last_day
    if last_day and last_day < used.last:
        record["ran_on_after"] = last_day.isoformat()
    return record


def blend_record(rate: Rate, period: Period) -> content.Blend:
    return {
        "charge": rate.charge.value,
        "company": rate.company,
        "group": rate.group,
        "first": period.first.isoformat(),
        "last": period.last.isoformat(),
        "parts": [
            {
                "company": part.company,
                "group": part.group,
                "weight": plain(part.weight),
                "price": str(part.price),
            }
            for part in rate.blend
        ],
        "price": str(rate.price.full),
        "billed": str(rate.price.billed),
    }


def vat_record(total: VatTotal) -> content.VatTotal:
    rate = None if total.rate is None else plain(total.rate)
    return {"rate": rate, "net": str(total.net), "vat": str(total.vat)}


def stored_totals(vat_totals: Sequence[content.VatTotal]) -> list[VatTotal]:
    return [
        VatTotal(
            None if total["rate"] is None else Decimal(total["rate"]),
            Decimal(total["net"]),
            Decimal(total["vat"]),
        )
        for total in vat_totals
    ]
