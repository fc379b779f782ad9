"""The third step: runs of figures gathered into tables of named prices."""

from collections.abc import Sequence
from dataclasses import replace

from tariffs.bulletins.gross import without_gross
from tariffs.bulletins.groups_down import group_rows, read_group_rows
from tariffs.bulletins.headings import HEADING_WORD, Heading, read_heading
from tariffs.bulletins.labels import MONTH, PriceRow, price_rows
from tariffs.bulletins.patterns import loose
from tariffs.bulletins.runs import Run
from tariffs.bulletins.symbols import Mention, Vocabulary
from tariffs.bulletins.table import Table, Tables
from tariffs.bulletins.text import BulletinText

_LONGEST_LABEL = 200
_LONGEST_ROW_NAME = 45
_LONGEST_REMARK = 14
_NEW_SUBJECT = loose(r"\bgrup|źród|symbol")
_VARIANT = loose(r"(drug|trzec|kolejn|następn)\w+ (rok|okres|etap|lat)|\b(od|po) dni[au]|sezon")


def find_tables(
    document: BulletinText, runs: Sequence[Run], start: int, vocabulary: Vocabulary
) -> Tables:
    """`start` is where the first table's heading may begin."""
    return _Gatherer(document, start, vocabulary).gather(without_gross(runs, document.folded))


class _Gatherer:
    """Walks the runs once. A table with groups across grows until something closes it."""

    def __init__(self, document: BulletinText, start: int, vocabulary: Vocabulary) -> None:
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
        rows = rows or self._same_price_for_next_group(run)
        if not rows or not (run.unit or rows[0].period == MONTH or self._ends_line(run)):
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

    def _same_price_for_next_group(self, run: Run) -> list[PriceRow]:
        """Under a title that names one price, each row may give only a symbol and the unit."""
        table, line_start = self.across, self.document.line_start(run.start)
        if not table or len({row.charge for row in table.rows}) > 1 or line_start != self.lead + 1:
            return []
        first = table.rows[0]
        alike = run.unit and run.unit is first.run.unit and len(run.cells) == table.width == 1
        named = alike and self._known_between(line_start, run.start)
        return [replace(first, run=run)] if named else []

    def _is_row(self, run: Run) -> bool:
        short = run.start - self.document.line_start(run.start) < _LONGEST_ROW_NAME
        return short and run.start > self.lead and self._ends_line(run)

    def _ends_line(self, run: Run) -> bool:
        rest = self.document.text[run.end : self.document.line_end(run.end)]
        return len(rest.strip(" |")) < _LONGEST_REMARK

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
            return
        if earlier and not table.heading.mentions and self._prices_again(earlier, table):
            table.heading = earlier.heading
        self.tables.read.append(table)

    def _prices_again(self, earlier: Table, table: Table) -> bool:
        """The same groups' prices for steam or for a later year, which must show as a conflict."""
        above, first = earlier.rows[-1], table.rows[0]
        repeated = len(earlier.rows) > 1 and above.column == first.column and not first.problem
        return (
            earlier.end == table.start
            and earlier.width == table.width
            and bool(repeated or _VARIANT.search(self.document.folded, table.start, table.first))
            and not _NEW_SUBJECT.search(self.document.folded, table.start, table.first)
        )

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
        rows = group_rows(self.document, runs, self.lead, self.vocabulary)
        if rows:
            self._close()
            found = read_group_rows(self.document, rows, self.lead, self.vocabulary)
            self.tables.read += found.read
            self.tables.unread += found.unread
            self.lead = rows[-1].run.end
        return len(rows)
