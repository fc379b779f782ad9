"""Reads issued documents, with their chains, as invoices."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import Q

from billing.models.statements import Statement, StatementLine
from billing.rules.fa3.invoice import Corrected, Invoice
from billing.rules.fa3.parties import Parties, invoice_parties
from billing.rules.lines import Line
from billing.rules.vat import VatTotal
from common.notes import Obstacle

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
    for document in members.order_by("revision").values(*_FIELDS):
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


def stored_totals(vat_totals: Sequence[Mapping[str, Any]]) -> list[VatTotal]:
    return [
        VatTotal(
            None if total["rate"] is None else Decimal(total["rate"]),
            Decimal(total["net"]),
            Decimal(total["vat"]),
        )
        for total in vat_totals
    ]


def _invoice(chain: Sequence[Mapping[str, Any]], place: int, lines: Sequence[Line]) -> Invoice:
    root, document = chain[0], chain[place]
    states = [Parties(each["content"]["seller"], each["content"]["buyer"]) for each in chain]
    parties = invoice_parties(states[place:])
    corrected = None
    if place:
        corrected = Corrected(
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
