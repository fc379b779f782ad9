"""A letter's data with its own texts and pictures taken out. `stencil.typ` reads the marks."""

import re
from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from common.pdf import encode

OPENING, CLOSING = "\ue000", "\ue001"
_MARK = re.compile(f"{OPENING}([a-z_]+):([0-9]+):0{CLOSING}")


class Kind(StrEnum):
    #: Alone on its line, and aligned as the layout has it. Too long a text takes more lines.
    PARAGRAPH = "paragraph"
    #: At the start of a line that other blanks go on with.
    FIRST = "first"
    NEXT = "next"
    #: At the right end of such a line.
    LAST = "last"
    RIGHT = "right"
    #: Centred over the bar before it, which is drawn at its full height in the form.
    OVER_BAR = "over_bar"
    BAR = "bar"
    CODE = "code"


class Code(NamedTuple):
    #: As `qr-code` in `letter.typ` takes them.
    modules: str
    link: str = ""


class Form(NamedTuple):
    #: JSON, the same for all the letters that differ only in their `values`.
    encoded: str
    values: Sequence[Any]

    @property
    def is_sound(self) -> bool:
        """Whether none of its own texts could pass for a mark."""
        return self.encoded.count(OPENING) == len(self.values)

    def with_lines(self, counts: dict[int, int]) -> str:
        """`encoded`, with that many lines for the blanks of those numbers."""

        def lines(mark: re.Match[str]) -> str:
            kind, number = mark[1], int(mark[2])
            return "\\n".join(_mark(kind, number, line) for line in range(counts.get(number, 1)))

        return _MARK.sub(lines, self.encoded)


#: Takes the values out of a letter's data. None leaves the letter to Typst.
FormMaker = Callable[[dict[str, Any]], Form | None]


class Blanks:
    """Takes a letter's values one by one, and gives what stands for each in the form."""

    def __init__(self) -> None:
        self._values: list[Any] = []

    def text(self, text: str, kind: Kind = Kind.PARAGRAPH) -> str:
        """An empty text stays, since layouts leave its place out."""
        return text and self._take(text, kind)

    def bar(self, height: float) -> dict[str, str]:
        return {"blank": self._take(height, Kind.BAR)}

    def code(self, modules: str | None, link: str = "") -> dict[str, str] | None:
        return {"blank": self._take(Code(modules, link), Kind.CODE)} if modules else None

    def form(self, data: dict[str, Any]) -> Form:
        return Form(encode(data | {"is_form": True}), self._values)

    def _take(self, value: Any, kind: str) -> str:
        self._values.append(value)
        return _mark(kind, len(self._values) - 1, 0)


def _mark(kind: str, number: int, line: int) -> str:
    return f"{OPENING}{kind}:{number}:{line}{CLOSING}"
