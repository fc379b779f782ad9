"""A sheet laid out as the records of one table."""

from collections.abc import MutableSequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from xlsxwriter.utility import xl_col_to_name

from common.sheets.grid import Grid, cell_text
from common.tables.report import LONGEST_VALUE, Problem, SheetReport

#: Always `Table`, which builds blocks and so cannot be imported here.
TableType = TypeVar("TableType")


@dataclass(frozen=True, slots=True)
class Heading:
    index: int
    text: str
    column: str = ""
    unit: str = ""
    #: What the user has mapped it to: a column, and after a space the unit if she has named one.
    choice: str = ""

    @property
    def is_mapped(self) -> bool:
        return bool(self.choice)


class Record(NamedTuple):
    number: int
    cells: list[Any]
    #: In a reshaped sheet: the row number and the heading of the cell behind each column.
    origins: dict[str, tuple[int, Heading]] | None = None
    #: What is wrong with the row as a whole.
    fault: str = ""


@dataclass(eq=False)
class Block(Generic[TableType]):
    grid: Grid
    table: type[TableType]
    report: SheetReport
    #: By column. Every record has a cell at each heading's index.
    headings: dict[str, Heading] = field(default_factory=dict)
    #: A long list is `Paged`.
    records: MutableSequence[Record] = field(default_factory=list)
    #: The entries that were refused.
    rejected: list[Any] = field(default_factory=list)
    header: Record = field(default_factory=lambda: Record(0, []))
    #: The mark that the sheet's other columns use.
    decimal_mark: str | None = None

    def problem(self, message: str, record: Record, column: str = "") -> Problem:
        if record.origins and not column:
            column = next(iter(record.origins))
        heading, number = self.headings.get(column), record.number
        if heading is None:
            return Problem(message, number)
        value = cell_text(record.cells[heading.index])[:LONGEST_VALUE]
        if record.origins is not None:
            if column not in record.origins:
                return Problem(message, number, heading.text, value)
            number, heading = record.origins[column]
        return Problem(message, number, column_name(heading), value)


def column_name(heading: Heading) -> str:
    return f"{xl_col_to_name(heading.index)} ({heading.text})".removesuffix(" ()")
