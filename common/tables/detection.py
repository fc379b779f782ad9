"""Finds which table a sheet holds, and where its header is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from common.sheets.grid import Grid
from common.sheets.text import fold
from common.tables.blocks import Block, Heading
from common.tables.headings import is_heading, read_headings
from common.tables.layout import lay_out
from common.tables.registry import all_tables, table_named
from common.tables.report import Problem, SheetReport
from common.tables.run import SKIP, Options
from common.tables.table import Column, Table
from common.tables.widgets import in_every_language

HEADER_DEPTH = 30
FEWEST_MATCHES = 2
INFORMATIVE_WEIGHT = 0.3


class Unrecognised(Exception):
    """The sheet holds no table that we know."""


@dataclass
class _Candidate:
    table: type[Table]
    position: int
    headings: list[Heading]
    score: tuple[float, ...]


def detect(grid: Grid, options: Options, report: SheetReport) -> Block[Table]:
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
            if len(best.headings) == 1 and any(map(is_heading, re.split("[;,]", found)[1:])):
                raise Unrecognised(
                    _(
                        "Each row is in a single cell. Import the original CSV file, "
                        "or split the cells with “Text to Columns”."
                    )
                )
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
    missing = [name for name in _required_key(table.name) if name not in columns]
    named = fold(grid.sheet or grid.file.rpartition("/")[2]).startswith(_names(table.name))
    matches = len(columns) + INFORMATIVE_WEIGHT * informative
    if table.telltales:
        is_preferred = table.name == options.preferred
        if not any(columns >= telltale for telltale in table.telltales):
            is_asked_for = is_preferred or named or options.tables.get(grid.name) == table.name
            matches = matches if is_asked_for else 0
        elif is_preferred:
            # It outranks any table that merely knows more of the other columns.
            matches += len(headings)
    score = (
        matches,
        -len(set(missing) - set(options.defaults) - {"company"}),
        table.importable,
        table.name == options.preferred,
        named,
        columns.issuperset(set(table._meta.import_id_fields) - {"company"}),
    )
    return _Candidate(table, position, headings, score)


@cache
def _names(table_name: str) -> tuple[str, ...]:
    titles = in_every_language(table_named(table_name)._meta.model._meta.verbose_name_plural)
    return tuple(map(fold, {table_name, *titles}))


@cache
def _required_key(table_name: str) -> dict[str, Column]:
    key = table_named(table_name)().key
    return {column.column_name: column for column in key if column.is_required}


def _check_key(block: Block[Table], options: Options) -> None:
    report, table = block.report, block.table
    if not table.importable:
        message = _("The table “%(table)s” can be exported, but not imported.")
        report.errors.append(Problem(message % {"table": table.title()}))
        return
    for name, column in _required_key(table.name).items():
        if name not in block.headings and column.accepts_default:
            report.missing.append(name)
        if name not in block.headings and not (column.accepts_default and name in options.defaults):
            message = _("The table “%(table)s” needs the column “%(label)s” (%(key)s).")
            details = {"table": table.title(), "label": column.heading, "key": name}
            if column.accepts_default:
                message += " " + _("You may instead give one value for all rows.")
            report.errors.append(Problem(message % details, block.header.number))
