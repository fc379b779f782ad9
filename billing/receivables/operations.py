"""Taking in a bank's statement, and finding the customers of payments that have none."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from billing.receivables.models import Payment
from billing.receivables.queries.matching import Evidence, find_matches
from billing.receivables.rules.transfers import REFERENCE_PREFIX, BankFile, Transfer
from common.batches import batches
from common.errors import Refused
from common.fields import amount_of
from common.locking import lock
from common.users import SiteUser
from decisions.models.companies import Company

BATCH_SIZE = 500


class ForeignAccount(Refused):
    pass


class PaidInFuture(Refused):
    pass


@dataclass(frozen=True)
class BankImport:
    matched: int
    unmatched: int
    #: Transfers that an earlier file had brought.
    known: int
    #: New payments like one that a clerk had entered: the same customer, day and amount.
    lookalikes: list[Payment]


@transaction.atomic
def import_bank_file(
    *, company: Company, file: BankFile, other_account: bool = False, user: SiteUser | None = None
) -> BankImport:
    """Store the transfers that are new. `other_account` vouches for an account not on record."""
    strangers = sorted(each for each in file.accounts if not each.endswith(company.bank_account))
    if strangers and not other_account:
        raise ForeignAccount(
            _("This is a statement of account %(account)s, which is not the one of %(company)s.")
            % {"account": strangers[0], "company": company}
        )
    for transfer in file.transfers:
        if transfer.paid_on > timezone.localdate():
            raise PaidInFuture(
                _("The file has a transfer dated %(day)s, which is in the future.")
                % {"day": date_format(transfer.paid_on)}
            )
    lock(Company.objects.filter(pk=company.pk))
    known = {
        reference
        for references in batches([transfer.reference for transfer in file.transfers])
        for reference in company.payments.filter(reference__in=references).values_list(
            "reference", flat=True
        )
    }
    payments = [_payment(company, each) for each in file.transfers if each.reference not in known]
    matched = _match(company, payments)
    bulk_create_with_history(payments, Payment, batch_size=BATCH_SIZE, default_user=user)
    return BankImport(
        matched=len(matched),
        unmatched=len(payments) - len(matched),
        known=len(known),
        lookalikes=_lookalikes(company, matched),
    )


@transaction.atomic
def match_again(*, payments: QuerySet[Payment], user: SiteUser | None = None) -> int:
    """Try the unmatched ones against today's documents and accounts. Returns how many fitted."""
    waiting = payments.filter(Payment.UNMATCHED)
    count = 0
    for company in Company.objects.filter(pk__in=waiting.values("company")):
        lock(Company.objects.filter(pk=company.pk))
        matched = _match(company, list(waiting.filter(company=company)))
        fields = ["customer", "statement", "opening_balance", "matched_by"]
        bulk_update_with_history(matched, Payment, fields, batch_size=BATCH_SIZE, default_user=user)
        count += len(matched)
    return count


def _payment(company: Company, transfer: Transfer) -> Payment:
    texts = {
        name: text[: Payment._meta.get_field(name).max_length]  # type: ignore[union-attr]
        for name, text in transfer.details._asdict().items()
    }
    return Payment(
        company=company,
        reference=transfer.reference,
        paid_on=transfer.paid_on,
        amount=transfer.amount,
        **texts,
    )


def _match(company: Company, payments: Sequence[Payment]) -> list[Payment]:
    """Give a customer to those that can have one, and return them."""
    evidence = [
        Evidence(each.title, each.payer_account, amount_of(each.amount)) for each in payments
    ]
    matched = []
    for payment, match in zip(payments, find_matches(company, evidence), strict=True):
        if match:
            payment.take(match)
            matched.append(payment)
    return matched


def _lookalikes(company: Company, payments: Sequence[Payment]) -> list[Payment]:
    entered = company.payments.filter(paid_on__in={each.paid_on for each in payments}).exclude(
        reference__startswith=REFERENCE_PREFIX
    )
    facts = set(entered.values_list("customer", "paid_on", "amount"))
    return [
        each
        for each in payments
        if (each.customer_id, each.paid_on, amount_of(each.amount)) in facts
    ]
