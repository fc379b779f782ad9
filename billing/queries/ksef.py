from collections.abc import Collection
from typing import NamedTuple

from billing.models.invoices import KsefNumber
from billing.rules.ksef import verification_link


class Lodged(NamedTuple):
    number: str
    link: str


def lodged_invoices(statement_ids: Collection[int]) -> dict[int, Lodged]:
    """The KSeF number and verification link of those documents that have them."""
    rows = KsefNumber.objects.filter(statement__in=statement_ids).values_list(
        "statement", "number", "file__seller_nip", "statement__issued_on", "file__sha256"
    )
    return {
        statement: Lodged(number, verification_link(seller_nip=nip, issued_on=day, sha256=sha256))
        for statement, number, nip, day, sha256 in rows
        if day
    }
