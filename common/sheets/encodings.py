"""Finds a text file's encoding. The legacy code pages are told apart by how Polish they read."""

import codecs
import re

from django.utils.translation import gettext as _

from common.sheets.grid import Unreadable

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
)
CODE_PAGES = ("cp1250", "ISO-8859-2", "cp852")
WORDS_SAMPLED = 5000
MOST_CONTROL_CHARACTERS = 2

_POLISH = frozenset("ąćęłńóśźżĄĆĘŁŃÓŚŹŻ")
_COMMON = frozenset("„”“‘’–—…§°€\u00a0äöüßéáíčšžřěÄÖÜÉČŠŽ")
_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,2}[\x80-\xff][A-Za-z\x80-\xff]*")
_LETTERS = re.compile(r"[^\W\d_]+")
_LETTER_IN_UTF8 = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            raise _broken_text(data, error.start) from None
        encoding = max(CODE_PAGES, key=lambda code_page: _score(data, code_page))
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise _broken_text(data, error.start) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if len(_CONTROL.findall(text[:4096])) > MOST_CONTROL_CHARACTERS:
        raise not_a_spreadsheet()
    return text.replace("\0", "\ufffd"), encoding or "UTF-8"


def not_a_spreadsheet() -> Unreadable:
    return Unreadable(_("This is not a spreadsheet. Expected a CSV, TSV, XLSX, XLS or ODS file."))


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) == 0:
        return "UTF-16LE" if odd else "UTF-16BE"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Two accented letters in UTF-8 do not turn up in a code page by chance."""
    first = _LETTER_IN_UTF8.search(data)
    return bool(first and _LETTER_IN_UTF8.search(data, first.end()))


def _score(data: bytes, code_page: str) -> float:
    score = 0.0
    for _count, match in zip(
        range(WORDS_SAMPLED), _WORD_WITH_HIGH_BYTE.finditer(data), strict=False
    ):
        text = match[0].decode(code_page, "replace")
        for letter in text:
            if not letter.isascii():
                score += 1 if letter in _POLISH else 0.4 if letter in _COMMON else -1
        # One byte is `ą` in cp852 and `Ą` in cp1250: `DĄbrowa` gives the wrong one away.
        for word in _LETTERS.findall(text):
            score -= 0.5 * (not (word.islower() or word.isupper() or word.istitle()))
    return score


def _broken_text(data: bytes, position: int) -> Unreadable:
    if b"\x00" in data[:4096] and not _unicode_encoding(data):
        return not_a_spreadsheet()
    return Unreadable(
        _(
            "Line %(line)d is damaged, or in another encoding than the rest. "
            "Save the file again as CSV UTF-8 or XLSX."
        )
        % {"line": data.count(b"\n", 0, position) + 1}
    )
