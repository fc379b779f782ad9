"""Reads issued documents, with their chains, as invoices."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet

from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.ksef.rules.fa3.invoice import CorrectedInvoice, Invoice
from billing.ksef.rules.fa3.parties import Parties, invoice_parties
from billing.ksef.rules.fa3.rows import total_elements
from billing.ksef.rules.numbers import verification_link
from billing.rules.evidence import stored_totals
from billing.rules.lines import Line
from billing.statements.models.replacements import IS_VOID
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.printing import Lodged, MendedParties
from common.notes import Obstacle

FOR_TAXPAYER = ~Q(content__buyer__kind="consumer") | Q(content__buyer__has_key="municipality")


def documents_to_export(
    statements: QuerySet[Statement], *, consumers: bool = True, lodged: bool = True
) -> list[int]:
    documents = statements.filter(status=Statement.Status.ISSUED).exclude(IS_VOID)
    if not consumers:
        documents = documents.filter(FOR_TAXPAYER)
    if not lodged:
        documents = documents.filter(ksef__isnull=True)
    return list(documents.order_by("pk").values_list("pk", flat=True))


_FIELDS = (
    *("pk", "corrects", "number", "month", "issued_on", "due_on", "reason"),
    *("content", "vat_totals", "ksef__number"),
)


def load_invoices(statement_ids: Collection[int]) -> dict[int, Invoice | Obstacle]:
    """Each issued document as an invoice, or what stops it from being one."""
    wanted = set(statement_ids)
    issued = Statement.objects.filter(status=Statement.Status.ISSUED)
    roots = {root or pk for pk, root in issued.filter(pk__in=wanted).values_list("pk", "corrects")}
    chains = defaultdict(list)
    members = issued.filter(Q(pk__in=roots) | Q(corrects__in=roots))
    mended = mended_parties(members.values("pk"))
    for document in members.order_by("revision").values(*_FIELDS):
        document["content"] |= mended.get(document["pk"], {})
        chains[document["corrects"] or document["pk"]].append(document)
    lines = defaultdict(list)
    stored_lines = StatementLine.objects.filter(statement__in=wanted)
    for statement, *values in stored_lines.values_list("statement", *Line._fields):
        lines[statement].append(Line(*values))

    invoices: dict[int, Invoice | Obstacle] = {}
    for chain in chains.values():
        for place, document in enumerate(chain):
            if (pk := document["pk"]) in wanted:
                try:
                    invoices[pk] = _invoice(chain, place, lines[pk])
                except Obstacle as obstacle:
                    invoices[pk] = obstacle
    return invoices


def file_obstacles(statement_ids: Collection[int]) -> dict[int, Obstacle]:
    """What would stop each document's file, as far as can be told without writing it."""
    found = {}
    for pk, invoice in load_invoices(statement_ids).items():
        try:
            if isinstance(invoice, Obstacle):
                raise invoice
            total_elements(invoice.totals)
        except Obstacle as obstacle:
            found[pk] = obstacle
    return found


def mended_parties(statement_ids: Collection[int] | QuerySet) -> dict[int, MendedParties]:
    files = InvoiceFile.objects.filter(statement__in=statement_ids, parties__isnull=False)
    rows = files.order_by("pk").values_list("statement", "parties")
    return {statement: parties for statement, parties in rows if parties}


def _invoice(chain: Sequence[Mapping[str, Any]], place: int, lines: Sequence[Line]) -> Invoice:
    root, document = chain[0], chain[place]
    states = [Parties(each["content"]["seller"], each["content"]["buyer"]) for each in chain]
    parties = invoice_parties(states[place:])
    corrected = None
    if place:
        corrected = CorrectedInvoice(
            number=root["number"],
            issued_on=root["issued_on"],
            ksef_number=root["ksef__number"] or "",
            parties=invoice_parties(states[place - 1 :]),
            reason=document["reason"],
        )
    return Invoice(
        number=document["number"],
        month=document["month"],
        issued_on=document["issued_on"],
        due_on=document["due_on"],
        parties=parties,
        content=document["content"],
        lines=lines,
        totals=stored_totals(document["vat_totals"]),
        corrected=corrected,
    )


def lodged_invoices(statement_ids: Collection[int]) -> dict[int, Lodged]:
    """The KSeF number and verification link of those documents that have them."""
    rows = KsefNumber.objects.filter(statement__in=statement_ids).values_list(
        *("statement", "number", "file__seller_nip", "statement__issued_on", "file__sha256"),
        "environment",
    )
    return {
        statement: Lodged(
            number,
            verification_link(seller_nip=nip, issued_on=day, sha256=sha256, environment=where),
        )
        for statement, number, nip, day, sha256, where in rows
        if day
    }
