"""A clerk's decisions on money: whose it is, splitting it, paying it back and offsetting it."""

from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.receivables.models import Payment
from billing.receivables.queries.balances import balances_on
from billing.receivables.queries.settling import Target
from billing.receivables.rules.accounts import virtual_account
from billing.supply.models.customers import Customer
from common.amounts import ZERO
from common.changes import refusing_invalid
from common.errors import Refused
from common.fields import amount_of
from common.formatting import money
from common.locking import lock
from decisions.models.companies import Company


@transaction.atomic
def settle(*, payment: Payment, target: Target | None, amount: Decimal | None = None) -> Payment:
    """Give the payment to a customer or, with no target, set it aside.

    With a lower `amount`, the rest becomes another payment that stays where this one was.
    """
    lock(Company.objects.filter(pk=payment.company_id))
    stored = Payment.objects.filter(pk=payment.pk).first()
    if stored is None or stored.part != payment.part:
        raise Refused(_("This payment has been changed meanwhile. Look at it again."))
    whole = amount_of(stored.amount)
    share = whole if amount is None else amount
    if not 0 < share / whole <= 1:
        raise Refused(
            _("Give an amount between zero and the payment's %(amount)s.")
            % {"amount": money(whole)}
        )
    stored.amount, stored.set_aside, stored.matched_by = share, target is None, ""
    stored.customer, stored.statement, stored.opening_balance, stored.interest_note = target or (
        None,
        None,
        None,
        None,
    )
    rest = Payment.objects.get(pk=payment.pk)
    _save(stored)
    if share != whole:
        rest.split_from_id = rest.split_from_id or rest.pk
        rest.pk, rest.reference, rest.amount = None, "", whole - share
        rest._state.adding = True
        _save(rest)
    return stored


@transaction.atomic
def refund(*, customer: Customer, amount: Decimal, paid_on: date, title: str = "") -> Payment:
    """Record that an overpayment was paid back."""
    lock(Company.objects.filter(pk=customer.company_id))
    _require_credit(customer, amount, paid_on)
    return _book(customer, Payment.Kind.REFUND, -amount, paid_on, title)


@transaction.atomic
def offset(
    *, customer: Customer, amount: Decimal, on: date, title: str, source: Customer | None = None
) -> Payment:
    """Settle a debt with the customer's own claim on the company, or with `source`'s credit."""
    lock(Company.objects.filter(pk=customer.company_id))
    debt = max(min(_balances(customer, on)), ZERO)
    if not 0 < amount <= debt:
        raise Refused(
            _("Give an amount above zero and up to the debt of %(customer)s, %(amount)s.")
            % {"customer": customer, "amount": money(debt)}
        )
    if source:
        if source.company_id != customer.company_id:
            raise Refused(_("“%(row)s” belongs to another company.") % {"row": source})
        _require_credit(source, amount, on)
        _book(source, Payment.Kind.OFFSET, -amount, on, title)
    return _book(customer, Payment.Kind.OFFSET, amount, on, title)


@transaction.atomic
def give_virtual_accounts(*, company: Company, prefix: str) -> tuple[int, int]:
    """To those who have none. Returns how many got one, and how many have no code that fits."""
    lock(Company.objects.filter(pk=company.pk))
    given = unfit = 0
    for customer in company.customers.filter(virtual_account=""):
        if account := virtual_account(prefix, customer.code):
            customer.virtual_account = account
            try:
                customer.clean()
            except ValidationError as error:
                raise Refused(f"{customer}: {' '.join(error.messages)}") from None
            customer.save(update_fields=["virtual_account"])
            given += 1
        else:
            unfit += 1
    return given, unfit


def _require_credit(customer: Customer, amount: Decimal, day: date) -> None:
    credit = max(-max(_balances(customer, day)), ZERO)
    if not 0 < amount <= credit:
        raise Refused(
            _("Give an amount above zero and up to the overpayment of %(customer)s, %(amount)s.")
            % {"customer": customer, "amount": money(credit)}
        )


def _balances(customer: Customer, day: date) -> list[Decimal]:
    """On the day and today, so that an earlier date cannot use the same money again."""
    return [balances_on(each, [customer.pk])[customer.pk] for each in (day, timezone.localdate())]


def _book(customer: Customer, kind: str, amount: Decimal, day: date, title: str) -> Payment:
    payment = Payment(company_id=customer.company_id, customer=customer, kind=kind, title=title)
    payment.amount, payment.paid_on = amount, day
    _save(payment)
    return payment


def _save(payment: Payment) -> None:
    with refusing_invalid():
        payment.clean()
    payment.save()
