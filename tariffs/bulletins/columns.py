"""Tables with a row for each group: which price each column holds."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from tariffs.bulletins.labels import (
    MONTH,
    MONTH_WORD,
    PER_MW,
    TRANSMISSION_WORD,
    YEAR,
    YEAR_WORD,
    about_a_twelfth,
    charges_named,
)
from tariffs.bulletins.text import BulletinText
from tariffs.bulletins.tokens import Kind, Token, Unit, tokenise

Column = tuple[str, str]  # a charge and its period

LOWEST_PER_MW = Decimal(400)
_PER_QUANTITY = ("heat", "carrier", "variable")
# The order of the regulation, which headings follow unless they show another.
_USUAL_ORDER = ("capacity", "heat", "carrier", "fixed", "variable", "service")


def read_columns(
    document: BulletinText, start: int, end: int, rows: Sequence[Sequence[Token]]
) -> list[Column] | None:
    """The columns of the equally wide `rows`, if their sizes fit the heading's charges.

    A heading's words come out in any order, so sizes tell per-MW columns from the others,
    and a twelfth tells an instalment.
    """
    cells = list(zip(*rows, strict=True))
    lone_period = _lone_period(document.folded[start:end])
    choices = (_charges(document, start, end, implied=implied) for implied in (True, False))
    return next(filter(None, (_fit(cells, charges, lone_period) for charges in choices)), None)


def is_contradicted(
    document: BulletinText, start: int, end: int, columns: Sequence[Column], row: Sequence[Token]
) -> bool:
    """Whether a line of the heading, or the sizes of the prices, speak for another order."""
    order = list(dict.fromkeys(charge for charge, _ in columns))
    named = [label for label in charges_named(document.folded, start, end) if label[0] in order]
    for _, labels in groupby(named, lambda label: document.line_of(label[1])):
        printed = list(dict.fromkeys(charge for charge, _ in labels))
        if printed == order:
            return False
        if printed != sorted(printed, key=order.index):
            return True
    if any(token.unit is Unit.M3 for token in tokenise(document.text[start:end])):
        return False
    sizes = {
        c: cell.readings[0] for (c, _), cell in zip(columns, row, strict=True) if cell.readings
    }
    return "heat" in sizes and sizes["heat"] < max(sizes.get(c, 0) for c in _PER_QUANTITY)


def _fit(
    cells: Sequence[Sequence[Token]], charges: list[str], lone_period: str
) -> list[Column] | None:
    per_mw = [charge for charge in charges if charge in PER_MW]
    per_quantity = [charge for charge in charges if charge in _PER_QUANTITY]
    columns: list[Column] = []
    while (at := len(columns)) < len(cells):
        large, beside = _is_large(cells[at]), cells[at + 1 : at + 2]
        if large is None:
            return _by_position(cells, charges, lone_period)
        if not (per_mw if large else per_quantity):
            return None
        if not large:
            columns.append((per_quantity.pop(0), ""))
            continue
        charge = per_mw.pop(0)
        if beside and any(map(about_a_twelfth, cells[at], beside[0])):
            columns += [(charge, YEAR), (charge, MONTH)]
        elif beside and any(map(about_a_twelfth, beside[0], cells[at])):
            columns += [(charge, MONTH), (charge, YEAR)]
        else:
            columns.append((charge, lone_period))
    return None if per_mw or per_quantity else columns


def _by_position(
    cells: Sequence[Sequence[Token]], charges: list[str], lone_period: str
) -> list[Column] | None:
    """With a column of dashes or zeros, the heading's order decides and the sizes only check it."""
    for periods in ((YEAR, MONTH), (lone_period,)):
        columns = [(c, period) for c in charges for period in (periods if c in PER_MW else ("",))]
        if len(columns) == len(cells) and all(
            _is_large(column) in (None, charge in PER_MW)
            for column, (charge, _) in zip(cells, columns, strict=True)
        ):
            return columns
    return None


def _is_large(column: Sequence[Token]) -> bool | None:
    figures = [cell for cell in column if cell.kind is Kind.AMOUNT] or column
    values = sorted(cell.readings[0] for cell in figures if cell.readings and cell.readings[0])
    return values[len(values) // 2] >= LOWEST_PER_MW if values else None


def _lone_period(heading: str) -> str:
    """The period of a per-MW column that has no partner; empty if the heading names both."""
    monthly, yearly = MONTH_WORD.search(heading), YEAR_WORD.search(heading)
    return "" if bool(monthly) == bool(yearly) else MONTH if monthly else YEAR


def _charges(document: BulletinText, start: int, end: int, *, implied: bool) -> list[str]:
    """The heading's charges in order. With `implied`, also those that come with the named ones."""
    named = dict(charges_named(document.folded, start, end))
    units = [token.unit for token in tokenise(document.text[start:end]) if token.unit]
    present = set(named)
    if implied and "capacity" in present:
        present.add("heat")
    if Unit.M3 in units:
        present.add("carrier")
    if implied and TRANSMISSION_WORD.search(document.folded, start, end):
        present |= {"fixed", "variable"}
    usual = [charge for charge in _USUAL_ORDER if charge in present]
    lines = {document.line_of(offset) for offset in named.values()}
    if present == set(named) and len(lines) in (1, len(named)) and _in_one_piece(document, lines):
        return sorted(usual, key=named.__getitem__)
    if Unit.M3 in units and "heat" in present and Unit.GJ in units:
        before = units[: units.index(Unit.M3)].count(Unit.GJ)
        usual.remove("carrier")
        per_gj = [charge for charge in usual if charge in _PER_QUANTITY][:before]
        usual.insert(usual.index(per_gj[-1]) + 1 if per_gj else usual.index("heat"), "carrier")
    return usual


def _in_one_piece(document: BulletinText, lines: set[int]) -> bool:
    """Labels on one line, or each opening a line of its own, are in the order of the columns."""
    openings = ("cen", "staw", "stal", "zmien", "opl")
    return len(lines) == 1 or all(
        document.folded.startswith(openings, document.starts[line])
        and sum(map(document.lines[line].lower().count, ("cena", "stawka"))) == 1
        for line in lines
    )
