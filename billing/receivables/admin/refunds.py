"""Two steps on a customer's page: paying an overpayment back, and offsetting a debt."""

from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.receivables.operations.settling import offset, refund
from billing.receivables.queries.balances import balances_on
from billing.receivables.queries.settling import target_named
from billing.supply.admin.customers import customer_url
from billing.supply.models.customers import Customer
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm, DayField, NumberField


class RefundForm(AdminForm):
    amount = NumberField(label=_("Amount"), max_digits=14)
    day = DayField(label=_("Date"))
    title = forms.CharField(label=_("Transfer title"), max_length=400, required=False)


class OffsetForm(RefundForm):
    title = forms.CharField(
        label=_("Grounds of the offset"),
        help_text=_("Such as the number of the customer's invoice to the company."),
        max_length=400,
    )
    source = forms.CharField(
        label=_("From the overpayment of"),
        help_text=_("Another customer's code. Leave it empty for the customer's own claim."),
        required=False,
    )


def _balance(customer: Customer) -> Decimal:
    return balances_on(timezone.localdate(), [customer.pk])[customer.pk]


class _BalancePage(FormPage):
    permission = "billing.add_payment"
    model = Customer
    edits = True

    def back_url(self) -> str:
        return customer_url(self.object)

    def overwrites(self) -> object:
        return _balance(self.object)

    def get_initial(self) -> dict[str, Any]:
        return {"amount": abs(_balance(self.object)), "day": timezone.localdate()}


@register_page
class RefundPage(_BalancePage):
    route = "customers/<int:pk>/refund/"
    name = "refund"
    title = _("Refund the overpayment")
    button = Button("undo", 12)
    form_class = RefundForm
    intro = _("Record money that you have paid back. A bank's file never does this for you.")

    @classmethod
    def offered_for(cls, user: Any, row: Customer) -> bool:
        return _balance(row) < 0

    def perform(self, form: RefundForm) -> None:
        data = form.cleaned_data
        refund(
            customer=self.object, amount=data["amount"], paid_on=data["day"], title=data["title"]
        )
        messages.success(self.request, _("The refund is recorded."))


@register_page
class OffsetPage(_BalancePage):
    route = "customers/<int:pk>/offset/"
    name = "offset"
    title = _("Offset the debt")
    button = Button("sync_alt", 12)
    form_class = OffsetForm
    intro = _(
        "Settle the debt with no money moving: with the customer's own claim on the company, "
        "or with another customer's overpayment."
    )

    @classmethod
    def offered_for(cls, user: Any, row: Customer) -> bool:
        return _balance(row) > 0

    def perform(self, form: OffsetForm) -> None:
        data, customer = form.cleaned_data, self.object
        source = target_named(customer.company, data["source"]).customer if data["source"] else None
        offset(
            customer=customer,
            amount=data["amount"],
            on=data["day"],
            title=data["title"],
            source=source,
        )
        messages.success(self.request, _("The offset is recorded."))
