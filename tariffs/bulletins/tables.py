"""The third step: runs of figures gathered into tables of named prices."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tariffs.bulletins.columns import Column, read_columns
from tariffs.bulletins.draft import Reason
from tariffs.bulletins.gross import GROSS_WORD, is_gross_of, net_cells
from tariffs.bulletins.headings import HEADING_WORD, Heading, line_symbols, read_heading
from tariffs.bulletins.labels import (
    GENERATION,
    MONTH,
    MONTH_WORD,
    PER_MW,
    YEAR,
    PriceRow,
    about_a_twelfth,
    charges_named,
    price_rows,
)
from tariffs.bulletins.patterns import loose
from tariffs.bulletins.runs import Run
from tariffs.bulletins.symbols import Mention, Vocabulary
from tariffs.bulletins.text import Document

_LONGEST_LABEL = 200
_COLUMN_HEADING_CHARACTERS = 600
_MIXED_SIZES = 25
_NEW_SUBJECT = loose(r"\bgrup|źród|symbol")
_PART_ENDS = loose(r"\bvat\b.*\n.*przepisami|^\d+(\.\d+)*\. .*")


@dataclass
class Table:
    """Prices for the groups of its heading. Each row of a groups-down table is one of these."""

    start: int  # where the text above it begins
    heading: Heading
    rows: list[PriceRow] = field(default_factory=list)

    @property
    def first(self) -> int:
        return min(row.run.start for row in self.rows)

    @property
    def end(self) -> int:
        return max(row.run.end for row in self.rows)

    @property
    def width(self) -> int:
        return max(len(row.run.cells) for row in self.rows)

    @property
    def is_generation(self) -> bool:
        return all(row.charge in GENERATION for row in self.rows)


@dataclass
class Tables:
    read: list[Table] = field(default_factory=list)
    unread: list[Run] = field(default_factory=list)


@dataclass(frozen=True)
class _GroupRow:
    mentions: tuple[Mention, ...]
    run: Run


def find_tables(
    document: Document, runs: Sequence[Run], start: int, vocabulary: Vocabulary
) -> Tables:
    """`start` is where the first table's heading may begin."""
    return _Gatherer(document, start, vocabulary).gather(_without_gross(document, runs))


def _without_gross(document: Document, runs: Sequence[Run]) -> list[Run]:
    if not GROSS_WORD.search(document.folded):
        return list(runs)
    kept = []
    for at, run in enumerate(runs):
        beside = [*runs[max(at - 2, 0) : at], *runs[at + 1 : at + 3]]
        if not any(run.amounts):
            kept.append(replace(run, is_net=bool(run.amounts)))
        elif net := net_cells(run.cells):
            kept.append(replace(run, cells=net, is_net=True))
        elif not any(is_gross_of(run.cells, net.cells) for net in beside):
            is_net = any(is_gross_of(gross.cells, run.cells) for gross in beside)
            kept.append(replace(run, is_net=is_net))
    return kept


