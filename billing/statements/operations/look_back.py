"""Compares what was issued with what today's data gives, whether or not an edit was announced.

Each issued month is billed again once, and after that only for customers whose inputs changed.
"""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Max, Min
from django.utils import timezone

from billing.statements.models.checks import CheckedHistory
from billing.statements.operations.marks import by_run, check_marks, issued_in
from billing.statements.operations.reconciliation import note_change
from billing.statements.queries.digests import Histories, horizon
from common.batches import batches
from common.locking import lock
from common.periods import DAY, Period, add_months
from decisions.models.companies import Company


def customers_to_look_back_on(*, company: Company, before: date = date.max) -> list[list[int]]:
    """In batches, those with a statement issued for an earlier month."""
    issued = issued_in(Period(date.min, before - DAY)).filter(company=company)
    customers = company.customers.filter(pk__in=issued.values("customer")).order_by("code")
    return list(batches(list(customers.values_list("pk", flat=True))))


def look_back_on_all(*, company: Company, before: date = date.max) -> None:
    for batch in customers_to_look_back_on(company=company, before=before):
        look_back(company=company, customer_ids=batch, before=before)


@transaction.atomic
def look_back(*, company: Company, customer_ids: Collection[int], before: date = date.max) -> None:
    """Leave a mark on exactly those earlier statements that today's data bills differently."""
    lock(Company.objects.filter(pk=company.pk))
    issued = issued_in(Period.between(None, None)).filter(customer__in=customer_ids)
    spans = {
        customer: (first, last)
        for customer, first, last in issued.filter(month__lt=before)
        .values_list("customer")
        .annotate(Min("month"), Max("month"))
    }
    kept = {row.customer_id: row for row in CheckedHistory.objects.filter(customer__in=spans)}
    histories = Histories(company, spans.keys())
    settled = _last_settled_month()

    due: dict[int, Period] = {}
    renewed, has_changed = [], False
    for customer, (first, last) in spans.items():
        old = kept.get(customer)
        holds = old is not None and old.digest == histories.digest(customer, first, old.through)
        has_changed |= not holds
        since = old.through + DAY if old and holds else first
        last = max(last, old.through) if old else last
        due[customer] = Period(since, last)
        through = min(last, settled)
        if not (old and holds and old.through == through):
            digest = histories.digest(customer, first, through)
            renewed.append(CheckedHistory(customer_id=customer, through=through, digest=digest))

    rows = issued.order_by("month").values_list("pk", "customer_id", "month", "mark__checked")
    stale = [
        pk
        for pk, customer, month, is_checked in rows
        if is_checked is False or (customer in due and month in due[customer])
    ]
    for ids in batches(stale):
        for batch in by_run(issued.filter(pk__in=ids)):
            check_marks(company=company, month=batch.month, customer_ids=batch.customer_ids)
    if has_changed:
        note_change([company.pk])
    CheckedHistory.objects.bulk_create(
        renewed,
        update_conflicts=True,
        unique_fields=["customer"],
        update_fields=["through", "digest"],
    )


def _last_settled_month() -> date:
    """Readings are still to come for a later one, and each would change every digest."""
    today = timezone.localdate()
    month = today.replace(day=1)
    while horizon(month) > today:
        month = add_months(month, -1)
    return month
