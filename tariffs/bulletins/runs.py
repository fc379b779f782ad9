"""Runs of figures: the cells of one table row, before anything is known of their meaning."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby, pairwise

from tariffs.bulletins.text import BulletinText
from tariffs.bulletins.tokens import Kind, Token, Unit, tokenise

_OTHER_QUANTITY = re.compile(r" *(?:[MkG]Wh?(?![\w-])|MPa|°|%|m2|mm\b|r\.|z[łlt]ot)")


@dataclass(frozen=True)
class Run:
    cells: tuple[Token, ...]
    unit: Unit | None
    smudged: bool  # something beside the cells may be a cell that could not be read
    is_net: bool = False  # gross figures were found beside it

    @property
    def start(self) -> int:
        return self.cells[0].start

    @property
    def end(self) -> int:
        return self.cells[-1].end

    @property
    def amounts(self) -> list[Decimal]:
        return [cell.readings[0] for cell in self.cells if cell.kind is Kind.AMOUNT]


def find_runs(document: BulletinText) -> list[Run]:
    runs: list[Run] = []
    one_per_line = False
    for at_break, tokens in groupby(tokenise(document.text), lambda t: t.kind is Kind.NEWLINE):
        line = [] if at_break else list(tokens)
        for run in _runs_of_line(document.text, line):
            alone = len(line) == 1 and one_per_line
            if alone and not document.text[runs[-1].end : run.start].strip(" |\n"):
                runs[-1] = replace(runs[-1], cells=runs[-1].cells + run.cells)
            else:
                runs.append(run)
            one_per_line = len(run.cells) == 1
    return runs


def _is_separator(token: Token) -> bool:
    return token.kind is Kind.UNIT or (
        token.kind is Kind.WORD and bool(re.search(r"[^\W\d]{4}|^r[a-z]k$", token.text))
    )


def _is_anchor(token: Token) -> bool:
    """A figure that cannot be an ordinal, a year or a page number."""
    return token.kind is Kind.AMOUNT or (token.kind is Kind.NUMBER and len(token.text) >= 5)


def _runs_of_line(text: str, line: Sequence[Token]) -> Iterator[Run]:
    edges = [-1, *(at for at, token in enumerate(line) if _is_separator(token)), len(line)]
    found: list[Run] = []
    taken = None
    for left, right in pairwise(edges):
        before = line[left] if left >= 0 else None
        after = line[right] if right < len(line) else None
        leading = before.unit if before and before is not taken else None
        trailing = after.unit if after and not leading else None
        segment = line[left + 1 : right]
        in_own_cell = bool(segment) and text.endswith("| ", 0, segment[0].start)
        dashes_are_cells = bool(leading) or in_own_cell or not (before or trailing)
        cells = _cells(segment, bool(leading), dashes_are_cells)
        if not cells or _OTHER_QUANTITY.match(text, cells[-1].end):
            continue
        if trailing:
            taken = after
        beside = segment if leading else segment[segment.index(cells[0]) :]
        smudged = any(
            token.kind is Kind.WORD and re.search(r"\w", token.text) and token.text != "zł"
            for token in beside
        )
        earlier = [token.unit for token in line[:left] if token.unit and not found]
        found.append(Run(cells, leading or trailing or next(reversed(earlier), None), smudged))
    if len(found) > 1 and _is_one_row(text, line, found):
        cells = tuple(cell for run in found for cell in run.cells)
        found = [Run(cells, found[0].unit, any(run.smudged for run in found))]
    for run in found:
        yield replace(run, smudged=run.smudged or len(found) > 1)


def _is_one_row(text: str, line: Sequence[Token], runs: Sequence[Run]) -> bool:
    """Each cell repeats the unit or, in tables set side by side, the whole label."""
    label = text[line[0].start : runs[0].start].strip(" |")
    units = {token.text for token in line if token.unit}
    gaps = {text[left.end : right.start].strip(" |") for left, right in pairwise(runs)}
    return len(units) <= 1 and (gaps == units or gaps == {label})


def _cells(segment: Sequence[Token], after_unit: bool, with_dashes: bool) -> tuple[Token, ...]:
    anchors = [
        at
        for at, token in enumerate(segment)
        if _is_anchor(token) or (after_unit and token.is_figure and len(token.text) >= 3)
    ]
    if not anchors:
        return ()
    first = 0 if after_unit else anchors[0]
    while with_dashes and first and segment[first - 1].kind is Kind.DASH:
        first -= 1
    return tuple(token for token in segment[first:] if token.is_figure or token.kind is Kind.DASH)
