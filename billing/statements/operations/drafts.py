"""Computing and storing drafts. A batch is one transaction, and repeating it changes nothing."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from billing.rules.evidence import vat_record
from billing.rules.lines import Line
from billing.rules.statement import Bill
from billing.statements.models.statements import Run, Statement, StatementLine
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.claims import with_claimed_held
from billing.statements.queries.first_month import check_billed_here
from billing.statements.queries.past import warnings_for
from billing.supply.models.customers import Customer
from billing.supply.queries.month import customers_to_bill
from common.batches import batches
from common.bulk import insert_rows, update_rows
from common.fields import CURRENCY
from common.locking import lock
from common.notes import Note
from decisions.models.companies import Company


class _Computed(NamedTuple):
    """The columns that computing a draft again rewrites. JSON is already encoded."""

    status: str
    vat_totals: str
    content: str
    problems: str
    flagged: bool
    warnings: str
    reason: str
    fingerprint: str
    net: Decimal | None = None
    vat: Decimal | None = None
    gross: Decimal | None = None
    heat_gj: Decimal | None = None


_FIXED = ("company", "customer", "month", "kind", "corrects", "revision")
_CONSTANT = {
    "number": "",
    "series_month": 0,
    "annex": "{}",
    "net_currency": CURRENCY,
    "vat_currency": CURRENCY,
    "gross_currency": CURRENCY,
}

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


@dataclass(frozen=True, slots=True)
class DraftDocument:
    """A bill with its place in a chain of corrections."""

    bill: Bill
    corrects_id: int | None = None
    revision: int = 0
    reason: str = ""
    warnings: Sequence[Note] = ()


def fingerprint(bill: Bill, content_json: str | None = None) -> str:
    text = (content_json or to_json(bill.content)) + "".join(
        "|".join(map(str, line)) for line in (*bill.lines, bill.problems)
    )
    return hashlib.blake2b(text.encode(), digest_size=16).hexdigest()


def open_run(*, company: Company, month: date) -> Run:
    check_billed_here(company=company, month=month)
    run, _created = Run.objects.update_or_create(
        company=company, month=month, defaults={"computed_at": timezone.now()}
    )
    return run


def unissued_customers(*, company: Company, month: date) -> list[int]:
    """Those who need a draft, or have one that may have to go, in the order of their codes."""
    if not company.bills(month):
        return []
    statement = Statement.objects.filter(customer=OuterRef("pk"), month=month, revision=0)
    due = Q(pk__in=customers_to_bill(company, month).values("pk")) | Exists(statement)
    customers = company.customers.filter(due).exclude(
        Exists(statement.filter(status=Statement.Status.ISSUED))
    )
    return list(customers.order_by("code").values_list("pk", flat=True))


@transaction.atomic
def draft_statements(
    *, company: Company, month: date, customer_ids: Collection[int]
) -> dict[int, Bill]:
    if not company.bills(month):
        return {}
    lock(Customer.objects.filter(pk__in=customer_ids))
    issued = Statement.objects.filter(
        customer__in=customer_ids, month=month, status=Statement.Status.ISSUED
    )
    pending = set(customer_ids) - set(issued.values_list("customer_id", flat=True))
    bills = with_claimed_held(month, compute_bills(company, month, pending))
    warnings = warnings_for(company, month, bills)
    documents = {
        customer: DraftDocument(bill, warnings=warnings[customer])
        for customer, bill in bills.items()
        if not bill.is_empty
    }
    store_drafts(
        company=company,
        month=month,
        kind=Statement.Kind.STATEMENT,
        customer_ids=pending,
        documents=documents,
    )
    return bills


def draft_missing(*, company: Company, month: date, customer_ids: Collection[int]) -> int:
    """Draft for those of the customers who have no statement of the month. Returns how many."""
    count = 0
    for batch in batches(list(customer_ids)):
        theirs = Statement.objects.filter(customer__in=batch, month=month, revision=0)
        if missing := set(batch) - set(theirs.values_list("customer_id", flat=True)):
            draft_statements(company=company, month=month, customer_ids=missing)
            count += theirs.filter(customer__in=missing).count()
    return count


def store_drafts(
    *,
    company: Company,
    month: date,
    kind: str,
    customer_ids: Collection[int],
    documents: Mapping[int, DraftDocument],
) -> None:
    """Make these customers' unissued documents of a kind equal `documents`. Lock them first."""
    unissued = (
        Statement.objects.filter(customer__in=customer_ids, month=month, kind=kind)
        .exclude(status=Statement.Status.ISSUED)
        .order_by()
    )
    stored = {
        row.customer_id: row
        for row in unissued.values_list(
            "id", "customer_id", "warnings", "reason", "fingerprint", named=True
        )
    }
    new, changed, rewritten = [], {}, []
    for customer, document in documents.items():
        values, old = _computed_values(document), stored.get(customer)
        if old is None:
            fixed = (
                company.pk,
                customer,
                month,
                str(kind),
                document.corrects_id,
                document.revision,
            )
            new.append((*values, *fixed, *_CONSTANT.values()))
        elif (
            values.fingerprint != old.fingerprint
            or values.reason != old.reason
            or json.loads(values.warnings) != old.warnings
        ):
            changed[old.id] = values
        else:
            continue
        rewritten.append(customer)

    Statement.objects.filter(
        pk__in=[row.id for customer, row in stored.items() if customer not in documents]
    ).delete()
    StatementLine.objects.filter(statement__in=list(changed)).delete()
    update_rows(Statement, _Computed._fields, ((*row, pk) for pk, row in changed.items()))
    insert_rows(Statement, (*_Computed._fields, *_FIXED, *_CONSTANT), new)
    ids = dict(unissued.values_list("customer_id", "pk"))
    insert_rows(
        StatementLine,
        ("statement", *Line._fields),
        (
            (ids[customer], *line)
            for customer in rewritten
            for line in documents[customer].bill.lines
        ),
    )


def _computed_values(document: DraftDocument) -> _Computed:
    bill = document.bill
    content = to_json(bill.content)
    status = Statement.Status.HELD if bill.problems else Statement.Status.DRAFT
    values = _Computed(
        status=status.value,
        vat_totals=to_json([vat_record(total) for total in bill.totals]),
        content=content,
        problems=to_json([problem.to_json() for problem in bill.problems]),
        flagged=bool(document.warnings),
        warnings=to_json([warning.to_json() for warning in document.warnings]),
        reason=document.reason,
        fingerprint=fingerprint(bill, content),
    )
    if bill.problems:
        return values
    net, vat = bill.net, bill.vat
    return values._replace(net=net, vat=vat, gross=net + vat, heat_gj=bill.heat_gj)
