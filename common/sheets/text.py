"""Text as cells hold it: comparing it loosely, and keeping it from being run as a formula."""

import re
import unicodedata
from functools import lru_cache

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_QUOTED_CODE = re.compile(r'="([^"]*)"')
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_POLISH_LETTERS = str.maketrans("ąćęłńóśźż", "acelnoszz")
_MISREAD_LETTERS = (
    letter.encode().decode(code_page, "replace")
    for letter in "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
    for code_page in ("cp1250", "cp1252")
)
_GARBLED = re.compile("|".join([*_MISREAD_LETTERS, r"[^\W\d]\?+[^\W\d]+\b(?!=)"]))


def plain(text: str) -> str:
    """Lower case without diacritics: `Łąka` gives `laka`."""
    if text.isascii():
        return text.lower()
    letters = text.casefold().translate(_POLISH_LETTERS)
    if letters.isascii():
        return letters
    letters = unicodedata.normalize("NFKD", letters)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Letters and digits only, so that `Cena ciepła` and `CENA_CIEPLA` compare equal."""
    return _NOT_ALPHANUMERIC.sub("", plain(text))


def is_garbled(text: str) -> bool:
    """Whether another program has already spoilt the letters: `SpĂłĹ‚ka`, `Spó?ka`."""
    return ("?" in text or not text.isascii()) and bool(_GARBLED.search(text))


def make_inert(text: str) -> str:
    """Put an apostrophe before CSV text that a spreadsheet would run."""
    return f"'{text}" if _FORMULA.match(text) else text


def restore(text: str) -> str:
    """Undo `make_inert`, and the `="0047"` that other programs write to keep zeros."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    quoted = _QUOTED_CODE.fullmatch(text)
    return quoted[1] if quoted else text
