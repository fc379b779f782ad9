"""What the reading library does not tell of XLS and ODS files."""

import io
import re
import zipfile
from collections import defaultdict
from xml.etree.ElementTree import Element, ParseError, fromstring

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_rowcol_to_cell

from common.sheets.archives import damaged
from common.sheets.grid import Merge, Unreadable

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ERROR_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
# The BOOLERR and FORMULA records of the XLS format, each holding an error.
_XLS_ERRORS = (
    re.compile(rb"\x05\x02\x08\x00(..)(.\x00)..%s\x01" % _ERROR_CODE, re.DOTALL),
    re.compile(rb"\x06\x00..(..)(.\x00)..\x02\x00%s\x00{3}\xff\xff" % _ERROR_CODE, re.DOTALL),
)
# Merged cells belong to tables laid out for print, which are small.
LARGEST_ODS_SEARCHED = 30 * 1024 * 1024


def refuse_xls_errors(data: bytes) -> None:
    """The library would give an empty cell for `#DIV/0!`, and an import would blank a price."""
    for record in _XLS_ERRORS:
        if match := record.search(data):
            row, column = (int.from_bytes(part, "little") for part in match.groups())
            raise Unreadable(
                _("Cell %(cell)s shows an error. Mend it, or save the file as XLSX.")
                % {"cell": xl_rowcol_to_cell(row, column)}
            )


def ods_merges(data: bytes) -> dict[str, list[Merge]]:
    """The merged ranges of each sheet."""
    merges = defaultdict(list)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if archive.getinfo("content.xml").file_size > LARGEST_ODS_SEARCHED:
            return {}
        xml = archive.read("content.xml")
    try:
        sheets = fromstring(xml).iter(f"{_TABLE}table") if b"-spanned" in xml else ()
    except ParseError:
        raise damaged() from None
    for sheet in sheets:
        top = 1
        for row in sheet.iter(f"{_TABLE}table-row"):
            left = 0
            for cell in row:
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    merge = (top, left, top + down - 1, left + across - 1)
                    merges[sheet.get(f"{_TABLE}name", "")].append(merge)
                left += _count(cell, "columns-repeated")
            top += _count(row, "rows-repeated")
    return merges


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
