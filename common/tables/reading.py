"""Reads a block's cells into clean rows."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Model

from common.sheets.dates import proves_month_first
from common.sheets.grid import cell_text
from common.sheets.numbers import COMMA, POINT, proved_mark
from common.tables.blocks import Block, Record, column_name
from common.tables.codes import AlreadyRefused, Code
from common.tables.column_cells import ColumnCells
from common.tables.entries import Entry
from common.tables.report import Problem
from common.tables.run import Run
from common.tables.table import UNSAID, Column, Table
from common.tables.widgets import Cell, Day, Number, Source

DECIMAL_MARKS = {";": COMMA, ",": POINT}
PROGRESS_EVERY = 2000
# Enough for every date, company and choice of a file; a column of amounts stops being remembered.
REMEMBERED_CELLS = 5000
_SAYS_MONTH_FIRST = re.compile(r"(?<![-/])\bmm[-/]dd\b", re.IGNORECASE)


class _ColumnReader(NamedTuple):
    name: str
    column: Column
    place: int | None
    default: str
    remembered: dict[Any, Any]


class BlockReader:
    def __init__(self, table: Table, block: Block, run: Run) -> None:
        self.table, self.block, self.run = table, block, run
        self.entry = Entry(block, block.header, {})
        self.stored_key = [column for column in table.key if column.is_stored]
        #: A column was refused as a whole, so that no row is complete.
        self.lacks_column = False
        self.count = 0
        self._columns: dict[str, ColumnCells] = {}

    def read(self, records: Iterable[Record] | None = None) -> Iterator[Entry]:
        """All the block's records, or those given."""
        readers = self._readers
        for record in self.block.records if records is None else records:
            entry = self._entry(record, readers)
            if entry.failed:
                self.note_refused(entry)
            else:
                self.table.complete(entry.row)
                entry.key = self._key(entry.row)
            yield entry
            self.count += 1
            if self.count % PROGRESS_EVERY == 0:
                self.run.advance(PROGRESS_EVERY, self.table.title())

    def ids_in(self, name: str) -> Iterator[int]:
        """For each record, the id of what that column refers to, or 0.

        What is wrong with a cell is told again when its row is read, and the report keeps it once.
        """
        wanted = name, self.table.columns[name].widget.within
        readers = [each for each in self._readers if each.name in wanted]
        indexes = [each.place for each in readers if each.place is not None]
        known: dict[tuple[Any, ...], int] = {}
        for record in self.block.records:
            cells = (record.fault, *map(record.cells.__getitem__, indexes))
            if cells not in known:
                known[cells] = getattr(self._entry(record, readers).row.get(name), "pk", 0)
            yield known[cells]

    def _entry(self, record: Record, readers: list[_ColumnReader]) -> Entry:
        row: dict[str, Any] = {}
        entry = self.entry = Entry(self.block, record, row, (), self.lacks_column)
        if record.fault:
            entry.fail(record.fault)
            return entry
        cells = record.cells
        for name, column, place, default, remembered in readers:
            if place is None or (cell := cells[place]) == "":
                cell = default
            if (value := remembered.get(cell, UNSAID)) is UNSAID:
                value = self._read_cell(column, cell, remembered)
            if value is not UNSAID:
                row[name] = value
        return entry

    def note_refused(self, entry: Entry) -> None:
        """Rows that name this one need no error of their own."""
        for column in self.stored_key:
            heading = self.block.headings.get(column.column_name)
            if heading and isinstance(column.widget, Code) and not column.is_reference:
                code = cell_text(entry.record.cells[heading.index])
                self.run.refused.add((self.table.model, code))

    def _key(self, row: dict[str, Any]) -> tuple[Any, ...]:
        parts = []
        for column in self.stored_key:
            value = row.get(column.column_name, UNSAID)
            if value is UNSAID:
                value = column.model_field.get_default()
            parts.append(value.pk if isinstance(value, Model) else value)
        return tuple(parts)

    def _read_cell(self, column: Column, cell: Any, remembered: dict[Any, Any]) -> Any:
        try:
            value = column.read(cell, self.entry.row)
        except AlreadyRefused:
            self.entry.failed = True
        except ValueError as error:
            self.entry.fail(str(error), column.column_name)
        else:
            if not column.widget.reads_row and len(remembered) < REMEMBERED_CELLS:
                remembered[cell] = value
            return value
        return UNSAID

    @cached_property
    def _readers(self) -> list[_ColumnReader]:
        return list(self._prepare())

    def _prepare(self) -> Iterator[_ColumnReader]:
        block, options = self.block, self.run.options
        mark = proved_mark(self._texts(Number)) or block.decimal_mark
        mark = mark or DECIMAL_MARKS.get(block.grid.delimiter)
        month_first = proves_month_first(set(self._texts(Day)))
        for name, column in self.table.columns.items():
            heading = block.headings.get(name)
            takes_default = column in self.table.key and column.accepts_default
            takes_default = takes_default and (heading is None or column.is_required)
            default = options.defaults.get(name, "") if takes_default else ""
            if heading is None and not default:
                continue
            if self.table.shared_by:
                # Blocks take turns then, and a widget remembers its block's style of writing.
                column = copy(column)
                column.widget = copy(column.widget)
            source = Source(
                cells=self._cells(name).also(default),
                unit=heading.unit if heading else "",
                decimal_mark=mark,
                month_first=month_first or bool(heading and _SAYS_MONTH_FIRST.search(heading.text)),
                heading=heading.text if heading else "",
                user=options.user,
                remark=lambda message, name=name: self.entry.warn(message, name),  # type: ignore[misc]
                refused=self.run.refused,
            )
            try:
                column.widget.prepare(source)
            except ValueError as error:
                where = column_name(heading) if heading else name
                block.report.errors.append(Problem(str(error), block.header.number, where))
                self.lacks_column = True
                continue
            yield _ColumnReader(name, column, heading.index if heading else None, default, {})

    def _cells(self, name: str) -> ColumnCells:
        if name not in self._columns:
            heading = self.block.headings.get(name)
            index = heading.index if heading else None
            self._columns[name] = ColumnCells(self.block.records, index)
        return self._columns[name]

    def _texts(self, kind: type[Cell]) -> Iterator[str]:
        """The text cells of all the columns of one kind, which share a style of writing."""
        for name, column in self.table.columns.items():
            if isinstance(column.widget, kind):
                yield from (cell for cell in self._cells(name) if type(cell) is str)
