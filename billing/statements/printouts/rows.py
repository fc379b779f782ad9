"""A document's table of charges. The first item of a row tells `statement.typ` its kind."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from billing.rules.content import Content, MeterUse, Register, Slice
from billing.rules.extras import PIECE
from billing.rules.lines import Line
from billing.statements.printouts.language import gettext as _
from billing.statements.printouts.language import pgettext
from billing.statements.printouts.wording import charge_name, day, joined, span, unit_name, vat_name
from common.amounts import ZERO
from common.formatting import NO_BREAK_SPACE, number, trimmed
from common.notes import Note
from common.periods import month_end
from common.phrases import say
from tariffs.rules.prices import PER_MW

#: A correction with more unchanged slices than this lists only the changed ones.
UNCHANGED_SHOWN = 2

Row = list[str]
#: Rows that stay on one page.
Section = list[Row]
SliceKey = tuple[str, str, str]


def net_of(lines: Iterable[Line]) -> Decimal:
    return sum((line.net for line in lines), ZERO)


def is_passed_on(line: Line, content: Content) -> bool:
    return line.priced_by not in ("", content["seller"]["code"])


def billed_sections(lines: Sequence[Line], content: Content) -> list[Section]:
    """Each slice with its readings and lines, then the lines that belong to no slice."""
    by_slice = _by_slice(lines)
    is_long = len(by_slice) > 1
    sections = []
    for part in content["slices"]:
        own = by_slice.pop(_key(part), [])
        heading = _slice_heading(part, _subtotal(own) if is_long else "")
        sections.append([heading, *_line_rows(own, content)])
    if others := [line for group in by_slice.values() for line in group]:
        has_rebates = any(line.charge.startswith("rebate") for line in others)
        title = _("Rebates and other charges") if has_rebates else _("Other charges")
        heading_rows = [["head", title, "", "", _subtotal(others)]] if sections else []
        sections.append([*heading_rows, *_line_rows(others, content, placed=True)])
    return sections


def before_and_after(
    lines: Sequence[Line], content: Content
) -> tuple[list[Section], list[Section]]:
    """A correction's two tables. In a long one, the slices that stay as they were share one row."""
    before = _by_slice(
        line._replace(quantity=-line.quantity, net=-line.net, reversal=False)
        for line in lines
        if line.reversal
    )
    after = _by_slice(line for line in lines if not line.reversal)
    same = {key for key in map(_key, content["slices"]) if before.get(key) == after.get(key)}
    rest = []
    if len(same) > UNCHANGED_SHOWN:
        kept = [line for key in same for line in after.get(key, ())]
        points = _("delivery points: %(count)s") % {"count": len({point for point, *_days in same})}
        rest = [[["head", _("Unchanged charges"), points, "", _subtotal(kept)]]]
        before, after = (
            {key: group for key, group in side.items() if key not in same}
            for side in (before, after)
        )
        content = content.copy()
        content["slices"] = [part for part in content["slices"] if _key(part) not in same]
    billed = billed_sections([line for group in after.values() for line in group], content)
    return [*(_earlier(group, content) for group in before.values()), *rest], [*billed, *rest]


def _earlier(lines: Sequence[Line], content: Content) -> Section:
    """What a correction takes back, shown as it was billed."""
    first = lines[0]
    symbol = first.group and _("group %(group)s") % {"group": first.group}
    terms = joined(symbol, span(first.first_day, first.last_day))
    return [["head", first.point or _("Other charges"), terms, "", ""], *_line_rows(lines, content)]


def _key(part: Slice) -> SliceKey:
    return part["point"], part["first"], part["last"]


def _by_slice(lines: Iterable[Line]) -> dict[SliceKey, list[Line]]:
    grouped = defaultdict(list)
    for line in lines:
        grouped[line.point, line.first_day.isoformat(), line.last_day.isoformat()].append(line)
    return grouped


def _subtotal(lines: Iterable[Line]) -> str:
    text = _("in all %(net)s") % {"net": number(net_of(lines), 2)}
    return text.replace(" ", NO_BREAK_SPACE)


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
    name = _meter_name(use["kind"])
    opening, closing = (_register(end, use, unit) for end in (use["opening"], use["closing"]))
    reading = _("from %(opening)s to %(closing)s, used %(quantity)s") % {
        "opening": opening,
        "closing": closing,
        "quantity": f"{number(use['quantity'], 3)} {unit}",
    }
    rollover = use.get("rollover") and _("the register passed through zero")
    return joined(f"{name % use}: {reading}", rollover, by="; ")


def _meter_name(kind: str) -> str:
    if kind == "hot_water":
        return _("Hot-water meter %(serial)s")
    if kind == "hot_water_heat":
        return _("Heat meter for hot water %(serial)s")
    return _("Heat meter %(serial)s") if kind == "heat" else _("Water meter %(serial)s")


def _register(register: Register, use: MeterUse, unit: str) -> str:
    remarks = [day(register["on"])]
    if "shown" not in register:
        remarks.append(_("interpolated"))
    elif Decimal(register["shown"]) != Decimal(register["value"]):
        shown = f"{trimmed(register['shown'])} {unit_name(use['unit'])}"
        remarks.append(_("read as %(value)s") % {"value": shown})
    if register.get("estimated"):
        remarks.append(pgettext("quantity", "estimated"))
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
    name, description = charge_name(line.charge), line.description
    if line.charge == "other" and description:
        name, description = description, ""
    where = placed and joined(line.point, span(line.first_day, line.last_day))
    unit = unit_name(line.unit)
    days = (line.last_day - line.first_day).days + 1
    return [
        "line",
        f"{name} ({pgettext('quantity', 'estimated')})" if line.estimated else name,
        joined(description, where, line.formula, line.legal_basis),
        joined(trimmed(line.quantity, 3 if line.unit in ("MW", "GJ", "m3") else 0), unit, by=" "),
        joined(f"{number(line.unit_price, 2)} zł", line.unit != PIECE and unit, by="/"),
        f"{days}/{month_end(line.first_day).day}" if line.charge in PER_MW else "",
        vat_name(line.vat_rate),
        number(line.net, 2),
    ]
