"""Parts the data below a header from what surrounds it: units, totals, repeated headers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from django.utils.translation import gettext as _

from common.sheets.grid import Grid, Row, cell_text
from common.sheets.paging import room_for
from common.tables.blocks import Block, Heading, Record, column_name
from common.tables.dittos import fill_dittos, fill_merged
from common.tables.furniture import Furniture, Kind, is_footnote, numbers_columns
from common.tables.headings import layout_of
from common.tables.report import LONGEST_VALUE, Problem, SheetReport
from common.tables.run import SKIP
from common.tables.table import Table
from common.tables.units import is_unit, normal_unit, says_gross, unit_in_title
from common.tables.widgets import DASHES, Number

#: Below the header: units, and the columns' numbers.
MOST_ROWS_UNDER = 2
EXAMPLE_ROWS = 20


def lay_out(
    grid: Grid, table: type[Table], position: int, headings: list[Heading], report: SheetReport
) -> Block[Table]:
    """The block below the header row at `position`."""
    block = Block(grid, table, report, header=Record(*grid.rows[position]))
    number, rows = block.header.number, grid.rows[position + 1 :]
    under = list(takewhile(lambda row: _belongs_to_header(row[1]), rows[:MOST_ROWS_UNDER]))
    for _number, cells in under:
        units = _units_in(cells) or {}
        headings = [replace(each, unit=units.get(each.index, each.unit)) for each in headings]
    rows = rows[len(under) :]
    report.layout = layout_of(block.header.cells)
    report.headings = [(each.text, each.choice or each.column) for each in headings]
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
    figures = _figures(block)
    _take_unit_of_titles(block, grid.rows[:position], figures)
    if _has_prices(block):
        refuse_gross_prices(grid.rows[:position], report)
    fill_merged(grid, rows)
    furniture = _furniture(block, grid.rows[:position], under)
    _take_records(block, _without_footnotes(block, rows), figures, furniture)
    fill_dittos(block)
    report.examples = [_example(block, heading) for heading in headings]
    _warn_of_unheaded(block, {heading.index for heading in headings})
    return block


def refuse_gross_prices(titles: Iterable[Row], report: SheetReport) -> None:
    for number, cells in titles:
        if says_gross(text := " ".join(dict.fromkeys(map(cell_text, cells))).strip()):
            message = _("This line says that the prices include VAT. Expected net prices.")
            report.errors.append(Problem(message, number, value=text[:LONGEST_VALUE]))


def _figures(block: Block[Table]) -> dict[str, Number]:
    """The widgets of the sheet's columns of numbers."""
    widgets = {name: column.widget for name, column in block.table().columns.items()}
    return {name: widgets[name] for name in block.headings if isinstance(widgets[name], Number)}


def _take_unit_of_titles(
    block: Block[Table], titles: Sequence[Row], figures: dict[str, Number]
) -> None:
    """`Odczyty w kWh` or `Kwoty w tys. zł` holds for the columns of that kind that name no unit."""
    said = {unit: number for number, cells in titles if (unit := unit_in_title(_line(cells)))}
    for unit, number in said.items() if len(said) == 1 else ():
        is_other_money = normal_unit(unit).startswith(("tys", "eur"))
        for name, widget in figures.items():
            heading = block.headings[name]
            fits = widget.accepts_unit(unit) or (is_other_money and widget.unit.startswith("zł"))
            if fits and not heading.unit and not widget.unit.startswith(unit):
                block.headings[name] = replace(heading, unit=unit)
                message = _("This column was read in %(unit)s, as the title says.") % {"unit": unit}
                block.report.warnings.append(Problem(message, number, column_name(heading)))


def _example(block: Block[Table], heading: Heading) -> str:
    cells = (record.cells[heading.index] for record in block.records[:EXAMPLE_ROWS])
    return next(filter(None, map(cell_text, cells)), "")[:LONGEST_VALUE]


def _belongs_to_header(cells: list[Any]) -> bool:
    return _units_in(cells) is not None or numbers_columns(cells)


def _units_in(cells: list[Any]) -> dict[int, str] | None:
    """The units by column, if the row holds nothing else."""
    texts = {index: cell_text(cell).strip("[]()") for index, cell in enumerate(cells)}
    units = {index: text for index, text in texts.items() if text and text not in DASHES}
    return units if all(map(is_unit, units.values())) else None


