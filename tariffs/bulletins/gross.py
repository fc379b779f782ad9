"""Telling gross figures from net ones, where a table prints both."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from tariffs.bulletins.patterns import loose
from tariffs.bulletins.runs import Run
from tariffs.bulletins.tokens import Kind, Token

GROSS_WORD = loose(r"brutto|\bz (podatkiem )?vat|(?<![n][i][e]\s)zawiera\w* (\d+ % )?podatek")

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


def _is_gross_row(gross: Sequence[Token], net: Sequence[Token]) -> bool:
    return len(gross) == len(net) > 0 and all(map(_is_gross, gross, net))


def net_cells(cells: Sequence[Token]) -> tuple[Token, ...] | None:
    """The net half of a row that pairs each figure with its gross one, if it does."""
    half = len(cells) // 2
    for first, second in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if _is_gross_row(second, first):
            return tuple(first)
        if _is_gross_row(first, second):
            return tuple(second)
    return None


def without_gross(runs: Sequence[Run], folded: str) -> list[Run]:
    """Drop gross cells and gross rows, and mark the figures that they prove to be net."""
    if not GROSS_WORD.search(folded):
        return list(runs)
    kept = []
    for at, run in enumerate(runs):
        beside = [*runs[max(at - 2, 0) : at], *runs[at + 1 : at + 3]]
        if not any(run.amounts):
            kept.append(replace(run, is_net=bool(run.amounts)))
        elif net := net_cells(run.cells):
            kept.append(replace(run, cells=net, is_net=True))
        elif not any(_is_gross_row(run.cells, other.cells) for other in beside):
            is_net = any(_is_gross_row(other.cells, run.cells) for other in beside)
            kept.append(replace(run, is_net=is_net))
    return kept
