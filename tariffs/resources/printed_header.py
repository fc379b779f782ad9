"""Which group each column of a printed price table belongs to."""

import re
from dataclasses import dataclass, field
from typing import Any

from common.sheets.grid import cell_text
from common.sheets.text import plain
from common.tables.units import says_gross
from common.tables.widgets import DASHES

_AMOUNT = re.compile(r"[\d\s.,]*\d[.,]\d{1,2}")
_FIGURE = re.compile(r"\d[\d\s.,]*")
_HEADER_LABEL = re.compile(r"grup[ay]\b|wyszczegolnienie|symbol")
#: Words that head a column of prices without naming its group.
_CAPTION = re.compile(r"\b(?:cen[ay]?|stawk[ai]|wysokosc|wartosc|kwota|netto|brutto|zl)\b")
_GROUP_WORDS = re.compile(r"^grup[ay]\b(?: taryfow[ae]| odbiorców)?[\s:–-]*", re.IGNORECASE)
_AND = re.compile(r"[,;]\s+|\s+oraz\s+")


@dataclass
class Header:
    """The rows above a run of prices, taken one by one. A lower row refines an upper one."""

    number: int = 0
    #: By column.
    symbols: dict[int, list[str]] = field(default_factory=dict)
    gross: set[int] = field(default_factory=set)
    #: Whether prices have followed, so that the next header row starts another table.
    in_use: bool = False

    def is_price_row(self, cells: list[Any], start: int) -> bool:
        """Whether a row with no known name holds prices, which must not pass for symbols."""
        label = plain(" ".join(map(cell_text, cells[:start]))).strip()
        texts = [cell_text(cell) for cell in cells[start:] if cell != "" and cell not in DASHES]
        if not self.number or not texts or _HEADER_LABEL.search(label) or _numbers_columns(cells):
            return False
        if all(map(_FIGURE.fullmatch, texts)):
            return self.in_use or bool(label)
        return bool(label) and any(map(_AMOUNT.fullmatch, texts))

    def take(self, number: int, cells: list[Any], start: int) -> None:
        texts = {i: " ".join(cell_text(cell).split()) for i, cell in enumerate(cells) if cell != ""}
        first = min(texts)
        if first < start and len(set(texts.values())) == 1:
            if _GROUP_WORDS.match(texts[first]):
                # A title like `Grupa taryfowa A1`, above a table with one column of prices.
                titled = _symbols_in(texts[first])
                self._begin(number, {start: titled} if titled else {}, set())
            return
        texts = {
            index: text for index, text in texts.items() if index >= start and text not in DASHES
        }
        if not texts or _numbers_columns(cells):
            return
        above = {} if self.in_use else self.symbols
        symbols, gross = {}, set()
        for index, text in texts.items():
            if says_gross(text):
                gross.add(index)
            elif named := _symbols_in(text) or above.get(index):
                symbols[index] = named
        self._begin(number, symbols, gross)

    def _begin(self, number: int, symbols: dict[int, list[str]], gross: set[int]) -> None:
        self.number, self.symbols, self.gross, self.in_use = number, symbols, gross, False


def _symbols_in(text: str) -> list[str]:
    if _CAPTION.search(plain(text)):
        return []
    return [symbol for symbol in _AND.split(_GROUP_WORDS.sub("", text)) if symbol]


def _numbers_columns(cells: list[Any]) -> bool:
    """The row `1 2 3 4` that printed tables have under their header."""
    filled = [cell_text(cell).rstrip(".") for cell in cells if cell != ""]
    return cells[0] != "" and filled == [str(count + 1) for count in range(len(filled))]
