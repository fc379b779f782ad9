"""Finds the header of a bank's history, and the role of each column."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from string import ascii_uppercase
from typing import Any

from django.utils.translation import gettext as _

from billing.receivables.resources.bank.refusals import NotABankStatement
from billing.receivables.rules.accounts import account_in
from billing.receivables.rules.columns import DAYS, Role, rank_of_amount, role_of, sign_of
from common.sheets.grid import Grid, Row, cell_text
from common.sheets.text import fold

HEADER_DEPTH = 80
_LONGEST_DIRECTION = 12
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d[./-]\d\d[./-]\d{4}|20\d{6}$")
_PARTIES_ACCOUNTS = (Role.PARTY_ACCOUNT, Role.SENDER_ACCOUNT)


@dataclass
class Layout:
    grid: Grid
    position: int
    headings: list[str]
    #: The columns of each role, the likeliest first.
    columns: dict[Role, list[int]]

    @property
    def rows(self) -> list[Row]:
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
        indexes = (each for each in self.columns[role] if each < len(cells))
        return " ".join(word for each in indexes for word in cell_text(cells[each]).split())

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


def _layout_at(grid: Grid, position: int, mapped: Mapping[str, str]) -> Layout:
    headings = [" ".join(cell_text(cell).split()) for cell in grid.rows[position][1]]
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
    if Role.TITLE not in columns and Role.DESCRIPTION not in columns:
        # In English, a "reference" is what the payer wrote.
        titles = [i for i in columns.get(Role.REFERENCE, ()) if fold(headings[i]) == "reference"]
        if titles:
            columns[Role.TITLE] = titles
            del columns[Role.REFERENCE]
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
