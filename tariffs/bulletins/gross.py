"""Telling gross figures from net ones, where a table prints both."""

from collections.abc import Sequence
from decimal import Decimal

from tariffs.bulletins.patterns import loose
from tariffs.bulletins.tokens import Kind, Token

GROSS_WORD = loose(r"brutto|\bz (podatkiem )?vat")

_VAT_FACTORS = tuple(map(Decimal, ("1.23", "1.22", "1.08", "1.05")))
_ROUNDING = Decimal("0.02")


def _is_gross(gross: Token, net: Token) -> bool:
    if Kind.DASH in (gross.kind, net.kind):
        return gross.kind is net.kind
    return any(
        abs(low * factor - high) <= _ROUNDING
        for factor in _VAT_FACTORS
        for low in net.readings
        for high in gross.readings
    )


def is_gross_of(gross: Sequence[Token], net: Sequence[Token]) -> bool:
    return len(gross) == len(net) > 0 and all(map(_is_gross, gross, net))


def net_cells(cells: Sequence[Token]) -> tuple[Token, ...] | None:
    """The net half of a row that pairs each figure with its gross one, if it does."""
    half = len(cells) // 2
    for first, second in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if is_gross_of(second, first):
            return tuple(first)
        if is_gross_of(first, second):
            return tuple(second)
    return None
