"""Tables with a row for each group and a column for each price."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from tariffs.bulletins.columns import LOWEST_PER_MW, Column, is_contradicted, read_columns
from tariffs.bulletins.draft import Reason
from tariffs.bulletins.headings import Heading, line_symbols, read_heading
from tariffs.bulletins.labels import (
    MONTH,
    MONTH_WORD,
    PER_MW,
    TRANSMISSION,
    YEAR,
    PriceRow,
    about_a_twelfth,
    charges_named,
)
from tariffs.bulletins.patterns import loose
from tariffs.bulletins.runs import Run
from tariffs.bulletins.symbols import Mention, Vocabulary, split_symbols
from tariffs.bulletins.table import Table, Tables
from tariffs.bulletins.text import BulletinText

_LONGEST_GAP = 100
_HEADING_CHARACTERS = 600
_MIXED_SIZES = 25
_TITLE = loose(r"\bvat\b.*\n.*przepisami|^(\d+(\.\d+)*[.)]|tabela) .*")


@dataclass(frozen=True)
class GroupRow:
    mentions: tuple[Mention, ...]
    run: Run


def group_rows(
    document: BulletinText, runs: Iterable[Run], start: int, vocabulary: Vocabulary
) -> list[GroupRow]:
    """The rows of the table that opens with the first of `runs`; none if it is of another kind."""
    rows: list[GroupRow] = []
    for run in runs:
        lead = rows[-1].run.end if rows else start
        if run.unit or (rows and not _is_next_row(document, lead, run)):
            break
        row = GroupRow(_symbols(document, lead, run, vocabulary), run)
        if not rows and not _opens_table(document, row, vocabulary):
            break
        rows.append(row)
    return rows


def read_group_rows(
    document: BulletinText, rows: list[GroupRow], start: int, vocabulary: Vocabulary
) -> Tables:
    tables = Tables()
    columns, jumbled = _columns(document, rows, start)
    if len(rows) <= 2 and not rows[0].mentions:
        caption = read_heading(document, start, rows[0].run.start, 1, vocabulary)
        rows = [GroupRow(caption.mentions, rows[0].run), *rows[1:]]
    above: Table | None = None
    for row in rows:
        if above and not row.mentions and _add_instalments(document, above, row.run):
            continue
        if columns and row.mentions:
            heading = Heading(row.mentions, shared=True, jumbled=jumbled)
            above = Table(start, heading, _split(row.run, columns))
            tables.read.append(above)
        else:
            above = None
            tables.unread.append(row.run)
    return tables


def _opens_table(document: BulletinText, row: GroupRow, vocabulary: Vocabulary) -> bool:
    """An unlabelled row that mixes prices per MW and per GJ, or that a defined symbol opens."""
    start = document.line_start(row.run.start)
    if charges_named(document.folded, start, row.run.start):
        return False
    values = [value for value in row.run.amounts if value]
    if values and min(values) < min(LOWEST_PER_MW, max(values) / _MIXED_SIZES):
        return True
    own_line = bool(document.text[start : row.run.start].strip(" |"))
    return own_line and any(mention.key in vocabulary.known for mention in row.mentions)


def _is_next_row(document: BulletinText, lead: int, run: Run) -> bool:
    return run.start - lead < _LONGEST_GAP and not charges_named(document.folded, lead, run.start)


def _symbols(
    document: BulletinText, lead: int, run: Run, vocabulary: Vocabulary
) -> tuple[Mention, ...]:
    start = max(lead, document.line_start(run.start, 1))
    lines = [line.strip(" |") for line in document.text[start : run.start].split("\n")]
    line = next((line for line in reversed(lines) if line), "")
    line = re.sub(r"^\d{1,2}\.? +(?=\W*[A-ZŁŚŻ])", "", line)
    found = line_symbols(line, 1, vocabulary) or line_symbols(line, 1, Vocabulary(()))
    if not found and run.start - lead < _LONGEST_GAP:
        # A description may wrap between the symbol and its figures.
        opening = document.text[lead : run.start].split()[:1]
        found = [m for m in split_symbols(opening, vocabulary) if m.key in vocabulary.known]
    return tuple(found)


def _columns(document: BulletinText, rows: list[GroupRow], start: int) -> tuple[list[Column], bool]:
    """The columns, and whether their order is unsure.

    The commonest width and the nearest title go first: text further up names other charges.
    """
    first = rows[0].run.start
    start = max(start, first - _HEADING_CHARACTERS)
    titles = [match.start() for match in _TITLE.finditer(document.folded, start, first)]
    widths = Counter(len(row.run.cells) for row in rows)
    for title in [*reversed(titles), start]:
        for width in sorted(widths, key=lambda width: (widths[width], width), reverse=True):
            cells = [row.run.cells for row in rows if len(row.run.cells) == width]
            if columns := read_columns(document, title, first, cells):
                return columns, is_contradicted(document, title, first, columns, cells[0])
    return [], False


def _add_instalments(document: BulletinText, table: Table, run: Run) -> bool:
    """A second line under a group's row, with a twelfth of each yearly price."""
    yearly = [row for row in table.rows if row.charge in PER_MW]
    if len(yearly) != len(run.cells) or any(row.period == MONTH for row in yearly):
        return False
    twelfths = map(about_a_twelfth, (row.run.cells[0] for row in yearly), run.cells)
    if not any(twelfths) and not MONTH_WORD.search(document.folded, table.end, run.start):
        return False
    for row, cell in zip(yearly, run.cells, strict=True):
        problem = None if row.problem is Reason.PERIOD_UNCLEAR else row.problem
        table.rows[table.rows.index(row)] = replace(row, problem=problem)
        table.rows.append(PriceRow(row.charge, MONTH, replace(run, cells=(cell,)), problem))
    return True


def _split(run: Run, columns: list[Column]) -> list[PriceRow]:
    """A group's row as one price for each column. In a row of another width, none is sure."""
    doubt = None if len(run.cells) == len(columns) else Reason.COLUMN_UNCLEAR
    transmission = [column for column in columns if column[0] in TRANSMISSION]
    if len(run.cells) == len(transmission):
        columns = transmission
    rows = []
    for (charge, period), cell in zip(columns, run.cells, strict=False):
        unclear = Reason.PERIOD_UNCLEAR if charge in PER_MW and not period else None
        cell_run = replace(run, cells=(cell,))
        rows.append(PriceRow(charge, YEAR if unclear else period, cell_run, doubt or unclear))
    return rows
