"""Finds the header of a bank's history, and the role of each column."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, MutableSequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from itertools import zip_longest
from string import ascii_uppercase
from typing import Any

from django.utils.translation import gettext as _

from billing.receivables.resources.bank.refusals import NotABankStatement
from billing.receivables.rules.accounts import account_in, accounts_in
from billing.receivables.rules.columns import DAYS, Role, rank_of_amount, role_of, sign_of
from billing.receivables.rules.currencies import USUAL
from common.sheets.grid import Grid, Row, cell_text
from common.sheets.text import fold

HEADER_DEPTH = 80
_LONGEST_DIRECTION = 12
_ROUNDED_FROM = 10**20
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d[./-]\d\d[./-]\d{4}|20\d{6}$")
_NUMBER = re.compile(r"\d\d|[-+]?[\d ]+[.,]\d\d")
_ORIGINAL = re.compile("orygin|orig")
_PARTIES_ACCOUNTS = (Role.PARTY_ACCOUNT, Role.SENDER_ACCOUNT)


@dataclass
class Layout:
    grid: Grid
    position: int
    headings: list[str]
    #: The columns of each role, the likeliest first.
    columns: dict[Role, list[int]]

    @property
    def rows(self) -> MutableSequence[Row]:
        return self.grid.rows[self.position + 1 :]

    @property
    def source(self) -> str:
        """Each export of a bank numbers and cuts its entries in its own way."""
        form = "|".join([self.grid.file_format, *filter(None, map(fold, self.headings))])
        return f"history {sha256(form.encode()).hexdigest()[:8]}"

    @property
    def has_entries(self) -> bool:
        return self.has(*DAYS) and self.has(Role.AMOUNT, Role.CREDIT)

    @property
    def lack(self) -> str:
        """Why the rows cannot be read, if they cannot."""
        if not self.has(*DAYS):
            return _("No column is known to hold the day.")
        if not self.has(Role.AMOUNT, Role.CREDIT):
            return _("No column is known to hold the amount.")
        if not self.has(Role.TITLE, Role.DESCRIPTION):
            return _("No column is known to hold the title.")
        return ""

    def has(self, *roles: Role) -> bool:
        return not self.columns.keys().isdisjoint(roles)

    def cell(self, cells: list[Any], role: Role) -> Any:
        index = self.columns[role][0] if role in self.columns else len(cells)
        return cells[index] if index < len(cells) else ""

    def text(self, cells: list[Any], role: Role) -> str:
        if role not in self.columns:
            return ""
        held = (cells[each] for each in self.columns[role] if each < len(cells))
        # An account that a spreadsheet took for a number has lost its last digits.
        whole = (cell for cell in held if not isinstance(cell, int | float) or cell < _ROUNDED_FROM)
        return " ".join(word for cell in whole for word in cell_text(cell).split())

    def is_dated(self, cells: list[Any]) -> bool:
        return any(cell_text(self.cell(cells, role))[:1].isdigit() for role in DAYS)

    def is_shifted(self, cells: list[Any]) -> bool:
        """An unquoted separator, in a title or an amount, pushes a number past the last heading."""
        last = cells[-1]
        if len(cells) <= self._width or not (isinstance(last, str) and _NUMBER.fullmatch(last)):
            return False
        is_grosze = len(last) == 2 and cell_text(cells[-2]).lstrip("+-").isdigit()
        return is_grosze or self._has_fitting_entry

    @cached_property
    def _width(self) -> int:
        return max((index + 1 for index, text in enumerate(self.headings) if text), default=0)

    @cached_property
    def _has_fitting_entry(self) -> bool:
        return any(len(cells) == self._width and self.is_dated(cells) for _n, cells in self.rows)

    def sections(self) -> Iterator["Layout"]:
        """A sheet may go on to another account, with a title block and the header again."""
        rows, start, position, block = self.grid.rows, 0, self.position, None
        for place in range(self.position + 1, len(rows)):
            cells = rows[place][1]
            if self.is_dated(cells):
                block = None
            elif block is None:
                block = place if accounts_in("|".join(map(cell_text, cells))) else None
            elif cells == rows[self.position][1]:
                yield self._part(rows[start:block], position - start)
                start, position, block = block, place, None
        yield self._part(rows[start:], position - start)

    def _part(self, rows: MutableSequence[Row], position: int) -> "Layout":
        return replace(self, grid=replace(self.grid, rows=rows), position=position)

    def values(self, index: int) -> Iterator[str]:
        for _number, cells in self.rows:
            if index < len(cells) and (text := cell_text(cells[index])):
                yield text

    def role_at(self, index: int) -> Role:
        return next((r for r, indexes in self.columns.items() if index in indexes), Role.NOTHING)


class UnknownColumns(NotABankStatement):
    """A table that can be read once its columns are mapped."""

    def __init__(self, reason: str, layout: Layout) -> None:
        advice = _("Say what its columns hold in the preview of “Import a bank statement”.")
        super().__init__(f"{reason} {advice}")
        self.reason, self.layout = reason, layout


def text_of(rows: Iterable[Row]) -> str:
    return "|".join(cell_text(cell) for _number, cells in rows for cell in cells if cell)


def find_layout(
    grid: Grid, mapped: Mapping[str, str] | None = None, own_accounts: Container[str] = ()
) -> Layout:
    """`mapped` gives roles by folded heading, and outranks the general rules."""
    candidates = [
        _layout_at(grid, position, mapped or {})
        for position in range(min(HEADER_DEPTH, len(grid.rows)))
    ]
    layout = max(candidates, key=_score)
    if not layout.has_entries and any(map(_DAY.match, layout.headings)):
        layout = _layout_at(*_with_letters(grid, own_accounts), mapped or {})
    _find_direction(layout, mapped or {})
    _find_currency(layout, mapped or {})
    _settle_bare_account(layout, own_accounts)
    return layout


def _with_letters(grid: Grid, own_accounts: Container[str]) -> tuple[Grid, int]:
    """Heads the columns of a table with no header: `B/7` is the second of seven."""
    texts = [list(map(cell_text, cells)) for _number, cells in grid.rows[:HEADER_DEPTH]]
    first = next(place for place, row in enumerate(texts) if any(map(_DAY.match, row)))
    is_ours = [any(account_in(text) in own_accounts for text in row) for row in texts]
    # A first row that alone names the account sums the statement up.
    if is_ours[first] and is_ours[first + 1 : first + 2] == [False]:
        first += 1
    width = min(len(texts[first]), len(ascii_uppercase))
    header = 0, [f"{letter}/{width}" for letter in ascii_uppercase[:width]]
    return replace(grid, rows=[*grid.rows[:first], header, *grid.rows[first:]]), first


def _score(layout: Layout) -> tuple[bool, int, int]:
    """If nothing is known, the fullest row of words is offered for mapping."""
    worded = sum(bool(text) and not any(map(str.isdigit, text[:3])) for text in layout.headings)
    return layout.has_entries, len(layout.columns) * layout.has_entries, worded


def _headings_at(grid: Grid, position: int) -> list[str]:
    """An amount's heading may span a debit and a credit column, which the next row names."""
    rows = [list(map(cell_text, cells)) for _number, cells in grid.rows[position : position + 2]]
    below = {role_of(text) for text in rows[-1]}
    has_digits = any(map(str.isdigit, "".join(rows[-1])))
    if has_digits or not ({Role.DEBIT, Role.CREDIT} <= below and below.isdisjoint(DAYS)):
        del rows[1:]
    return [" ".join(" ".join(parts).split()) for parts in zip_longest(*rows, fillvalue="")]


