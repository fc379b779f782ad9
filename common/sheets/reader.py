"""The one reader behind every import. A file is known by its content, never by its name."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import Any

import python_calamine as calamine
from django.utils.translation import gettext as _

from common.sheets import archives, gaps, ods
from common.sheets.delimited import read_text
from common.sheets.encodings import decode, not_a_spreadsheet
from common.sheets.grid import (
    Grid,
    Merge,
    Overlay,
    Row,
    Unreadable,
    check_rows,
    check_size,
    rows_of,
)
from common.sheets.html_tables import read_html
from common.sheets.paging import collected
from common.sheets.spreadsheet_ml import read_spreadsheet_ml
from common.sheets.text import tidy
from common.sheets.xls import BARE_SIGNATURE, COMPOUND_FILE_SIGNATURE, read_xls
from common.sheets.xlsx import xlsx_overlays

ZIP_SIGNATURE = b"PK\x03\x04"

_MARKUP = re.compile(r"\s*<[?!a-z]", re.IGNORECASE)
_WORKBOOK_TAG = re.compile(r"<(?:\w+:)?Workbook\b")
_TABLE_TAG = re.compile(r"<t(?:able|r)[\s>]", re.IGNORECASE)
_WEB_ARCHIVE = re.compile(rb"\s*MIME-Version:", re.IGNORECASE)
_OPENING = 5000
_SIGNS_OF_DAMAGE = (
    *(calamine.CalamineError, zipfile.BadZipFile, zlib.error, OSError, SyntaxError),
    *(ValueError, ArithmeticError, TypeError, AttributeError, KeyError),
)


def read(
    file: str, data: bytes, is_heading: Callable[[str], bool] = lambda text: False
) -> list[Grid]:
    """Every sheet that holds anything. `is_heading` helps to find a text file's separator."""
    check_size(len(data))
    if data.startswith(ZIP_SIGNATURE):
        grids = _read_workbook(file, *archives.inspect(data))
    elif data.startswith(COMPOUND_FILE_SIGNATURE) or BARE_SIGNATURE.match(data):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise archives.protected()
        if "WordDocument".encode("utf-16-le") in data:
            raise not_a_spreadsheet()
        gaps.refuse_xls_errors(data)
        grids = read_xls(file, data)
    else:
        grids = _read_text(file, _pages_in(data) if _WEB_ARCHIVE.match(data) else data, is_heading)
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise Unreadable(_("The file is empty."))
    return grids


def _read_text(file: str, data: bytes, is_heading: Callable[[str], bool]) -> list[Grid]:
    text, encoding = decode(data)
    if _MARKUP.match(text):
        if _WORKBOOK_TAG.search(text, 0, _OPENING):
            return read_spreadsheet_ml(file, text)
        if f'mimetype="{ods.MEDIA_TYPE}"' in text[:_OPENING]:
            return _read_workbook(file, *archives.inspect(ods.packed(data)))
        if _TABLE_TAG.search(text):
            return [read_html(file, text, encoding)]
    return [read_text(file, text, encoding, is_heading)]


def _pages_in(web_archive: bytes) -> bytes:
    from email import message_from_bytes

    parts = message_from_bytes(web_archive.lstrip()).walk()
    pages = [
        part.get_payload(decode=True) for part in parts if part.get_content_subtype() == "html"
    ]
    return b"".join(page for page in pages if isinstance(page, bytes))


def _read_workbook(file: str, file_format: str, data: bytes) -> list[Grid]:
    grids: list[Grid] = []
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            merges = gaps.ods_merges(data) if file_format == "ODS" else {}
            overlays = (ods.ods_overlays if file_format == "ODS" else xlsx_overlays)(data)
            for about in workbook.sheets_metadata:
                if about.typ == calamine.SheetTypeEnum.WorkSheet:
                    sheet = workbook.get_sheet_by_name(about.name)
                    grid = Grid(file, [], about.name, file_format)
                    grid.merged = merges.get(about.name) or _merged(sheet)
                    overlay = overlays.get(about.name, Overlay())
                    grid.markings = overlay.markings
                    if overlay.cells or grid.merged:
                        grid.rows = rows_of(overlay.cells, _rows(sheet))
                    else:
                        grid.rows = collected(_rows(sheet))
                    grid.hidden = about.visible != calamine.SheetVisibleEnum.Visible
                    grids.append(grid)
                    check_rows(sum(len(grid.rows) for grid in grids))
    except calamine.PasswordError:
        raise archives.protected() from None
    except _SIGNS_OF_DAMAGE:
        raise archives.damaged() from None
    except BaseException as error:
        # The library is written in Rust; its panic on a damaged file has no class to import.
        if type(error).__name__ == "PanicException":
            raise archives.damaged() from None
        raise
    return grids


def _rows(sheet: Any) -> Iterator[Row]:
    if sheet.start is None:
        return
    # The iterator starts at the first row, but at the first filled column.
    margin = [""] * sheet.start[1]
    for number, record in enumerate(sheet.iter_rows(), start=1):
        if record.count("") < len(record):
            cells = [tidy(cell) if isinstance(cell, str) else cell for cell in record]
            if cells.count("") < len(cells):
                yield number, margin + cells if margin else cells


def _merged(sheet: Any) -> list[Merge]:
    ranges = sheet.merged_cell_ranges or []
    return [(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in ranges]
