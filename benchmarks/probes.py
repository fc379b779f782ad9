"""Measurements taken inside a billed installation of `month_end`. Each prints JSON."""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import django

django.setup()

from django.contrib import admin  # noqa: E402
from django.contrib.auth.models import User  # noqa: E402
from django.db import connection, transaction  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import CaptureQueriesContext  # noqa: E402
from django.urls import reverse  # noqa: E402

from benchmarks.utility import COMPANY, FIRST_MONTH  # noqa: E402
from billing.models.customers import Customer  # noqa: E402
from billing.models.statements import Run, Statement, StatementLine  # noqa: E402
from billing.printing.letters import file_data  # noqa: E402
from billing.printing.runs import PIECE_SIZE, in_groups, printable_ids  # noqa: E402
from billing.printing.statements import LAYOUT, statement_letters  # noqa: E402
from billing.queries.month import batches  # noqa: E402
from common.admin.links import admin_url, change_url  # noqa: E402
from common.pdf import encode, typeset  # noqa: E402
from common.periods import add_months  # noqa: E402
from decisions.models.companies import Company  # noqa: E402
from decisions.roles import Role, give_role  # noqa: E402

REPEATS = 3
TYPESET_AT_MOST = 4000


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


def pages() -> dict[str, Any]:
    """Every list and search that a billing clerk can open, and the pages about one thing."""
    clerk, _created = User.objects.get_or_create(username="clerk", is_staff=True)
    clerk.memberships.get_or_create(company=Company.with_code(COMPANY))
    give_role(clerk, Role.BILLING_CLERK)
    client = Client(headers={"host": "localhost"})
    client.force_login(clerk, "django.contrib.auth.backends.ModelBackend")
    timings = []
    for url in _urls():
        with CaptureQueriesContext(connection) as queries:
            if client.get(url).status_code == 403:
                continue
        count, seconds = len(queries), []
        for _repeat in range(REPEATS):
            began = time.perf_counter()
            assert client.get(url).status_code == 200, url
            seconds.append(time.perf_counter() - began)
        timings.append((url, 1000 * statistics.median(seconds), count))
    return {"lines": StatementLine.objects.count(), "timings": timings}


def _urls() -> Iterator[str]:
    customer = Customer.objects.latest("pk")
    yield reverse("admin:index")
    yield reverse("admin:customer", args=[customer.pk])
    yield change_url(Run.objects.latest("month"))
    yield change_url(customer.statements.latest("month"))
    for model, model_admin in admin.site._registry.items():
        yield admin_url(model, "changelist")
        if model_admin.search_fields:
            yield admin_url(model, "changelist", q="1234")
    yield admin_url(Statement, "changelist", month=f"{FIRST_MONTH:%Y-%m}", status__exact="issued")


if __name__ == "__main__":
    probes: dict[str, Callable[..., Any]] = {
        "bulk_create": bulk_create,
        "typst": typst,
        "pages": pages,
    }
    print(json.dumps(probes[sys.argv[1]](*sys.argv[2:])))
