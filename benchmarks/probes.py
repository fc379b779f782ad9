"""Measurements taken inside a billed installation of `month_end`. Each prints JSON."""

# ruff: noqa: E402
import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

import django

django.setup()

from django.db import connection, transaction

from benchmarks.utility import FIRST_MONTH
from billing.letters.jobs.printing import PIECE_SIZE
from billing.letters.queries.documents import printable_ids
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.printouts.letters import file_data
from billing.statements.printouts.statements import LAYOUT, statement_letters
from common.batches import batches, in_groups
from common.bulk import refresh_statistics
from common.pdf import encode, typeset
from common.periods import add_months

TYPESET_AT_MOST = 4000
FOLLOW_UP = (
    """INSERT INTO billing_payment (company_id, customer_id, statement_id, reference, paid_on,
        amount, amount_currency, title, payer, payer_account, matched_by, set_aside)
    SELECT company_id, customer_id, id, 'WB/' || id, issued_on, gross, gross_currency,
        'Za ciepło, faktura ' || number, 'Płatnik Zmyślony ' || customer_id, '', 'document', FALSE
    FROM billing_statement""",
    """INSERT INTO billing_delivery (customer_id, statement_id, email, subject, state, error,
        tried_at, message_id)
    SELECT customer_id, id, customer_id || '@odbiorca.example', 'Faktura ' || number, 'sent', '',
        CURRENT_TIMESTAMP, ''
    FROM billing_statement""",
    """INSERT INTO billing_invoicefile (id, statement_id, made_at, sha256, seller_nip,
        quoted_number, compressed)
    SELECT id, id, CURRENT_TIMESTAMP, '', '', '', '' FROM billing_statement""",
    """INSERT INTO billing_ksefnumber (company_id, statement_id, file_id, number, environment)
    SELECT company_id, id, id, '9990000014-20260205-' || id || '-00', '' FROM billing_statement""",
)


def bulk_create() -> dict[str, Any]:
    """Builds and stores copies of the month's rows, as drafts of the next month, then undoes it."""
    seconds = 0.0
    ids = list(Statement.objects.values_list("pk", flat=True))
    as_draft = {
        "id": None,
        "month": add_months(FIRST_MONTH, 1),
        "status": "draft",
        "number": "",
        "sequence": None,
    }
    with transaction.atomic():
        for batch in batches(ids):
            statements = list(Statement.objects.filter(pk__in=batch).values())
            lines = list(StatementLine.objects.filter(statement__in=batch).values())
            began = time.perf_counter()
            copies = {row["id"]: Statement(**row | as_draft) for row in statements}
            Statement.objects.bulk_create(copies.values())
            StatementLine.objects.bulk_create(
                StatementLine(**row | {"id": None, "statement_id": copies[row["statement_id"]].pk})
                for row in lines
            )
            seconds += time.perf_counter() - began
        transaction.set_rollback(True)
    return {"statements": len(ids), "seconds": seconds}


def typst(core: str) -> dict[str, Any]:
    """Typst alone on one core: the same layout and statements, worded beforehand, nothing saved."""
    ids = printable_ids(Statement.objects.all())[:TYPESET_AT_MOST]
    pieces = [encode(file_data(statement_letters(group))) for group in in_groups(ids, PIECE_SIZE)]
    # Typst spreads pages over all the cores that it finds when it first runs.
    os.sched_setaffinity(0, {int(core)})
    typeset(LAYOUT, encode(file_data(statement_letters(ids[:1]))))  # loads fonts and the layout
    began = time.perf_counter()
    for piece in pieces:
        typeset(LAYOUT, piece)
    return {"statements": len(ids), "seconds": time.perf_counter() - began}


def follow_up() -> None:
    """Gives each statement a payment, an e-mail and a KSeF number, so that their lists are full."""
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in FOLLOW_UP:
            cursor.execute(statement)
    refresh_statistics()


if __name__ == "__main__":
    probes: dict[str, Callable[..., Any]] = {
        "bulk_create": bulk_create,
        "typst": typst,
        "follow_up": follow_up,
    }
    print(json.dumps(probes[sys.argv[1]](*sys.argv[2:])))
