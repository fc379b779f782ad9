"""A document's table of charges. The first item of a row tells `statement.typ` its kind."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.printing.wording import charge_name, day, joined, span, unit_name, vat_name
from billing.rules.content import Content, MeterUse, Register, Slice
from billing.rules.lines import Line
from common.amounts import ZERO
from common.formatting import number, trimmed
from common.notes import Note
from common.periods import month_end
from common.phrases import say

Row = list[str]


def net_of(lines: Iterable[Line]) -> Decimal:
    return sum((line.net for line in lines), ZERO)


def is_passed_on(line: Line, content: Content) -> bool:
    return line.priced_by not in ("", content["seller"]["code"])


def billed_rows(lines: Sequence[Line], content: Content) -> list[Row]:
    """Each slice with its readings and lines, then the lines that belong to no slice."""
    by_slice = _by_slice(lines)
    is_long = len(by_slice) > 1
    rows = []
    for part in content["slices"]:
        own = by_slice.pop((part["point"], part["first"], part["last"]), [])
        rows += [_slice_heading(part, _subtotal(own) if is_long else ""), *_line_rows(own, content)]
    if others := [line for group in by_slice.values() for line in group]:
        heading = ["head", _("Other charges"), "", "", _subtotal(others)]
        rows += [heading, *_line_rows(others, content, placed=True)]
    return rows


def earlier_rows(reversals: Sequence[Line], content: Content) -> list[Row]:
    """What a correction takes back, shown as it was billed."""
    lines = [line._replace(quantity=-line.quantity, net=-line.net) for line in reversals]
    rows = []
    for (point, first, last), group in _by_slice(lines).items():
        symbol = group[0].group and _("group %(group)s") % {"group": group[0].group}
        heading = ["head", point or _("Other charges"), joined(symbol, span(first, last)), "", ""]
        rows += [heading, *_line_rows(group, content)]
    return rows


def _by_slice(lines: Iterable[Line]) -> dict[tuple[str, str, str], list[Line]]:
    grouped = defaultdict(list)
    for line in lines:
        grouped[line.point, line.first_day.isoformat(), line.last_day.isoformat()].append(line)
    return grouped


def _subtotal(lines: Iterable[Line]) -> str:
    return _("in all %(net)s") % {"net": number(net_of(lines), 2)}


def _slice_heading(part: Slice, subtotal: str) -> Row:
    terms = joined(
        _("group %(group)s") % part,
        _("ordered capacity %(capacity)s MW") % {"capacity": trimmed(part["capacity_mw"], 3)},
        span(part["first"], part["last"]),
    )
    notes = [say(Note.from_json(stored)) for stored in part.get("notes", ())]
    working = "\n".join([*map(_meter, part["meters"]), *notes])
    return ["head", joined(part["point"], part["address"]), terms, working, subtotal]


def _meter(use: MeterUse) -> str:
    unit = "m³" if use["unit"] == "m3" else "GJ"
    name = _("Heat meter %(serial)s") if use["kind"] == "heat" else _("Water meter %(serial)s")
    opening, closing = (_register(end, use, unit) for end in (use["opening"], use["closing"]))
    reading = _("from %(opening)s to %(closing)s, used %(quantity)s") % {
        "opening": opening,
        "closing": closing,
        "quantity": f"{number(use['quantity'], 3)} {unit}",
    }
    rollover = use.get("rollover") and _("the register passed through zero")
    return joined(f"{name % use}: {reading}", rollover, by="; ")


def _register(register: Register, use: MeterUse, unit: str) -> str:
    remarks = [day(register["on"])]
    if "shown" not in register:
        remarks.append(_("interpolated"))
    elif Decimal(register["shown"]) != Decimal(register["value"]):
        shown = f"{trimmed(register['shown'])} {unit_name(use['unit'])}"
        remarks.append(_("read as %(value)s") % {"value": shown})
    if register.get("estimated"):
        remarks.append(_("estimated"))
    return f"{number(register['value'], 3)} {unit} ({', '.join(remarks)})"


def _line_rows(lines: Sequence[Line], content: Content, *, placed: bool = False) -> Iterator[Row]:
    """The seller's own charges, then each supplier's under its name."""
    by_supplier: dict[str, list[Line]] = {"": []}
    for line in lines:
        supplier = line.priced_by if is_passed_on(line, content) else ""
        by_supplier.setdefault(supplier, []).append(line)
    for supplier, group in by_supplier.items():
        if supplier:
            name = _company_name(supplier, content)
            yield ["part", _("Charges passed on from %(company)s") % {"company": name}]
        elif group and len(by_supplier) > 1:
            yield ["part", _("Own charges")]
        yield from (_line_row(line, placed) for line in group)


def _company_name(code: str, content: Content) -> str:
    return next(
        (each["company_name"] for each in content["basis"] if each["company"] == code), code
    )


def _line_row(line: Line, placed: bool) -> Row:
    name = joined(charge_name(line.charge), line.description, by=": ")
    where = placed and joined(line.point, span(line.first_day, line.last_day))
    unit = unit_name(line.unit)
    # A formula spells out its own days.
    by_days = line.unit == "MW" and not line.formula
    days = (line.last_day - line.first_day).days + 1
    return [
        "line",
        f"{name} ({_('estimated')})" if line.estimated else name,
        joined(where, line.formula, line.legal_basis),
        joined(trimmed(line.quantity, 3 if line.unit in ("MW", "GJ", "m3") else 0), unit, by=" "),
        f"{number(line.unit_price, 2)} {joined('zł', unit, by='/')}",
        f"{days}/{month_end(line.first_day).day}" if by_days else "",
        vat_name(line.vat_rate),
        number(line.net, 2),
    ]