def _layout_at(grid: Grid, position: int, mapped: Mapping[str, str]) -> Layout:
    headings = _headings_at(grid, position)
    found: dict[Role, list[int]] = defaultdict(list)
    for index, heading in enumerate(headings):
        chosen = mapped.get(fold(heading))
        role = Role(chosen) if chosen in set(Role) else role_of(heading)
        if role and role != Role.NOTHING:
            found[role].append(index)
    columns = dict(found)
    if amounts := columns.get(Role.AMOUNT):
        amounts.sort(key=lambda index: rank_of_amount(headings[index]))
    if currencies := columns.get(Role.CURRENCY):
        amount = (amounts or columns.get(Role.CREDIT) or [0])[0]
        rank = rank_of_amount(headings[amount])
        currencies.sort(
            key=lambda index: (
                (rank_of_amount(headings[index]) == 0) != (rank == 0) and index != amount + 1,
                abs(index - amount - 0.6),
            )
        )
        # The currency of what the payer sent is not that of the amount credited.
        if _ORIGINAL.search(fold(headings[currencies[0]])) and rank != 2 and len(amounts or ()) > 1:
            del columns[Role.CURRENCY]
    # In English, a "reference" is what the payer wrote, unless a description may be that.
    references = columns.get(Role.REFERENCE, [])
    titles = [index for index in references if fold(headings[index]) == "reference"]
    others = [index for index in references if index not in titles]
    if titles and Role.TITLE not in columns and (others or Role.DESCRIPTION not in columns):
        columns[Role.TITLE] = titles
        del columns[Role.REFERENCE]
        columns |= {Role.REFERENCE: others} if others else {}
    return Layout(grid, position, headings, columns)


