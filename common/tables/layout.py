"""Parts the data below a header from what surrounds it: units, totals, repeated headers."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from common.sheets.grid import Grid, Row, cell_text
from common.tables.blocks import Block, Heading, Record, column_name
from common.tables.report import LONGEST_VALUE, Problem, SheetReport
from common.tables.run import SKIP
from common.tables.table import Table
from common.tables.units import is_unit, says_gross
from common.tables.widgets import DASHES, Number

_TOTAL = re.compile(
    r"(?:razem|suma|og[oó][lł]em|[lł][aą]cznie|podsumowanie|(?:grand )?total|sum)\b[^-/]*",
    re.IGNORECASE,
)
_WORDS = re.compile(r"(?!\d).*[^\W\d_]{4}")
_FOOTNOTE = re.compile(r"(?!.*[;\t]).*[^\W\d_]{3}(?::| [^\W\d_]+ [^\W\d_]{3})")


def lay_out(
    grid: Grid, table: type[Table], position: int, headings: list[Heading], report: SheetReport
) -> Block[Table]:
    """The block below the header row at `position`."""
    block = Block(grid, table, report, header=Record(*grid.rows[position]))
    number, rows = block.header.number, grid.rows[position + 1 :]
    if rows and (units := _units_in(rows[0][1])) is not None:
        headings = [replace(each, unit=units.get(each.index, each.unit)) for each in headings]
        rows = rows[1:]
    report.headings = [(heading.text, heading.column) for heading in headings]
    for heading in headings:
        if not heading.column:
            message = _("This column is unknown, and was left out.")
            report.warnings.append(Problem(message, number, column_name(heading)))
        elif heading.column in block.headings:
            message = _("This column means the same as column %(other)s. Leave one of them out.")
            other = column_name(block.headings[heading.column])
            report.errors.append(Problem(message % {"other": other}, number, column_name(heading)))
        elif heading.column != SKIP:
            block.headings[heading.column] = heading
    figures = _figure_units(block)
    if any(unit.startswith("zł/") for unit in figures.values()):
        refuse_gross_prices(grid.rows[:position], report)
    _fill_merged(grid, rows)
    _take_records(block, _without_footnotes(block, rows), figures)
    _warn_of_unheaded(block, {heading.index for heading in headings})
    return block


def refuse_gross_prices(titles: Iterable[Row], report: SheetReport) -> None:
    for number, cells in titles:
        if says_gross(text := " ".join(dict.fromkeys(map(cell_text, cells))).strip()):
            message = _("This line says that the prices include VAT. Expected net prices.")
            report.errors.append(Problem(message, number, value=text[:LONGEST_VALUE]))


def _figure_units(block: Block[Table]) -> dict[int, str]:
    """The unit of each column of numbers, by its index."""
    columns = block.table().columns
    widgets = {heading.index: columns[name].widget for name, heading in block.headings.items()}
    return {index: each.unit for index, each in widgets.items() if isinstance(each, Number)}


def _units_in(cells: list[Any]) -> dict[int, str] | None:
    """The units by column, if the row holds nothing else."""
    texts = {index: cell_text(cell).strip("[]()") for index, cell in enumerate(cells)}
    units = {index: text for index, text in texts.items() if text and text not in DASHES}
    return units if all(map(is_unit, units.values())) else None


def _without_footnotes(block: Block[Table], rows: list[Row]) -> list[Row]:
    """A lone sentence below the table, such as `Sporządził: …`, must not become a record's code."""
    end = len(rows)
    while end > 1:
        number, cells = rows[end - 1]
        filled = [cell_text(cell) for cell in cells if cell != ""]
        if len(filled) > 1 or _TOTAL.fullmatch(filled[0]) or not _FOOTNOTE.match(filled[0]):
            break
        message = _("This note below the table was left out.")
        block.report.warnings.append(Problem(message, number, value=filled[0][:LONGEST_VALUE]))
        end -= 1
    return rows[:end]


def _take_records(block: Block[Table], rows: list[Row], figures: Iterable[int]) -> None:
    header, delimiter = block.header.cells, block.grid.delimiter
    key = {
        name: block.headings[name].index
        for name in block.table._meta.import_id_fields
        if name in block.headings
    }
    company = key.pop("company", None)
    below_total = False
    for number, cells in rows:
        if cells == header:
            continue
        if len(cells) < len(header):
            cells = cells + [""] * (len(header) - len(cells))
        is_footnote = below_total and len(cells) - cells.count("") == 1
        below_total = is_footnote or _is_total(cells, company, key)
        if below_total:
            block.report.warnings.append(Problem(_("This summary row was left out."), number))
        elif delimiter and len(cells) > len(header) and _has_slipped(block, cells, figures):
            fault = _(
                "The row has more cells than the header. A value that holds “%(mark)s” needs "
                "quotation marks around it."
            )
            block.records.append(Record(number, cells, fault=fault % {"mark": delimiter}))
        else:
            block.records.append(Record(number, cells))
    if not below_total and _is_cut_short(rows, len(header)):
        message = _("The last row has fewer cells than the others. Check that the file is whole.")
        block.report.warnings.append(Problem(message, rows[-1][0]))


def _has_slipped(block: Block[Table], cells: list[Any], figures: Iterable[int]) -> bool:
    """Empty cells beyond the header are harmless, unless a decimal comma pushed them there."""
    return any(cells[len(block.header.cells) :]) or (
        block.grid.delimiter == ","
        and any(cells[index].isdigit() and cells[index + 1].isdigit() for index in figures)
    )


def _is_cut_short(rows: list[Row], width: int) -> bool:
    return len(rows) > 1 and len(rows[-1][1]) < width <= min(len(row[1]) for row in rows[:-1])


def _is_total(cells: list[Any], company: int | None, key: dict[str, int]) -> bool:
    """A row that opens with a word like "Razem", has no key, and goes on with figures only."""
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and _TOTAL.fullmatch(cell):
            rest_of_key = [cells[other] for other in key.values() if other != index]
            has_key = bool(rest_of_key) and "" not in rest_of_key
            has_words = any(_WORDS.match(cell_text(other)) for other in cells[index + 1 :])
            return not has_key and not has_words
        if cell != "" and index != company:
            break
    return False


def _warn_of_unheaded(block: Block[Table], headed: set[int]) -> None:
    for index in sorted(set(range(len(block.header.cells))) - headed):
        if any(record.cells[index] != "" for record in block.records):
            message = _("This column has no heading, and was left out.")
            where = column_name(Heading(index, ""))
            block.report.warnings.append(Problem(message, block.header.number, where))


def _fill_merged(grid: Grid, rows: list[Row]) -> None:
    """A cell merged down several rows holds its value in each of them."""
    by_number = dict(rows) if grid.merged else {}
    for top, left, bottom, _right in grid.merged:
        if left < len(by_number.get(top, ())):
            for number in range(top + 1, min(bottom, rows[-1][0]) + 1):
                if number in by_number:
                    by_number[number][left] = by_number[top][left]
