"""Finds which table a sheet holds, where its header is, and which rows are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from common.sheets.grid import Grid, Row, cell_text
from common.sheets.text import fold, plain
from common.tables.blocks import Block, Heading, Record, column_name
from common.tables.headings import read_headings
from common.tables.registry import all_tables, table_named
from common.tables.report import Problem, SheetReport
from common.tables.run import SKIP, Options
from common.tables.table import Column, Table
from common.tables.widgets import in_every_language

HEADER_DEPTH = 30
FEWEST_MATCHES = 2
INFORMATIVE_WEIGHT = 0.3
_TOTAL = re.compile(r"(?:razem|suma|ogolem|lacznie|podsumowanie|(?:grand )?total|sum)\b[^-/]*")
_WORD = re.compile(r"[^\W\d_]{4}")


class Unrecognised(Exception):
    """The sheet holds no table that we know."""


@dataclass
class _Candidate:
    table: type[Table]
    position: int
    headings: list[Heading]
    score: tuple[float, ...]


def detect(grid: Grid, options: Options, report: SheetReport) -> Block:
    """Lay the sheet out. What is wrong with its header goes to the report."""
    chosen = options.tables.get(grid.name)
    tables = [table_named(chosen)] if chosen else all_tables()
    for table in tables:
        if block := table.reshape(grid, options, report):
            break
    else:
        best = _best_header(grid, tables, options, report, forced=bool(chosen))
        block = lay_out(grid, best.table, best.position, best.headings, report)
    report.table = block.table.name
    _check_key(block, options)
    return block


def lay_out(
    grid: Grid, table: type[Table], position: int, headings: list[Heading], report: SheetReport
) -> Block:
    """The block below the header row at `position`."""
    block = Block(grid, table, report, header=Record(*grid.rows[position]))
    number = block.header.number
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
    _take_records(block, grid.rows[position + 1 :], {heading.index for heading in headings})
    return block


def _best_header(
    grid: Grid,
    tables: Sequence[type[Table]],
    options: Options,
    report: SheetReport,
    *,
    forced: bool,
) -> _Candidate:
    candidates = [
        _candidate(grid, table, position, options)
        for position in range(min(HEADER_DEPTH, len(grid.rows)))
        for table in tables
    ]
    best = max(candidates, key=lambda candidate: candidate.score)
    if best.score[0] < FEWEST_MATCHES:
        # Nothing is known, so the fullest row is offered for mapping.
        best = max(candidates, key=lambda candidate: len(candidate.headings))
        if not forced:
            report.headings = [(heading.text, "") for heading in best.headings]
            found = ", ".join(heading.text for heading in best.headings[:8])
            raise Unrecognised(_("No table has such a header: %(found)s.") % {"found": found})
    rivals = {each.table.name for each in candidates if each.score == best.score}
    if len(rivals) > 1:
        report.errors.append(
            Problem(
                _("The header fits several tables: %(tables)s. Add a column that only one has.")
                % {"tables": ", ".join(sorted(rivals))},
                grid.rows[best.position][0],
            )
        )
    return best


def _candidate(grid: Grid, table: type[Table], position: int, options: Options) -> _Candidate:
    headings = read_headings(table, grid.rows[position][1], options)
    columns = {heading.column for heading in headings} - {"", SKIP}
    informative = sum(heading.column == SKIP for heading in headings)
    missing = [name for name in _required_key(table) if name not in columns]
    named = fold(grid.sheet or grid.file.rpartition("/")[2]).startswith(_names(table))
    score = (
        len(columns) + INFORMATIVE_WEIGHT * informative,
        -len(set(missing) - set(options.defaults) - {"company"}),
        table.importable,
        table.name == options.preferred,
        named,
    )
    return _Candidate(table, position, headings, score)


@cache
def _names(table: type[Table]) -> tuple[str, ...]:
    titles = in_every_language(table._meta.model._meta.verbose_name_plural)
    return tuple(map(fold, {table.name, *titles}))


@cache
def _required_key(table: type[Table]) -> dict[str, Column]:
    return {column.column_name: column for column in table().key if column.is_required}


def _check_key(block: Block, options: Options) -> None:
    report, table = block.report, block.table
    if not table.importable:
        message = _("The table “%(table)s” can be exported, but not imported.")
        report.errors.append(Problem(message % {"table": table.title()}))
        return
    for name, column in _required_key(table).items():
        if name not in block.headings and column.accepts_default:
            report.missing.append(name)
        if name not in block.headings and not (column.accepts_default and name in options.defaults):
            message = _("The table “%(table)s” needs the column “%(label)s” (%(key)s).")
            details = {"table": table.title(), "label": column.heading, "key": name}
            report.errors.append(Problem(message % details, block.header.number))


def _take_records(block: Block, rows: list[Row], headed: set[int]) -> None:
    _fill_merged(block.grid, rows)
    header, report = block.header.cells, block.report
    width = max(headed, default=0) + 1
    unheaded = set(range(width)) - headed
    company = block.headings["company"].index if "company" in block.headings else None
    closed = False
    for number, cells in rows:
        if cells == header:
            continue
        if _is_total(cells, company) or (closed and len(cells) - cells.count("") == 1):
            closed = True
            report.warnings.append(Problem(_("This summary row was left out."), number))
            continue
        closed = False
        if len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        fault = ""
        if block.grid.delimiter and any(cells[len(header) :]):
            fault = _(
                "The row has more cells than the header. A value that holds “%(mark)s” needs "
                "quotation marks around it."
            ) % {"mark": block.grid.delimiter}
        block.records.append(Record(number, cells, fault=fault))
    unheaded.update(range(width, len(header)))
    for index in sorted(unheaded):
        if any(record.cells[index : index + 1] not in ([], [""]) for record in block.records):
            message = _("This column has no heading, and was left out.")
            where = column_name(Heading(index, ""))
            report.warnings.append(Problem(message, block.header.number, where))


def _is_total(cells: list, company: int | None) -> bool:
    """A row that opens with a word like "Razem", and goes on with figures and gaps only."""
    for index, cell in enumerate(cells):
        if cell == "":
            continue
        if (
            isinstance(cell, str)
            and cell[0] in "RrSsOoŁłLlPpTtGg"
            and _TOTAL.fullmatch(plain(cell))
        ):
            return not any(_WORD.search(cell_text(other)) for other in cells[index + 1 :])
        if index != company:
            break
    return False


def _fill_merged(grid: Grid, rows: list[Row]) -> None:
    """A cell merged down several rows holds its value in each of them."""
    if not grid.merged:
        return
    by_number = dict(rows)
    for top, left, bottom, _right in grid.merged:
        if left < len(by_number.get(top, ())):
            for number in range(top + 1, min(bottom, rows[-1][0]) + 1):
                if number in by_number:
                    by_number[number][left] = by_number[top][left]