class _Gatherer:
    def __init__(self, document: Document, start: int, vocabulary: Vocabulary) -> None:
        self.document, self.vocabulary = document, vocabulary
        self.tables = Tables()
        self.lead = start  # the end of the last run that was used
        self.across: Table | None = None

    def gather(self, runs: Sequence[Run]) -> Tables:
        self.tables.unread = [run for run in runs if run.start < self.lead and run.unit]
        runs = [run for run in runs if run.start >= self.lead]
        at = 0
        while at < len(runs):
            used = self._groups_down(runs[at:])
            if not used:
                self._groups_across(runs[at], runs[at + 1 : at + 3])
            at += used or 1
        self._close()
        return self.tables

    def _groups_across(self, run: Run, following: Sequence[Run]) -> None:
        near = self.across and run.start - self.lead < _LONGEST_LABEL
        previous = self.across.rows[-1] if self.across and near else None
        rows = price_rows(self.document, run, self.lead, previous, following)
        if not rows and previous and self._finishes_instalments(previous, run):
            return
        if not rows or not (run.unit or self._ends_line(run)):
            if run.unit or len(run.amounts) > 1 or (run.amounts and (near or self._is_row(run))):
                if self._has_heading(run):
                    self._close()
                self.tables.unread.append(run)
                self.lead = run.end
            return
        if not self.across or self._starts_table(self.across, rows[0]):
            self._close()
            self.across = Table(self.lead, Heading())
        self.across.rows += rows
        self.lead = run.end

    def _finishes_instalments(self, previous: PriceRow, run: Run) -> bool:
        """A stamp can break a row in two. Only instalments are rejoined: they get checked."""
        cells = previous.run.cells + run.cells
        if not self.across or previous.period != MONTH or len(cells) != self.across.width:
            return False
        self.across.rows[-1] = replace(previous, run=replace(previous.run, cells=cells))
        self.lead = run.end
        return True

    def _is_row(self, run: Run) -> bool:
        short = run.start - self.document.line_start(run.start) < 45
        return short and run.start > self.lead and self._ends_line(run)

    def _ends_line(self, run: Run) -> bool:
        return len(self.document.text[run.end : self.document.line_end(run.end)].strip(" |")) < 14

    def _starts_table(self, table: Table, row: PriceRow) -> bool:
        if any(row.column == other.column for other in table.rows):
            return True
        if self._has_heading(row.run):
            return True
        # A bare symbol opens a table, unless it stands midway down its own group's rows.
        return bool(self._known_between(self.lead, row.run.start) and self._heading(table).mentions)

    def _has_heading(self, run: Run) -> bool:
        heading = HEADING_WORD.search(self.document.folded, self.lead, run.start)
        return bool(heading) or run.start - self.lead > _LONGEST_LABEL

    def _known_between(self, start: int, end: int) -> list[Mention]:
        mentions = read_heading(self.document, start, end, 1, self.vocabulary).mentions
        return [mention for mention in mentions if mention.key in self.vocabulary.known]

    def _heading(self, table: Table) -> Heading:
        return read_heading(self.document, table.start, table.first, table.width, self.vocabulary)

    def _close(self) -> None:
        table, self.across = self.across, None
        if not table:
            return
        table.heading = self._heading(table)
        if not table.heading.mentions and table.width == 1:
            gaps = zip(table.rows, table.rows[1:], strict=False)
            beside = [m for a, b in gaps for m in self._known_between(a.run.end, b.run.start)]
            table.heading = Heading(tuple(beside[:1]))
        earlier = self.tables.read[-1] if self.tables.read else None
        if earlier and not table.heading.mentions and self._continues(earlier, table):
            earlier.rows += table.rows
        else:
            self.tables.read.append(table)

    def _continues(self, earlier: Table, table: Table) -> bool:
        """The rest of a table, after a page break or under a subheading of its own."""
        return (
            earlier.end == table.start
            and table.first - table.start < 3 * _LONGEST_LABEL
            and earlier.width == table.width
            and not {row.column for row in earlier.rows} & {row.column for row in table.rows}
            and not _NEW_SUBJECT.search(self.document.folded, table.start, table.first)
        )

    def _groups_down(self, runs: Sequence[Run]) -> int:
        """Read a table with a column for each price, if one begins here. Gives the runs used."""
        rows: list[_GroupRow] = []
        lead = self.lead
        for run in runs:
            if rows and not self._is_next_row(lead, run):
                break
            row = _GroupRow(self._row_symbols(lead, run), run)
            if not rows and not self._opens_table(row):
                return 0
            rows.append(row)
            lead = run.end
        self._close()
        self._add_group_rows(rows)
        self.lead = lead
        return len(rows)

    def _opens_table(self, row: _GroupRow) -> bool:
        values = [value for value in row.run.amounts if value]
        mixed = bool(values) and max(values) > _MIXED_SIZES * min(values) and min(values) < 400
        start = self.document.line_start(row.run.start)
        if row.run.unit or charges_named(self.document.folded, start, row.run.start):
            return False
        own_line = bool(self.document.text[start : row.run.start].strip(" |"))
        return mixed or (own_line and any(m.key in self.vocabulary.known for m in row.mentions))

    def _is_next_row(self, lead: int, run: Run) -> bool:
        between = self.document.folded[lead : run.start]
        return (
            len(between) < _LONGEST_LABEL / 2
            and not run.unit
            and not charges_named(between, 0, len(between))
        )

    def _row_symbols(self, lead: int, run: Run) -> tuple[Mention, ...]:
        start = max(lead, self.document.line_start(run.start, 1))
        lines = [line.strip(" |") for line in self.document.text[start : run.start].split("\n")]
        line = next((line for line in reversed(lines) if line), "")
        line = re.sub(r"^\d{1,2}\.? +(?=\W*[A-ZŁŚŻ])", "", line)
        known = line_symbols(line, 1, self.vocabulary)
        return tuple(known or line_symbols(line, 1, Vocabulary(())))

    def _add_group_rows(self, rows: list[_GroupRow]) -> None:
        first = rows[0].run.start
        widths = Counter(len(row.run.cells) for row in rows)
        usual = max(widths, key=lambda width: (widths[width], width))
        columns = self._columns(rows, usual)
        if len(rows) <= 2 and not rows[0].mentions:
            heading = read_heading(self.document, self.lead, first, 1, self.vocabulary)
            rows[0] = replace(rows[0], mentions=heading.mentions)
        above: Table | None = None
        for row in rows:
            if above and not row.mentions and self._add_instalments(above, row.run):
                continue
            if not columns or not row.mentions:
                self.tables.unread.append(row.run)
                above = None
                continue
            above = Table(self.lead, Heading(row.mentions, shared=True), _split(row.run, columns))
            self.tables.read.append(above)

    def _columns(self, rows: list[_GroupRow], width: int) -> list[Column] | None:
        first = rows[0].run.start
        start = max(self.lead, first - _COLUMN_HEADING_CHARACTERS)
        cells = [row.run.cells for row in rows if len(row.run.cells) == width]
        # The nearest title is tried first: text further up may name other charges.
        titles = [m.start() for m in _PART_ENDS.finditer(self.document.folded, start, first)]
        tries = (read_columns(self.document, at, first, cells) for at in [*titles[::-1], start])
        return next(filter(None, tries), None)

    def _add_instalments(self, table: Table, run: Run) -> bool:
        """A second line under a group's row, with a twelfth of each yearly price."""
        yearly = [row for row in table.rows if row.charge in PER_MW]
        between = self.document.folded[table.end : run.start]
        if len(yearly) != len(run.cells) or any(row.period == MONTH for row in yearly):
            return False
        twelfths = map(about_a_twelfth, (row.run.cells[0] for row in yearly), run.cells)
        if not any(twelfths) and not MONTH_WORD.search(between):
            return False
        for row, cell in zip(yearly, run.cells, strict=True):
            problem = None if row.problem is Reason.PERIOD_UNCLEAR else row.problem
            table.rows[table.rows.index(row)] = replace(row, problem=problem)
            table.rows.append(PriceRow(row.charge, MONTH, replace(run, cells=(cell,)), problem))
        return True


def _split(run: Run, columns: list[Column]) -> list[PriceRow]:
    """A group's row as one price for each column. In a row of another width, none is sure."""
    fits = len(run.cells) == len(columns)
    rows = []
    for at, (charge, period) in enumerate(columns):
        cell = run.cells[min(at, len(run.cells) - 1)]
        problem = None if fits else Reason.COLUMN_UNCLEAR
        if charge in PER_MW and not period:
            period, problem = YEAR, problem or Reason.PERIOD_UNCLEAR
        rows.append(PriceRow(charge, period, replace(run, cells=(cell,)), problem))
    return rows
