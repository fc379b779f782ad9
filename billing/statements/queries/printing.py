"""Reads documents for printing: their own copies, their letterhead and their KSeF number."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypedDict

from billing.rules.content import Buyer, Content, Seller, VatTotal
from billing.rules.lines import Line
from billing.statements.models.letterheads import Letterhead
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.rules.annex import Annex
from common.hooks import Hook

COLUMNS = (
    *("id", "company_id", "customer_id", "month", "revision", "number", "issued_on", "due_on"),
    *("reason", "net", "vat", "gross", "vat_totals", "content", "annex", "invoice_group", "part"),
)


class Lodged(NamedTuple):
    #: Empty for an invoice that is still on its way.
    number: str
    link: str

    @property
    def is_trial(self) -> bool:
        """From KSeF's test or demo environment."""
        return not self.link.startswith("https://qr.")


class MendedParties(TypedDict):
    seller: Seller
    buyer: Buyer


@Hook
def mended_among(statement_ids: Collection[int]) -> dict[int, MendedParties]:
    """An invoice that KSeF rejected was not issued in law, so it went again with mended data."""
    raise NotImplementedError


@Hook
def lodged_among(statement_ids: Collection[int]) -> dict[int, Lodged]:
    """The KSeF number and verification link of those documents that have them."""
    raise NotImplementedError


@dataclass(frozen=True, slots=True)
class PrintedDocument:
    id: int
    company_id: int
    customer_id: int
    month: date
    revision: int
    number: str
    issued_on: date | None
    due_on: date | None
    reason: str
    net: Decimal
    vat: Decimal
    gross: Decimal
    vat_totals: list[VatTotal]
    content: Content
    annex: Annex
    lines: list[Line]
    letterhead: Letterhead | None
    lodged: Lodged | None
    invoice_group: str = ""
    part: str = Statement.Part.ALL


def load_documents(statement_ids: Sequence[int]) -> list[PrintedDocument]:
    """In the given order. A held statement has nothing to print and is left out."""
    printable = Statement.objects.filter(pk__in=statement_ids).exclude(status=Statement.Status.HELD)
    rows = {row["id"]: row for row in printable.order_by().values(*COLUMNS)}
    lines = defaultdict(list)
    stored = StatementLine.objects.filter(statement__in=statement_ids)
    for statement, *fields in stored.values_list("statement", *Line._fields):
        lines[statement].append(Line(*fields))
    # A draft shows the letterhead that issuing it now would give it.
    drafting = {row["company_id"] for row in rows.values() if not row["number"]}
    current = {company: Letterhead.current_id(company) for company in drafting}
    used = {
        pk: row["annex"].get("letterhead") if row["number"] else current[row["company_id"]]
        for pk, row in rows.items()
    }
    letterheads = Letterhead.objects.in_bulk(set(used.values()) - {None})
    lodged = lodged_among(statement_ids)
    for pk, parties in mended_among(statement_ids).items():
        rows[pk]["content"] |= parties
    return [
        PrintedDocument(
            **rows[pk], lines=lines[pk], letterhead=letterheads.get(used[pk]), lodged=lodged.get(pk)
        )
        for pk in statement_ids
        if pk in rows
    ]
