"""Cells that stand for the one above: merged downwards, or holding `"` or `j.w.`."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from common.sheets.grid import Grid, Row, cell_text
from common.tables.blocks import Block, Record

_SIGNS = ('"', "''", "”", "„", "“", "″", "〃", ",,", "//", "||", "II", "ll", "\\\\")
_WORDS = (
    *("jw", "jw.", "j.w", "j.w.", "j. w.", "j/w", "j w", "jak wyżej", "jak wyzej", "to samo"),
    *("ditto", "dtto", "dito", "idem", "as above", "same as above"),
)
DITTOS = frozenset(
    {sign for sign in _SIGNS if not sign.isalpha()}
    | {
        f"{dash}{gap}{sign}{gap}{dash}"
        for sign in _SIGNS
        for dash in ("-", "--", "–", "—")
        for gap in ("", " ")
    }
    | {spell(word) for word in _WORDS for spell in (str, str.upper, str.capitalize, str.title)}
    # It may be a code.
    - {"JW"}
)


def fill_merged(grid: Grid, rows: Sequence[Row]) -> None:
    """A cell merged down several rows holds its value in each of them."""
    by_number = dict(rows) if grid.merged else {}
    headings = {cell for cells in grid.header_rows.values() for cell in cells}
    for top, left, bottom, _right in grid.merged:
        if left < len(by_number.get(top, ())) and by_number[top][left] not in headings - {""}:
            for number in range(top + 1, min(bottom, rows[-1][0]) + 1):
                if number in by_number:
                    by_number[number][left] = by_number[top][left]


def fill_dittos(block: Block) -> None:
    records, hidden = block.records, block.grid.markings.hidden_rows
    marked = [place for place, each in enumerate(records) if not DITTOS.isdisjoint(each.cells)]
    read = {heading.index: column for column, heading in block.headings.items()}
    told = set()
    for place in marked:
        records[place] = record = records[place]  # so that a paged list keeps the changes
        for index, cell in enumerate(record.cells):
            if cell not in DITTOS:
                continue
            above = _cell(records[place - 1], index) if place else cell
            fault = ""
            if above in DITTOS:
                fault = _("“%(mark)s” repeats the cell above, but there is none.")
            elif record.number not in hidden and above != _seen_above(
                records, place, index, hidden
            ):
                fault = _("“%(mark)s” stands below a hidden row. Type the value that it repeats.")
            if fault and index in read:
                records[place] = record._replace(fault=fault % {"mark": cell})
            elif not fault:
                if index in read and index not in told:
                    message = _("Such marks were read as the cell above: here, “%(value)s”.")
                    message %= {"value": cell_text(above)}
                    block.report.warnings.append(block.problem(message, record, read[index]))
                    told.add(index)
                record.cells[index] = above


def _seen_above(records: Sequence[Record], place: int, index: int, hidden: set[int]) -> Any:
    while place > 1 and records[place - 1].number in hidden:
        place -= 1
    return _cell(records[place - 1], index)


def _cell(record: Record, index: int) -> Any:
    return record.cells[index] if index < len(record.cells) else ""
