"""The one reader behind every import. A file is known by its content, never by its name."""

import io
from collections.abc import Callable
from typing import Any

import python_calamine as calamine
from django.utils.translation import gettext as _

from common.sheets import archives, gaps
from common.sheets.delimited import read_delimited
from common.sheets.encodings import not_a_spreadsheet
from common.sheets.grid import Grid, Merge, Row, Unreadable, check_rows, check_size

ZIP_SIGNATURE = b"PK\x03\x04"
COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read(
    file: str, data: bytes, is_heading: Callable[[str], bool] = lambda text: False
) -> list[Grid]:
    """Every sheet that holds anything. `is_heading` helps to find a text file's separator."""
    check_size(len(data))
    if data.startswith(ZIP_SIGNATURE):
        grids = _read_workbook(file, *archives.inspect(data))
    elif data.startswith(COMPOUND_FILE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise archives.protected()
        if "WordDocument".encode("utf-16-le") in data:
            raise not_a_spreadsheet()
        gaps.refuse_xls_errors(data)
        grids = _read_workbook(file, "XLS", data)
    else:
        grids = [read_delimited(file, data, is_heading)]
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise Unreadable(_("The file is empty."))
    return grids


def _read_workbook(file: str, file_format: str, data: bytes) -> list[Grid]:
    grids: list[Grid] = []
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            merges = gaps.ods_merges(data) if file_format == "ODS" else {}
            for about in workbook.sheets_metadata:
                if about.typ == calamine.SheetTypeEnum.WorkSheet:
                    sheet = workbook.get_sheet_by_name(about.name)
                    grid = Grid(file, _rows(sheet), about.name, file_format)
                    grid.merged = merges.get(about.name) or _merged(sheet)
                    grid.hidden = about.visible != calamine.SheetVisibleEnum.Visible
                    grids.append(grid)
                    check_rows(sum(len(grid.rows) for grid in grids))
    except calamine.PasswordError:
        raise archives.protected() from None
    except (calamine.CalamineError, OSError, ValueError, OverflowError):
        raise archives.damaged() from None
    except BaseException as error:
        # The library is written in Rust; its panic on a damaged file has no class to import.
        if type(error).__name__ == "PanicException":
            raise archives.damaged() from None
        raise
    return grids


def _rows(sheet: Any) -> list[Row]:
    if sheet.start is None:
        return []
    # The iterator starts at the first row, but at the first filled column.
    margin = [""] * sheet.start[1]
    rows = []
    for number, record in enumerate(sheet.iter_rows(), start=1):
        if record.count("") < len(record):
            cells = [_tidy(cell) if isinstance(cell, str) else cell for cell in record]
            if cells.count("") < len(cells):
                rows.append((number, margin + cells if margin else cells))
    return rows


def _tidy(text: str) -> str:
    # No database or page can hold a zero byte; the replacement mark is refused cell by cell.
    return text.strip().replace("\0", "\ufffd")


def _merged(sheet: Any) -> list[Merge]:
    ranges = sheet.merged_cell_ranges or []
    return [(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in ranges]
