"""Reads MT940 bank statements. The library splits the tags; each bank fills field 86 its way."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import Any

import mt940
from django.utils.translation import gettext as _

from billing.receivables.rules.matching import account_digits
from billing.receivables.rules.transfers import (
    REFERENCE_PREFIX,
    BankFile,
    Details,
    Transfer,
    content_reference,
)
from common.amounts import round_half_up
from common.errors import Refused
from common.fields import CURRENCY
from common.sheets.encodings import decode
from common.sheets.grid import Unreadable

#: A credit, and a credit that the bank took back.
INCOMING = ("C", "RC")

_FRAMING = bytes(range(1, 4))
_STATEMENT_START = re.compile(r"^(?=:20:)", re.MULTILINE)
_SUBFIELD_MARK = re.compile(r"([~^<>?])[02]0")
_LABEL = re.compile(r"(?:^|;)\s*(z rach\.|od|tyt\.):\s*([^;]*)", re.IGNORECASE)
_ACCOUNT = re.compile(r"(?<!\d)\d{26}(?!\d)")
_TITLE_SUBFIELDS = ("20", "21", "22", "23", "24", "25", "26")
_SUBFIELD_WIDTH = 27
# An empty subfield holds the byte 255 at some banks, whatever the code page makes of it.
_FILLER = "˙ÿ\u00a0 "


class NotABankStatement(Refused):
    pass


def read_mt940(data: bytes) -> BankFile:
    try:
        text, _encoding = decode(data.translate(None, _FRAMING))
    except Unreadable:
        text = ""
    text = "\n".join(text.splitlines()).replace("{4::20:", "{4:\n:20:")
    parts = _STATEMENT_START.split(text)[1:]
    if not parts:
        raise NotABankStatement(_("This is not an MT940 bank statement."))
    result = BankFile()
    seen: Counter[str] = Counter()
    # A statement that the file holds twice counts once.
    for position, part in enumerate(dict.fromkeys(map(str.strip, parts)), start=1):
        statement = _parse(part, position)
        account = account_digits(statement.data.get("account_identification") or "")
        result.accounts.add(account)
        entries = [transaction.data for transaction in statement]
        incoming = [each for each in entries if each["status"].upper() in INCOMING]
        transfers = list(_transfers(incoming, account, seen))
        result.transfers += transfers
        result.skipped += len(entries) - len(transfers)
        moved = sum(entry["amount"].amount for entry in entries)
        opening, closing = (_balance(statement, end) for end in ("opening", "closing"))
        if opening.amount + moved != closing.amount:
            result.unbalanced.append(statement.data.get("statement_number") or str(position))
    return result


def read_details(text: str) -> Details:
    """Field 86: numbered subfields, labelled parts, or free text."""
    if mark := _SUBFIELD_MARK.search(text):
        return _from_subfields(text.replace("\n", ""), mark[1])
    text = text.replace("\n", "" if ";" in text else " ")
    labelled = {label.lower(): value.strip() for label, value in _LABEL.findall(text)}
    if labelled:
        account = account_digits(labelled.get("z rach.", ""))
        return Details(labelled.get("tyt.", ""), labelled.get("od", ""), account)
    accounts = _ACCOUNT.findall(text)
    return Details(text, payer_account=accounts[0] if len(accounts) == 1 else "")


def _parse(text: str, position: int) -> mt940.models.Transactions:
    statement = mt940.models.Transactions(
        processors={"post_transaction_details": []}, options=mt940.Options.all()
    )
    damaged = NotABankStatement(
        _("Statement %(position)d of this file is damaged or cut short. Download it again.")
        % {"position": position}
    )
    # Remarks after the closing balance would be read as the last transfer's details.
    body = re.sub(r"(?ms)(^:62[FM]:[^\n]*).*", r"\1", text)
    try:
        statement.parse(body)
    except (RuntimeError, ValueError, ArithmeticError, KeyError):
        raise damaged from None
    balances = [_balance(statement, end) for end in ("opening", "closing")]
    amounts = [entry.data["amount"].amount for entry in statement]
    if (
        any(balance is None for balance in balances)
        or len(amounts) != body.count("\n:61:")
        or any(amount != round_half_up(amount) for amount in amounts)
        or re.search(r"(?m)^:61:\d+R?[CD][A-Z]?[\d,]*\.", body)
    ):
        raise damaged
    if balances[0].currency != CURRENCY:
        raise NotABankStatement(
            _("This statement is in %(currency)s. Only złoty accounts can be read.")
            % {"currency": balances[0].currency}
        )
    return statement


def _balance(statement: mt940.models.Transactions, end: str) -> Any:
    names = (f"{kind}{end}_balance" for kind in ("final_", "intermediate_", ""))
    return next((statement.data[name].amount for name in names if name in statement.data), None)


def _transfers(
    entries: list[dict[str, Any]], account: str, seen: Counter[str]
) -> Iterator[Transfer]:
    for entry in entries:
        if not (amount := round_half_up(entry["amount"].amount)):
            continue
        booked = entry.get("entry_date") or entry["date"]
        paid_on = date(booked.year, booked.month, booked.day)
        details = read_details(entry.get("transaction_details") or "")
        # Only the title's digits: its letters depend on the code page chosen for the export.
        facts = (
            *(account, paid_on, amount, details.payer_account, re.sub(r"\D", "", details.title)),
            *(entry.get("customer_reference") or "", entry.get("bank_reference") or ""),
        )
        yield Transfer(content_reference(REFERENCE_PREFIX, facts, seen), paid_on, amount, details)


def _from_subfields(text: str, mark: str) -> Details:
    _code, *pieces = re.split(rf"{re.escape(mark)}(\d\d)", text)
    subfields = dict(zip(pieces[::2], pieces[1::2], strict=True))

    def joined(*numbers: str) -> str:
        parts = (subfields.get(number, "") for number in numbers)
        # A full subfield may end in the middle of a word.
        spaced = (part if len(part) >= _SUBFIELD_WIDTH else f"{part} " for part in parts)
        return " ".join(word for word in "".join(spaced).split() if word.strip(_FILLER))

    accounts = (account_digits(joined(number)) for number in ("38", "29", "31"))
    return Details(
        title=joined(*_TITLE_SUBFIELDS),
        payer=joined("32", "33") or joined("27", "28"),
        payer_account=next((each for each in accounts if _ACCOUNT.fullmatch(each)), joined("38")),
    )
