"""Settling what no rule could match, and splitting a payment."""

from itertools import groupby
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.receivables.models import Payment
from billing.receivables.operations.settling import settle
from billing.receivables.phrases import CLUES
from billing.receivables.queries.balances import balances_on
from billing.receivables.queries.settling import suggestions_for, target_named
from billing.supply.models.customers import Customer
from common.admin.links import admin_url
from common.admin.pages import Button, FormPage, Page, register_page
from common.admin.staleness import STALE, fingerprint
from common.errors import Refused
from common.fields import amount_of
from common.forms import AdminForm, NumberField

PAYMENTS_A_PAGE = 20


class ShareForm(AdminForm):
    target = forms.CharField(
        label=_("Customer or document"),
        help_text=_("A customer's code or name, or a document's number."),
        required=False,
    )
    amount = NumberField(label=_("Amount"), max_digits=14)


@register_page
class SettlePayments(Page):
    route = "payments/settle/"
    name = "settle_payments"
    title = _("Settle payments")
    permission = "billing.change_payment"
    list_model = Payment
    template_name = "billing/receivables/settle.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        waiting = self._payments().filter(Payment.UNMATCHED).select_related("company")
        ordered = waiting.order_by("company_id", "paid_on", "entry_id", "pk")
        page = Paginator(ordered, PAYMENTS_A_PAGE).get_page(self.request.GET.get("page"))
        payments = list(page)
        suggested = [
            each
            for company, theirs in groupby(payments, lambda payment: payment.company)
            for each in suggestions_for(company, list(theirs))
        ]
        customers = Customer.objects.in_bulk([s.customer_id for each in suggested for s in each])
        balances = balances_on(timezone.localdate(), list(customers))
        rows = [
            {
                "payment": payment,
                "amount": NumberField().prepare_value(payment.amount),
                "seen": fingerprint(payment.part),
                "suggestions": [
                    (customers[pk], balances[pk], [CLUES[clue] for clue in clues])
                    for pk, clues in suggestions
                ],
            }
            for payment, suggestions in zip(payments, suggested, strict=True)
        ]
        place = self.request.GET.get("at", "")
        focus = min(int(place) if place.isdecimal() else 0, len(rows) - 1)
        several = len({payment.company_id for payment in payments}) > 1
        return super().get_context_data(page=page, rows=rows, focus=focus, several=several)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            _tell(request, self._settle(request.POST))
        except Refused as refusal:
            messages.error(request, str(refusal))
        return redirect(self.url(page=request.GET.get("page", 1), at=request.POST.get("at", 0)))

    def _payments(self) -> QuerySet[Payment]:
        return Payment.objects.editable_by(self.request.user)

    def _settle(self, data: Any) -> Payment:
        key = data.get("payment", "")
        payment = self._payments().filter(pk=key).first() if key.isdecimal() else None
        if payment is None or data.get("seen") != fingerprint(payment.part):
            raise Refused(STALE)
        form = ShareForm(data)
        if not form.is_valid():
            raise Refused(" ".join(str(e) for errors in form.errors.values() for e in errors))
        named = data.get("suggested") or form.cleaned_data["target"]
        target = None if "aside" in data else target_named(payment.company, named)
        return settle(payment=payment, target=target, amount=form.cleaned_data["amount"])


@register_page
class SplitPayment(FormPage):
    route = "payments/<int:pk>/split/"
    name = "split_payment"
    title = _("Split the payment")
    permission = "billing.change_payment"
    model = Payment
    edits = True
    button = Button("call_split", 10)
    form_class = ShareForm
    intro = _("This much goes to the customer or document that you name. The rest stays as it is.")

    def overwrites(self) -> object:
        return self.object.part

    def get_initial(self) -> dict[str, Any]:
        return {"amount": amount_of(self.object.amount)}

    def perform(self, form: ShareForm) -> HttpResponse:
        target = target_named(self.object.company, form.cleaned_data["target"])
        amount = form.cleaned_data["amount"]
        _tell(self.request, settle(payment=self.object, target=target, amount=amount))
        return redirect(admin_url(Payment, "changelist"))


def _tell(request: HttpRequest, payment: Payment) -> None:
    whose = payment.customer or _("not a customer's payment")
    messages.success(request, f"{payment.amount} → {whose}")
