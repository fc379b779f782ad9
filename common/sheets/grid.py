"""What the reader gives back, and the limits that it keeps."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

from django.utils.translation import gettext as _

from common.errors import Refused
from common.formatting import number
from common.sheets.numbers import from_float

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


@dataclass
class Grid:
    """One sheet: its rows that are not empty, each with the number that a spreadsheet shows.

    Text cells are stripped, and an empty cell is "".
    """

    file: str
    rows: list[Row]
    sheet: str = ""
    file_format: str = ""
    encoding: str = ""
    delimiter: str = ""
    hidden: bool = False
    merged: list[Merge] = field(default_factory=list)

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
