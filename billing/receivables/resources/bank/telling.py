"""Tells a bank's history from a table of ours, which would take its debits for payments."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from billing.receivables.resources.bank.layouts import HEADER_DEPTH, Layout, find_layout, text_of
from billing.receivables.rules.accounts import accounts_in
from billing.receivables.rules.columns import Role, names_a_day, words_of
from billing.receivables.rules.currencies import currency_of
from billing.receivables.rules.transfers import ZLOTY
from billing.statements.resources.documents import DOCUMENT_ALIASES
from billing.supply.resources.customers import CUSTOMER_ALIASES
from billing.supply.resources.meters import METER_ALIASES
from common.sheets.grid import Grid, Unreadable, cell_text

#: A bank names no customer's code and no document, but it does use these words for a party.
_PARTIES = {"odbiorca", "kontrahent", "klient"}
_OURS = {
    *("company", "customer", "document", "due on", "termin", "termin platnosci"),
    *("firma", "przedsiebiorstwo", "data wplaty", "data zaplaty"),
    *map(words_of, (*CUSTOMER_ALIASES, *DOCUMENT_ALIASES, *METER_ALIASES, "meter")),
} - _PARTIES
_ONLY_BANKS = (
    *(Role.BALANCE, Role.VALUE_ON, Role.DIRECTION, Role.DEBIT),
    *(Role.RECIPIENT_ACCOUNT, Role.OWN_ACCOUNT),
)
_BANKS_WORDS = re.compile(
    r"\|#?(?:saldo (?:pocz|ko[nń]c|otw|zamk)|opis (?:operacji|transakcji))", re.I
)


def refuse_history(grid: Grid) -> None:
    top = (cell for _row, cells in grid.rows[:HEADER_DEPTH] for cell in cells)
    if not any(isinstance(cell, str) and names_a_day(cell) for cell in top):
        return
    # The top tells most of our own tables, which may be too long to go through.
    layout = find_layout(replace(grid, rows=grid.rows[: 2 * HEADER_DEPTH]))
    headings = set(map(words_of, layout.headings))
    if not layout.has_entries or headings & _OURS:
        return
    layout = find_layout(grid)
    is_history = layout.has(*_ONLY_BANKS) or _speaks_as_a_bank(layout)
    if not is_history and (layout.has(Role.SENDER) or not headings & {"odbiorca", "klient"}):
        amounts = (cell_text(layout.cell(cells, Role.AMOUNT)) for _row, cells in layout.rows)
        is_history = layout.has(Role.CURRENCY, Role.STATUS, Role.KIND) or (
            not layout.lack and any(amount.startswith(("-", "−")) for amount in amounts)
        )
    if is_history:
        raise Unreadable(
            _(
                "This is a bank's history. Give it to “Import a bank statement” on the list of "
                "payments, or to the command import_bank. A list of payments needs a column "
                "“customer” to be read here."
            )
        )


def _speaks_as_a_bank(layout: Layout) -> bool:
    """By an account or a foreign currency above the table, or by a statement's own words."""
    above = text_of(layout.grid.rows[: layout.position])
    if accounts_in(above) or currency_of("", above) != ZLOTY:
        return True
    return bool(_BANKS_WORDS.search(f"|{text_of(layout.grid.rows)}"))
