"""What is known of a company's accounts, and of the transfers that it has received."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Q

from billing.receivables.models import BankEntry, CompanyAccount, Payment
from billing.receivables.rules.matching import account_digits
from billing.receivables.rules.sameness import Record, Register
from billing.receivables.rules.screening import Owner
from billing.receivables.rules.transfers import (
    REFERENCE_PREFIX,
    Details,
    Origin,
    Sighting,
    Transfer,
)
from common.batches import batches
from decisions.models.companies import Company
from decisions.models.imports import ColumnMapping

#: The name under which the columns of banks' histories are remembered.
MAPPED_TABLE = "bank_history"


def own_accounts(company: Company) -> set[str]:
    return {company.bank_account, *company.further_accounts.values_list("number", flat=True)} - {""}


def other_companies_accounts(company: Company) -> set[str]:
    main = Company.objects.exclude(pk=company.pk).values_list("bank_account", flat=True)
    further = CompanyAccount.objects.exclude(company=company).values_list("number", flat=True)
    return {*main, *further}


def virtual_accounts(company: Company) -> dict[str, int]:
    """Each one's customer. One that was replaced still stands on old documents."""
    customers: Any = company.customers
    former = customers.model.history.filter(company=company, id__in=customers.values("pk"))
    return {
        account: customer
        for rows in (former, customers)
        for account, customer in rows.exclude(virtual_account="").values_list(
            "virtual_account", "id"
        )
    }


def owner_of(company: Company) -> Owner:
    theirs = company.customers.exclude(bank_account="").values_list("bank_account", flat=True)
    return Owner(company.name, company.nip, own_accounts(company), set(theirs))


def mapped_columns(company: Company) -> dict[str, str]:
    rows = ColumnMapping.objects.filter(company=company, table=MAPPED_TABLE)
    return dict(rows.values_list("heading", "column"))


def known_transfers(company: Company, first: date, last: date) -> Iterator[Record]:
    days = Q(booked_on__range=(first, last)) | Q(value_on__range=(first, last))
    entries = BankEntry.objects.filter(days, company=company).order_by("pk")
    for row in entries.values_list(
        *("pk", "reference", "booked_on", "amount", "title", "payer", "payer_account"),
        *("source", "account", "value_on", "batch", "sightings"),
        named=True,
    ):
        yield Record(
            Transfer(
                row.reference,
                row.booked_on,
                row.amount,
                Details(row.title, row.payer, row.payer_account),
            ),
            Origin(row.source, row.account, value_on=row.value_on, batch=row.batch),
            {source: Sighting(*facts) for source, facts in row.sightings.items()},
            entry_id=row.pk,
        )
    yield from _stored_without_entry(company, first, last)


def brought_by_bank(company: Company, rows: Sequence[Record]) -> list[Record]:
    """Of a table's rows that are not stored yet, those that a bank's file has brought."""
    days = [each.transfer.paid_on for each in rows]
    if not company.bank_entries.filter(booked_on__range=(min(days), max(days))).exists():
        return []
    taken = taken_references(company, [each.transfer.reference for each in rows])
    rows = [each for each in rows if each.transfer.reference not in taken]
    entries = (each for each in known_transfers(company, min(days), max(days)) if each.entry_id)
    new = set(Register(each for each in entries if each.transfer.reference not in taken).take(rows))
    return [each for each in rows if each not in new]


def taken_references(company: Company, references: Sequence[str]) -> set[str]:
    return {
        reference
        for batch in batches(references)
        for rows in (company.payments, company.bank_entries)
        for reference in rows.filter(reference__in=batch)
        .order_by()
        .values_list("reference", flat=True)
    }


def _stored_without_entry(company: Company, first: date, last: date) -> Iterator[Record]:
    """Transfers imported before entries were kept, or through the table of payments.

    A clerk may have changed them since, so each is taken as its history first recorded it.
    """
    history: Any = Payment.history  # type: ignore[attr-defined]
    created = history.filter(company=company, history_type="+", paid_on__range=(first, last))
    bare = company.payments.filter(entry=None, kind="", split_from=None).order_by("pk")
    fields = ("id", "reference", "paid_on", "amount", *Details._fields, "matched_by")
    rows = {
        row.id: row
        for source in (
            bare.filter(paid_on__range=(first, last)),
            created.filter(id__in=bare.values("pk")),
        )
        for row in source.values_list(*fields, named=True)
    }
    for row in rows.values():
        # A payment that names its customer and nothing of a bank may be cash: it gets a warning.
        is_transfer = row.payer_account or row.matched_by != Payment.Match.CLERK
        if row.reference.startswith(REFERENCE_PREFIX) or (
            is_transfer and not row.reference.startswith(Payment.TYPED_IN)
        ):
            details = Details(row.title, row.payer, account_digits(row.payer_account))
            transfer = Transfer(row.reference, row.paid_on, row.amount, details)
            yield Record(transfer, Origin(source=""), payment_id=row.id)
