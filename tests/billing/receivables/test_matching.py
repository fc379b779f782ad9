from decimal import Decimal

import pytest

from billing.receivables.rules.matching import Match, NamedDocument, match_payment, numbers_in
from tests.billing.ksef.fa3 import ksef_number

FORMATS = ("{year}/{number}", "K/{year}/{number}")
STATEMENT, CORRECTION, OTHER = "2026/000001", "K/2026/000001", "2026/000002"
OURS, THEIRS = NamedDocument(10, 1, Decimal(100)), NamedDocument(20, 2, Decimal(50))


@pytest.mark.parametrize(
    ("title", "numbers"),
    [
        ("Zapłata za 2026/000001.", {STATEMENT}),
        ("FV2026-000001", {STATEMENT}),
        ("RACHUNEK 2026 / 000001", {STATEMENT}),
        ("za 2026/000 001", {STATEMENT}),
        ("/VAT/23,00/IDC/9990000014/INV/2026/000001/TXT/cieplo", {STATEMENT}),
        ("korekta k/2026/000001", {CORRECTION}),
        ("K 2026 000001", {CORRECTION}),
        ("NRK/2026/000001", {STATEMENT, CORRECTION}),
        ("2026/000001,2026/000002", {STATEMENT, OTHER}),
        ("ciepło 2026/01", set()),
        ("12026/000001 2026/00000123", set()),
        (f"KSeF {ksef_number().lower()}", {ksef_number()}),
        ("stary numer F-7-26", {"F-7-26"}),
    ],
)
def test_numbers_are_found_however_the_payer_wrote_them(title, numbers):
    issued = {STATEMENT, CORRECTION, OTHER, ksef_number(), "F-7-26"}
    assert numbers_in(title, FORMATS) & issued == numbers


@pytest.mark.parametrize(
    ("amount", "named", "holders", "match"),
    [
        (70, [OURS], [], Match(1, 10, "document")),
        (70, [OURS], [1, 2], Match(1, 10, "document")),
        (70, [], [2], Match(2, None, "account")),
        (70, [OURS, OURS._replace(id=11)], [], Match(1, None, "document")),
        (100, [OURS], [2], Match(1, 10, "document")),
        (70, [OURS], [2], None),
        (150, [OURS, THEIRS], [1], None),
        (70, [], [1, 2], None),
        (70, [], [], None),
    ],
)
def test_only_evidence_that_agrees_makes_a_match(amount, named, holders, match):
    assert match_payment(amount=Decimal(amount), named=named, account_holders=holders) == match
