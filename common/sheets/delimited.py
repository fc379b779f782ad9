"""Reads CSV and TSV, whatever their encoding, separator and line ends."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from sys import intern

from django.utils.translation import gettext as _

from common.sheets.encodings import decode, not_a_spreadsheet
from common.sheets.grid import MAX_COLUMNS, Grid, Row, Unreadable, check_rows
from common.sheets.paging import collected
from common.sheets.text import restore, visible

DELIMITERS = "\t;,|"
SAMPLE_ROWS = 300
SAMPLE_CHARACTERS = 50_000
CHARACTERS_AT_ONCE = 1_000_000

_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|meta|table)", re.IGNORECASE)
_OTHER_TEXT = re.compile(r"\s*(?:%PDF-|\{\\rtf|[\[{]\s*[\"{])", re.IGNORECASE)
_SPACE_AFTER_QUOTE = r'(?<=") +(?=[{}\r\n]|$)'


def read_delimited(file: str, data: bytes, is_heading: Callable[[str], bool]) -> Grid:
    return read_text(file, *decode(data), is_heading)


def read_text(file: str, text: str, encoding: str, is_heading: Callable[[str], bool]) -> Grid:
    text = visible(text)
    if _MARKUP.match(text) or _OTHER_TEXT.match(text):
        raise not_a_spreadsheet()
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        sample = text[:SAMPLE_CHARACTERS]
        delimiter = max(DELIMITERS, key=lambda mark: _fit(sample, mark, is_heading))
    if delimiter not in DELIMITERS + ":":
        raise not_a_spreadsheet()
    text = _with_dittos_quoted(text, delimiter)
    try:
        rows = collected(_rows(text, delimiter))
    except _BadQuote:
        text = re.sub(_SPACE_AFTER_QUOTE.format(delimiter), "", text)
        rows = collected(_rows(text, delimiter))
    file_format = "TSV" if delimiter == "\t" else "CSV"
    return Grid(file, rows, file_format=file_format, encoding=encoding, delimiter=delimiter)


class _BadQuote(Unreadable):
    pass


def _fit(sample: str, delimiter: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """The right separator lays the most known headings bare; failing that, the most cells."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
    rows = [row for row in islice(filter(None, reader), SAMPLE_ROWS) if len(row) > 1]
    cells = {cell for row in rows for cell in row if "\t" not in cell and ";" not in cell}
    headings = sum(map(is_heading, cells))
    return headings, sum(map(len, rows))


def _with_dittos_quoted(text: str, delimiter: str) -> str:
    """A lone `"` that means "the same again" would open a quotation, and swallow the next row."""
    mark = re.escape(delimiter)
    if not re.search(rf'"(?<![^{mark}\r\n]")(?![^{mark}\r\n])', text):
        return text
    lines, is_quoted, width = re.split(r"(\r\n?|\n)", text), False, 0
    for place in range(0, len(lines), 2):
        cells = lines[place].split(delimiter)
        quotes = lines[place].count('"')
        if not is_quoted and len(cells) == width and 0 < quotes == cells.count('"'):
            lines[place] = lines[place].replace('"', '""""')
        elif quotes % 2:
            is_quoted = not is_quoted
        elif not is_quoted and not quotes and len(cells) > 1:
            width = len(cells)
    return "".join(lines)


def _pieces(text: str) -> Iterator[io.StringIO]:
    """Of whole lines. One such object for all the text would take four bytes a character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + CHARACTERS_AT_ONCE) + 1 or len(text)
        yield io.StringIO(text[start:end], newline="")
        start = end


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = chain.from_iterable(_pieces(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    may_be_escaped = "'" in text or '="' in text
    number = count = 0
    try:
        for number, record in enumerate(reader, start=1):
            if len(record) > MAX_COLUMNS:
                raise not_a_spreadsheet()
            # Interned, a company's code or a date is kept once rather than once a row.
            cells = list(map(intern, map(str.strip, record)))
            if any(cells):
                check_rows(count := count + 1)
                yield number, [restore(c).strip() for c in cells] if may_be_escaped else cells
    except csv.Error:
        raise _BadQuote(
            _(
                "Row %(row)d has a quotation mark that is out of place or never closed. "
                "Mend it, or save the file as XLSX."
            )
            % {"row": number + 1}
        ) from None
