"""Numbers as people write them. What could be read in two ways is refused, never guessed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from django.utils.translation import gettext as _

from common.amounts import round_half_up
from common.formatting import trimmed
from common.sheets.text import visible

COMMA, POINT = ",", "."
MOST_DIGITS = 15
# Binary floats leave a tail (0.30000000000000004) that nobody typed.
FLOAT_NOISE = Decimal("1e-9")

_SPELLINGS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[ '’{grouping}])\d{{3}}(?:(?P=gap)\d{{3}})*)"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<exponent>[eE][+-]?\d{{1,2}})?",
        re.ASCII,
    )
    for mark, grouping in ((COMMA, POINT), (POINT, COMMA))
}
_BARE = re.compile(r"\d+(?:([.,])\d+)?", re.ASCII)
_UNIT = re.compile(r"(.*?[\d)](?:[eE][+-]?\d+)?)(?:[,.]--?)? ?((?:[^\W\d_]|[%€$£°])\D*3?)?")
_CURRENCY = re.compile(r"(?:z[łl]|pln)\.?(?: ?/.+| netto)?", re.IGNORECASE)
_CURRENCY_FIRST = re.compile(r"(-?)(z[łl]|pln) ?(.+)", re.IGNORECASE)
_MINUS = str.maketrans("−–‑‐‒—", "------")
#: A minus as accountants write it: brackets around all, or behind the number or its currency.
_NEGATIVE = re.compile(
    r"\( ?([^()+-]+?) ?\)|([^()+-]*[^()+., -]|[^()+-]*z[łl]\.) ?-(?: ?([^\d-]+))?"
)


@dataclass(frozen=True, slots=True)
class Marks:
    """What is known of the decimal mark: proved by other cells, or suggested by the file."""

    proved: str | None = None
    suggested: str | None = None


def parse_typed_number(text: str, places: int) -> Decimal:
    """A form field's value. With three or more decimals, a lone separator is the decimal one."""
    digits, unit = split_unit(text)
    if unit and not is_currency(unit):
        raise _not_a_number(text)
    lone = COMMA if COMMA in digits else POINT
    return fit(parse_number(digits, places, Marks(lone if places >= 3 else None)), places)


def split_unit(text: str) -> tuple[str, str]:
    """`2,5 MWh` gives `2,5` and `MWh`."""
    if _BARE.fullmatch(text):
        return text, ""
    text = " ".join(visible(text).translate(_MINUS).split())
    if len(text) < 60 and (negative := _NEGATIVE.fullmatch(text)):
        digits, unit = split_unit(f"{negative[1] or negative[2]} {negative[3] or ''}")
        return f"-{digits}", unit
    if first := _CURRENCY_FIRST.fullmatch(text):
        return first[1] + first[3], first[2]
    match = _UNIT.fullmatch(text) if len(text) < 60 else None
    return (match[1], match[2] or "") if match else (text, "")


def is_currency(unit: str) -> bool:
    return bool(_CURRENCY.fullmatch(unit))


def parse_number(digits: str, places: int, marks: Marks) -> Decimal:
    """Read digits with no unit. `places` only helps to settle `1.472`; nothing is rounded."""
    if bare := _BARE.fullmatch(digits):
        is_suggested = bare[1] == marks.suggested and len(digits) - bare.end(1) <= places
        if bare[1] in (None, marks.proved) or (is_suggested and not marks.proved):
            return Decimal(digits.replace(COMMA, POINT))
    by_comma, by_point = _read(digits, COMMA), _read(digits, POINT)
    if by_comma is None or by_point is None or by_comma == by_point:
        value = by_point if by_comma is None else by_comma
        if value is None:
            raise _not_a_number(digits)
        return value
    if marks.proved:
        return by_comma if marks.proved == COMMA else by_point
    mark = COMMA if COMMA in digits else POINT
    fraction, thousands = (by_comma, by_point) if mark == COMMA else (by_point, by_comma)
    may_be_fraction = fraction == round_half_up(fraction, _step(places))
    decimal_mark = marks.suggested
    if may_be_fraction and mark == decimal_mark:
        return fraction
    if not may_be_fraction and mark != (decimal_mark or COMMA):
        return thousands
    raise ValueError(
        _(
            "“%(text)s” may be the fraction %(fraction)s or the whole number %(thousands)s. "
            "Write it with no thousands separator, and with other than three decimals."
        )
        % {"text": digits, "fraction": trimmed(fraction), "thousands": thousands}
    )


def proved_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of a column, if the cells that can be read in one way only agree on it."""
    found: set[str] = set()
    for text in texts:
        # Once a mark is proved, a cell that holds only that mark, once, cannot change the verdict.
        if text.count(COMMA) <= (COMMA in found) and text.count(POINT) <= (POINT in found):
            continue
        digits = split_unit(text)[0]
        possible = [mark for mark in (COMMA, POINT) if _read(digits, mark) is not None]
        if len(possible) == 1:
            found.update(possible)
            if len(found) == 2:
                return None
    return found.pop() if found else None


def from_float(value: float) -> Decimal:
    """What a spreadsheet shows for a numeric cell: its 15 significant digits."""
    return Decimal(f"{value:.15g}")


def fit(value: Decimal, places: int) -> Decimal:
    """The same value with exactly `places` decimals. More are an error, not a rounding."""
    if not value.is_finite() or value.adjusted() >= MOST_DIGITS:
        raise ValueError(_("This number is too large."))
    fitted = round_half_up(value, _step(places))
    if fitted == value or abs(fitted - value) < FLOAT_NOISE:
        return fitted
    if places == 0:
        raise ValueError(_("Expected a whole number, not %(value)s.") % {"value": trimmed(value)})
    raise ValueError(
        _("%(value)s has too many decimals. Expected at most %(places)d.")
        % {"value": trimmed(value), "places": places}
    )


def _read(digits: str, mark: str) -> Decimal | None:
    sign = ""
    if digits.startswith("(") and digits.endswith(")"):
        sign, digits = "-", digits[1:-1].strip()
    elif digits.startswith(("-", "+")):
        sign, digits = digits[0], digits[1:].lstrip()
    match = _SPELLINGS[mark].fullmatch(digits)
    if not match or not (match["whole"] or match["fraction"]):
        return None
    whole = match["whole"].replace(match["gap"] or " ", "")
    return Decimal(f"{sign}{whole}.{match['fraction'] or ''}{match['exponent'] or ''}")


@cache
def _step(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)


def _not_a_number(text: str) -> ValueError:
    return ValueError(_("“%(text)s” is not a number. Expected one like 1 234,56.") % {"text": text})
