"""What the reader gives back, and the limits that it keeps."""

from collections import defaultdict
from collections.abc import Iterable, MutableSequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, NamedTuple, Self

from django.utils.translation import gettext as _

from common.errors import Refused
from common.formatting import number
from common.sheets.numbers import from_float
from common.sheets.text import tidy

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 800 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 40_000_000

Row = tuple[int, list[Any]]
#: A merged range: its first row number, first column, last row number and last column.
Merge = tuple[int, int, int, int]


class Unreadable(Refused):
    """A file that holds no table we can read. The text says why."""


class Place(NamedTuple):
    #: As a spreadsheet shows it, from 1.
    row: int
    column: int


class Shown(str):
    """A number as its format shows it: `23%`, `00-950`, `250 kW`."""

    number: Decimal
    unit: str

    def __new__(cls, text: str, number: Decimal, unit: str = "") -> Self:
        shown = super().__new__(cls, text)
        shown.number, shown.unit = number, unit
        return shown

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.number, self.unit


@dataclass
class Markings:
    """What a sheet says of its cells, other than their values."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    comments: dict[Place, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(first, min(first + count, MAX_COLUMNS)))


@dataclass
class Overlay:
    """What the reading library misses in a sheet."""

    #: To stand in place of what it read.
    cells: dict[Place, str | float] = field(default_factory=dict)
    markings: Markings = field(default_factory=Markings)

    def show(self, place: Place, text: str) -> None:
        if text:
            self.cells[place] = text


@dataclass
class Grid:
    """One sheet: its rows that are not empty, each with the number that a spreadsheet shows.

    Text cells are stripped, and an empty cell is "".
    """

    file: str
    #: A long list is `Paged`, unless the sheet has merged cells.
    rows: MutableSequence[Row]
    sheet: str = ""
    file_format: str = ""
    encoding: str = ""
    delimiter: str = ""
    hidden: bool = False
    merged: list[Merge] = field(default_factory=list)
    markings: Markings = field(default_factory=Markings)
    #: By number, the rows as they stood before several were joined into one header.
    header_rows: dict[int, list[Any]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file


def cell_text(cell: Any) -> str:
    """A cell as a spreadsheet shows it: the number 7001 is `7001`, not `7001.0`."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{from_float(cell):f}"
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else str(cell)


def rows_of(cells: dict[Place, Any], beneath: Iterable[Row] | None = None) -> list[Row]:
    """The rows that hold anything, all of one width. The cells are laid over `beneath`."""
    filled = {
        place: value
        for place, cell in cells.items()
        if (value := tidy(cell) if type(cell) is str else cell) != ""
    }
    width = max((place.column + 1 for place in filled), default=0)
    rows: defaultdict[int, list[Any]] = defaultdict(list, beneath or [])
    if width > MAX_COLUMNS or width * len({place.row for place in filled}) > MAX_CELLS:
        raise stray_cells(max(place.row for place in filled), width)
    for (row, column), value in filled.items():
        rows[row] += [""] * (width - len(rows[row]))
        rows[row][column] = value
    return sorted(rows.items())


def stray_cells(height: int, width: int) -> Unreadable:
    return Unreadable(
        _(
            "A sheet has filled cells as far as row %(row)d and column %(column)d. "
            "Delete the stray ones, or copy the table to a new sheet."
        )
        % {"row": height, "column": width}
    )


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise Unreadable(
            _("The file is larger than %(limit)d MB. Split it into smaller ones.")
            % {"limit": MAX_FILE_BYTES // MEGABYTE}
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise Unreadable(
            _("The file has more than %(limit)s rows. Split it into smaller ones.")
            % {"limit": number(MAX_ROWS)}
        )
