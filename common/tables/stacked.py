"""A heading under a caption: `Ulica` under `Adres`, or `odczytu` under `Data`."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any, Self

from common.sheets.text import plain

_WORD = re.compile(r"[a-z0-9]+")
_SMALL_WORDS = frozenset({"do", "dla", "w", "na", "za", "i", "of", "the", "for"})
_STEM = 5
#: A caption with one of these speaks of another value than the heading would alone.
_QUALIFIERS = (
    "poprzedni początkowy stary stara stare ubiegły dotychczasowy zużycie różnica korespondencja "
    "gmina gminy płatnik zarządca previous old opening mailing municipality"
)


class Stacked(str):
    caption: str
    heading: str

    def __new__(cls, caption: str, heading: str) -> Self:
        stacked = super().__new__(cls, f"{caption} {heading}")
        stacked.caption, stacked.heading = caption, heading
        return stacked

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.caption, self.heading


def stacked(upper: Sequence[Any], lower: Sequence[Any], ends: Collection[int] = ()) -> list[Any]:
    """Two rows as one. A caption reaches right over empty cells, but not past one of `ends`."""
    cells, caption = [], ""
    for index, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        caption = above or (caption if below else "")
        is_pair = caption and below and caption != below
        cells.append(Stacked(caption, below) if is_pair else above or below)
        if index in ends or not below:
            caption = ""
    return cells


@lru_cache(maxsize=4096)
def stems(text: str) -> frozenset[str]:
    """Its words without their endings and order: `Numer licznika` is `Licznik` and `Numer`."""
    words = _WORD.findall(plain(text))
    return frozenset(word[:_STEM] for word in words if word not in _SMALL_WORDS or len(words) == 1)


def qualifiers_in(caption: str) -> frozenset[str]:
    return stems(caption) & stems(_QUALIFIERS)