def _find_direction(layout: Layout, mapped: Container[str]) -> None:
    """A column that holds nothing but "C" and "D", or the like, whatever its heading."""
    for index in layout.columns.get(Role.DIRECTION, [])[:1]:
        # "Strona transakcji" may also be the other party.
        names = set(layout.values(index))
        is_named = any(len(name) > _LONGEST_DIRECTION for name in names)
        if is_named and not any(map(sign_of, names)) and fold(layout.headings[index]) not in mapped:
            layout.columns.setdefault(Role.PARTY, layout.columns.pop(Role.DIRECTION))
    if layout.has(Role.DIRECTION) or not layout.has(Role.AMOUNT):
        return
    for index, heading in enumerate(layout.headings):
        if heading and fold(heading) not in mapped and role_of(heading) in (None, Role.KIND):
            values = set(layout.values(index)) - {heading}
            if values - {"-"} and all(len(v) <= _LONGEST_DIRECTION and sign_of(v) for v in values):
                layout.columns[Role.DIRECTION] = [index]
                return
    # Two unknown letters beside amounts with no signs are too likely a direction to pass over.
    amounts = layout.values(layout.columns[Role.AMOUNT][0])
    if not (layout.has(Role.CREDIT) or any(re.search(r"[-−–(]", each) for each in amounts)):
        for index, values in _unknown_columns(layout, mapped):
            is_pair = len(values) == 2 and all(len(v) <= 2 and v.isalpha() for v in values)
            if is_pair and any(layout.headings[index : index + 1]) and "N" not in values:
                layout.columns.setdefault(Role.DIRECTION, [index])


def _find_currency(layout: Layout, mapped: Container[str]) -> None:
    """A column that holds nothing but currencies, if there is only one amount to have them."""
    if not layout.has(Role.CURRENCY) and len(layout.columns.get(Role.AMOUNT, ())) <= 1:
        for index, values in _unknown_columns(layout, mapped):
            if values and values <= USUAL:
                layout.columns.setdefault(Role.CURRENCY, [index])


def _unknown_columns(layout: Layout, mapped: Container[str]) -> Iterator[tuple[int, set[str]]]:
    """Each with what its entries hold."""
    entries = [cells for _number, cells in layout.rows if layout.is_dated(cells)]
    for index in range(max(map(len, entries), default=0)):
        heading = layout.headings[index] if index < len(layout.headings) else ""
        if role_of(heading) is None and fold(heading) not in mapped:
            yield index, {cell_text(cells[index]) for cells in entries if index < len(cells)} - {""}


def _settle_bare_account(layout: Layout, own_accounts: Container[str]) -> None:
    for index in layout.columns.pop(Role.ACCOUNT, ()):
        accounts = list(filter(None, map(account_in, layout.values(index))))
        names = {
            layout.text(cells, Role.PARTY) or layout.text(cells, Role.SENDER)
            for _number, cells in layout.rows
        }
        # A payment agent's one account also stands beside many names, but pays nothing out.
        has_debits = any(cell_text(layout.cell(c, Role.AMOUNT))[:1] == "-" for _n, c in layout.rows)
        is_ours = (
            layout.has(*_PARTIES_ACCOUNTS)
            or (accounts and all(each in own_accounts for each in accounts))
            or (len(accounts) > 1 and len(set(accounts)) == 1 and len(names) > 1 and has_debits)
        )
        layout.columns.setdefault(Role.OWN_ACCOUNT if is_ours else Role.PARTY_ACCOUNT, [index])
