"""Draws one letter's values in the blanks of a page."""

from collections.abc import Iterable, Iterator, Sequence
from math import isqrt
from typing import Any, NamedTuple

from common.stencils.forms import Code, Kind
from common.stencils.lettering import UNITS_PER_EM, DoesNotFit, Face, faces

#: What the page's resources must call the colour space of Typst's own colours.
INK = "/Ink"
_ROUNDING = 0.001
_CONTINUING = frozenset({Kind.NEXT, Kind.LAST})


class Blank(NamedTuple):
    """Where a value goes, in points from the page's lower left corner."""

    kind: Kind
    number: int
    line: int
    left: float
    right: float
    #: A text's baseline.
    bottom: float
    #: A text's size.
    height: float
    face: Face
    #: The operators that choose its colour and font.
    style: str
    is_flush_right: bool

    @classmethod
    def reported(cls, found: dict[str, Any], page_height: float) -> "Blank":
        """From what `stencil.typ` says of it."""
        kind, number, line = found["mark"].split(":")
        colour = " ".join(f"{part:.8f}" for part in found["fill"])
        return cls(
            *(Kind(kind), int(number), int(line), found["left"], found["right"]),
            *(page_height - found["bottom"], found["height"], faces()[found["weight"]]),
            f"{colour} scn/{found['weight']} {found['height']:.3f} Tf",
            kind in (Kind.RIGHT, Kind.LAST) or (kind == Kind.PARAGRAPH and found["is_right"]),
        )

    @property
    def room(self) -> float:
        """In thousandths of the text's size."""
        return (self.right - self.left + _ROUNDING) * UNITS_PER_EM / self.height


class Drawing(NamedTuple):
    content: bytes
    #: Each address with the corners of what leads to it.
    links: list[tuple[str, list[float]]]


def lines_of(blanks: Iterable[Blank], values: Sequence[Any]) -> dict[int, list[str]]:
    """By the blank's number, the lines of each paragraph."""
    return {
        each.number: each.face.wrapped(values[each.number], each.room)
        for each in blanks
        if each.kind is Kind.PARAGRAPH
    }


def draw(blanks: Sequence[Blank], values: Sequence[Any], lines: dict[int, list[str]]) -> Drawing:
    """Raises `DoesNotFit` rather than let a text run into its neighbour."""
    texts, shapes, links = [], [], []
    # The blanks of a line share its room evenly, so each passes on what it leaves or lacks.
    spare = shortfall = 0.0
    in_use = ""
    for blank in blanks:
        kind, number, line, left, right, bottom, height, face, style, is_flush_right = blank
        value: Any = lines[number][line] if number in lines else values[number]
        if kind is Kind.BAR:
            shortfall = height * (1 - value)
            corner = f"{left:.3f} {bottom:.3f} {right - left:.3f} {height * value:.3f}"
            shapes += [f"{style.partition('/')[0]} {corner} re f"] if value else []
            continue
        if kind is Kind.CODE:
            shapes += _code(blank, value)
            links += [(value.link, [left, bottom, right, bottom + height])] if value.link else []
            continue
        if kind not in _CONTINUING:
            _check(spare)
            spare = 0
        shown, units = face.line(value)
        width = units * height / UNITS_PER_EM
        start = left - spare
        spare += right - left - width
        if is_flush_right:
            start = right - width
        elif kind is Kind.OVER_BAR:
            start, bottom = (left + right - width) / 2, bottom - shortfall
        if style != in_use:
            texts.append(in_use := style)
        texts.append(f"1 0 0 1 {start:.3f} {bottom:.3f} Tm{shown}TJ")
    _check(spare)
    return Drawing("\n".join([f"{INK} cs", *shapes, "BT", *texts, "ET"]).encode(), links)


def _check(spare: float) -> None:
    if spare < -_ROUNDING:
        raise DoesNotFit


def _code(blank: Blank, code: Code) -> Iterator[str]:
    """A picture of one bit a module, in hexadecimal."""
    bits = code.modules[1:-1].replace("255", "1").replace(",", "")
    side = isqrt(len(bits))
    padding = "0" * (-side % 8)
    rows = padding.join([bits[start : start + side] for start in range(0, len(bits), side)])
    rows += padding
    yield f"q {blank.height:.3f} 0 0 {blank.height:.3f} {blank.left:.3f} {blank.bottom:.3f} cm"
    yield f"BI/W {side}/H {side}/BPC 1/CS/G/F/AHx ID {int(rows, 2):0{len(rows) // 4}x}>\nEI Q"
