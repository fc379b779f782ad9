"""Transfers as a bank reports them, and the key by which each is known again."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import NamedTuple

REFERENCE_PREFIX = "MT940-"


class Details(NamedTuple):
    title: str
    payer: str = ""
    payer_account: str = ""


class Transfer(NamedTuple):
    #: The same whenever the bank exports this transfer again.
    reference: str
    paid_on: date
    amount: Decimal
    details: Details


@dataclass
class BankFile:
    accounts: set[str] = field(default_factory=set)
    transfers: list[Transfer] = field(default_factory=list)
    #: Outgoing transfers, fees and lines of information.
    skipped: int = 0
    #: Statements whose entries do not lead from the opening balance to the closing one.
    unbalanced: list[str] = field(default_factory=list)


def content_reference(prefix: str, facts: Iterable[object], seen: Counter[str]) -> str:
    """A key made of what a payment says. `seen` tells equal payments in one file apart."""
    content = "|".join("".join(str(fact).split()).upper() for fact in facts)
    seen[content] += 1
    return prefix + sha256(f"{content}|{seen[content]}".encode()).hexdigest()[:20]
