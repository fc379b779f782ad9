"""A statement of account as a PDF, in the customer's language."""

from decimal import Decimal
from typing import Any

from django.utils import timezone, translation
from django.utils.formats import date_format
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from stdnum import iban

from billing.models.customers import Customer
from billing.queries.ledger import Entry, Ledger
from common.formatting import money
from common.pdf import page_frame, render_pdf
from decisions.models.companies import Party

REMARK_LENGTH = 70


def account_pdf(customer: Customer, ledger: Ledger) -> bytes:
    with translation.override(customer.language):
        return render_pdf("account.typ", _layout_data(customer, ledger), dated=timezone.localdate())


def _layout_data(customer: Customer, ledger: Ledger) -> dict[str, Any]:
    company, title = customer.company, _("Statement of account")
    first, last = date_format(ledger.period.first), date_format(ledger.period.last)
    billed, paid = pgettext("account", "Billed"), pgettext("account", "Paid")
    remarks = [_("A positive balance is owed by the customer; a negative one is an overpayment.")]
    if company.bank_account:
        account = iban.format(f"PL{company.bank_account}").removeprefix("PL")
        remarks.append(_("Account for payments: %(account)s") % {"account": account})
    return {
        "frame": page_frame(
            f"{title} {customer.code}",
            footer=_("Drawn up on %(day)s.") % {"day": date_format(timezone.localdate())},
            watermark=pgettext("watermark", "EXAMPLE") if company.is_demo else "",
        ),
        "title": title,
        "period": f"{first} – {last}",
        "seller": _party(_("Seller"), company),
        "customer": _party(f"{_('Customer')} {customer.code}", customer),
        "summary": [
            (_("Opening balance"), money(ledger.opening)),
            (billed, money(ledger.billed)),
            (paid, money(ledger.paid)),
        ],
        "result": (_balance_name(ledger.closing), money(abs(ledger.closing))),
        "header": [
            _("Date"),
            pgettext("account", "Entry"),
            _("Due date"),
            billed,
            paid,
            _("Balance"),
        ],
        "rows": [
            [first, _("Opening balance"), "", "", "", money(ledger.opening)],
            *map(_row, ledger.entries),
        ],
        "total": [
            *(last, _("Turnover and closing balance"), ""),
            *map(money, (ledger.billed, ledger.paid, ledger.closing)),
        ],
        "remarks": remarks,
    }


def _balance_name(balance: Decimal) -> str:
    if not balance:
        return _("Balance")
    return _("Balance: to pay") if balance > 0 else _("Balance: overpaid")


def _party(role: str, party: Party) -> list[str]:
    lines = (
        party.street,
        f"{party.postcode} {party.city}".strip(),
        party.nip and f"NIP {party.nip}",
    )
    return [capfirst(role), party.name, *filter(None, lines)]


def _row(entry: Entry) -> list[str]:
    remark = Truncator(entry.remark).chars(REMARK_LENGTH)
    return [
        date_format(entry.day),
        f"{entry.name} · {remark}" if remark else entry.name,
        date_format(entry.due_on) if entry.due_on and entry.billed > 0 else "",
        money(entry.billed) if entry.month else "",
        "" if entry.month else money(entry.paid),
        money(entry.balance),
    ]