def _without_footnotes(block: Block[Table], rows: Sequence[Row]) -> Sequence[Row]:
    """A lone sentence below the table, such as `Sporządził: …`, must not become a record's code."""
    end = len(rows)
    while end > 1 and is_footnote(rows[end - 1][1]):
        number, cells = rows[end - 1]
        message = _("This note below the table was left out.")
        block.report.warnings.append(Problem(message, number, value=_line(cells)))
        end -= 1
    return rows[:end]


def _furniture(block: Block[Table], titles: Sequence[Row], under: Sequence[Row]) -> Furniture:
    key = {
        name: block.headings[name].index
        for name in block.table._meta.import_id_fields
        if name in block.headings
    }
    company = key.pop("company", None)
    headers = [
        block.header.cells,
        *block.grid.header_rows.values(),
        *(cells for _number, cells in under),
    ]
    return Furniture(titles=titles, headers=headers, key=list(key.values()), company=company)


def _take_records(
    block: Block[Table], rows: Sequence[Row], figures: dict[str, Number], furniture: Furniture
) -> None:
    header, delimiter = block.header.cells, block.grid.delimiter
    kind, block.records = None, room_for(len(rows), Record)
    for number, cells in rows:
        if len(cells) < len(header):
            cells = cells + [""] * (len(header) - len(cells))
        is_below_total, kind = kind is Kind.TOTAL, furniture.kind_of(cells)
        if is_below_total and kind is None and _is_lone(cells):
            kind = Kind.TOTAL
        if kind:
            _leave_out(block, kind, (number, cells))
        elif delimiter and len(cells) > len(header) and _has_slipped(block, cells, figures):
            fault = _(
                "The row has more cells than the header. A value that holds “%(mark)s” needs "
                "quotation marks around it."
            )
            block.records.append(Record(number, cells, fault=fault % {"mark": delimiter}))
        else:
            block.records.append(Record(number, cells))
    if not kind and _is_cut_short(rows, len(header)):
        message = _("The last row has fewer cells than the others. Check that the file is whole.")
        block.report.warnings.append(Problem(message, rows[-1][0]))


def _leave_out(block: Block[Table], kind: Kind, row: Row) -> None:
    report, (number, cells) = block.report, row
    if kind is Kind.TOTAL:
        report.warnings.append(Problem(_("This summary row was left out."), number))
    elif kind is Kind.HEADER:
        # A lone cell that stands above the header of a later page is that page's title.
        records = block.records
        while len(cells) > 2 and records and _is_lone(records[-1].cells):
            title = records.pop()
            _leave_out(block, Kind.CAPTION, (title.number, title.cells))
    elif kind is Kind.CAPTION:
        message = _("This line is no record, and was left out.")
        report.warnings.append(Problem(message, number, value=_line(cells)))
        if _has_prices(block):
            refuse_gross_prices([row], report)
    elif kind is Kind.OTHER_HEADER:
        # It is the whole sheet's error: the good rows below it would be read by the wrong header.
        message = _("Row %(row)d is another header. Put each table on a sheet of its own.")
        report.errors.append(Problem(message % {"row": number}))


def _has_prices(block: Block[Table]) -> bool:
    columns, prices = block.table().columns, block.table._meta.model.price_fields
    is_per_unit = any(widget.unit.startswith("zł/") for widget in _figures(block).values())
    return is_per_unit or any(columns[name].attribute in prices for name in block.headings)


def _is_lone(cells: list[Any]) -> bool:
    return len(cells) - cells.count("") == 1


def _line(cells: list[Any]) -> str:
    return " ".join(filter(None, map(cell_text, cells)))[:LONGEST_VALUE]


def _has_slipped(block: Block[Table], cells: list[Any], figures: Iterable[str]) -> bool:
    """Empty cells beyond the header are harmless, unless a decimal comma pushed them there."""
    indexes = (block.headings[name].index for name in figures)
    return any(cells[len(block.header.cells) :]) or (
        block.grid.delimiter == ","
        and any(cells[index].isdigit() and cells[index + 1].isdigit() for index in indexes)
    )


def _is_cut_short(rows: Sequence[Row], width: int) -> bool:
    return len(rows) > 1 and len(rows[-1][1]) < width <= min(len(row[1]) for row in rows[:-1])


def _warn_of_unheaded(block: Block[Table], headed: set[int]) -> None:
    for index in sorted(set(range(len(block.header.cells))) - headed):
        if any(record.cells[index] != "" for record in block.records):
            message = _("This column has no heading, and was left out.")
            where = column_name(Heading(index, ""))
            block.report.warnings.append(Problem(message, block.header.number, where))
