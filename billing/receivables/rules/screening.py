"""Credits that are no customer's money: the company's own moves, and the bank's interest."""

import re
from collections.abc import Set
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.receivables.rules.split_payments import split_payment
from billing.receivables.rules.transfers import BankFile, Origin, Reason, Skipped, Transfer
from common.sheets.text import fold, plain

_LEGAL_FORM = r"(?:sp z ?o ?o|spolka|s a|sa|sp)\b"
_AFTER_A_NAME = re.compile(rf"$| (?:{_LEGAL_FORM}|ul\b|al\b|\d\d \d{{3}}\b)")
_OWN_KIND = re.compile(r"przelewwlasny|rachunkamiwlasnymi|przeksiegowanievat|rachun(?:ku|ek)vat")
_INTEREST = re.compile(r"kapitalizacj|odsetkiod(?:salda|lokat|srodkow|rachunku)|odsetkinaliczone")


@dataclass(frozen=True)
class Owner:
    name: str
    nip: str
    #: On record. The file's own accounts are added to them.
    accounts: Set[str]
    customers_accounts: Set[str]


class Screen:
    """Judges the transfers of one file."""

    def __init__(self, owner: Owner, file: BankFile, siblings: Set[str]) -> None:
        self._owner = owner
        self._accounts = owner.accounts | file.accounts | siblings
        self._name = re.split(rf" {_LEGAL_FORM}", _words(owner.name))[0]
        entries: list[Transfer | Skipped] = [*file.transfers, *file.left_out]
        self._gross_payments = {
            _message_key(day, details.title)
            for _key, day, amount, details, *_more in entries
            if (message := split_payment(details.title)) and abs(amount) > message.vat
        }

    def reason_to_skip(self, transfer: Transfer, origin: Origin) -> Reason | None:
        title, payer, account = transfer.details
        account = "" if account == origin.account else account
        if account in self._owner.customers_accounts and account not in self._owner.accounts:
            return None
        if (
            (account and (account in self._accounts or self._is_our_name(payer)))
            or self._is_move_of_vat(transfer, origin, account)
            or (_OWN_KIND.search(fold(origin.kind)) and not split_payment(title))
        ):
            return Reason.OWN_MOVE
        if not account and _INTEREST.search(fold(f"{origin.kind} {title}")):
            return Reason.INTEREST
        return None

    def _is_our_name(self, payer: str) -> bool:
        words = _words(payer)
        return words.startswith(self._name) and bool(_AFTER_A_NAME.match(words, len(self._name)))

    def _is_move_of_vat(self, transfer: Transfer, origin: Origin, account: str) -> bool:
        """The bank repeats a split payment's message. But a customer may pay the VAT alone."""
        title, payer, _account = transfer.details
        message = split_payment(title)
        if not message or message.vat != abs(transfer.amount):
            return False
        return bool(
            (self._owner.nip and message.nip != self._owner.nip)
            or _message_key(transfer.paid_on, title) in self._gross_payments
            or "przekazaniewlasne" in fold(title)
            or self._is_our_name(payer)
            or _OWN_KIND.search(fold(origin.kind))
            or (not account and not payer and origin.account not in {"", *self._owner.accounts})
        )


def _message_key(day: date | None, title: str) -> tuple[date | None, Decimal, str] | None:
    message = split_payment(title)
    return (day, message.vat, fold(message.invoice)) if message else None


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(name)))
