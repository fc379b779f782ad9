"""A customer's statement of account, on screen and on paper."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.receivables.admin.forms import PeriodForm
from billing.receivables.printouts import account_pdf
from billing.receivables.queries.ledger import ledger_of
from billing.statements.models.statements import Statement
from billing.supply.admin.customers import customer_url
from billing.supply.models.customers import Customer
from common.admin.pages import Button, Page, register_page
from common.pdf import pdf_response
from common.periods import Period


class _AccountPage(Page):
    title = _("Statement of account")
    permission = "billing.view_payment"
    model = Customer

    def back_url(self) -> str:
        return customer_url(self.object)

    def get_form(self) -> PeriodForm:
        """By default, from the start of the year of the customer's latest document."""
        today = timezone.localdate()
        issued = self.object.statements.filter(status=Statement.Status.ISSUED)
        latest = issued.order_by("-issued_on").values_list("issued_on", flat=True).first() or today
        return PeriodForm(
            {"first": date(latest.year, 1, 1), "last": today} | self.request.GET.dict()
        )


@register_page
class AccountPage(_AccountPage):
    route = "customers/<int:pk>/account/"
    name = "customer_account"
    button = Button("account_balance_wallet", 10)
    template_name = "billing/receivables/account.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = self.get_form()
        ledger = ledger_of(self.object, Period(**form.cleaned_data)) if form.is_valid() else None
        return super().get_context_data(form=form, ledger=ledger)


@register_page
class PrintAccount(_AccountPage):
    route = "customers/<int:pk>/account/print/"
    name = "print_customer_account"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        if not form.is_valid():
            return redirect(AccountPage.url(self.object, **request.GET.dict()))
        period = Period(**form.cleaned_data)
        pdf = account_pdf(self.object, ledger_of(self.object, period))
        return pdf_response(pdf, f"{self.title} {self.object.code} {period.last}")
