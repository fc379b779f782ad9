"""Everything about one customer on a page, and their statement of account."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.account_printout import account_pdf
from billing.admin.report_forms import PeriodForm
from billing.models.customers import Customer, Terms
from billing.models.meters import Installation
from billing.models.payments import Payment
from billing.models.statements import Statement
from billing.queries.balances import balances_on
from billing.queries.debts import debts_of
from billing.queries.ledger import ledger_of, monthly_heat
from common.admin.links import admin_url
from common.admin.pages import Button, Page, register_page
from common.amounts import from_grosze
from common.pdf import pdf_response
from common.periods import Period

ROWS_A_PAGE = 15


@register_page
class CustomerPage(Page):
    route = "customers/<int:pk>/"
    name = "customer"
    title = _("Customer page")
    permission = ("billing.view_customer", "billing.change_customer")
    model = Customer
    button = Button("person", 5)
    template_name = "accounts/customer.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        customer, user, today = self.object, self.request.user, timezone.localdate()
        context = {"today": today, "terms": self._page(_terms_of(customer), "points")}
        if user.has_perm("billing.view_statement"):
            documents = customer.statements.defer("content", "annex").order_by(
                "-month", "-revision"
            )
            context["documents"] = self._page(documents.annotate(lodged=F("ksef")), "documents")
            context["bars"] = _bars(monthly_heat(customer))
        if AccountPage.permits(user):
            payments = customer.payments.annotate(document=F("statement__number"))
            context["payments"] = self._page(payments, "payments")
            context |= _standing(customer, today, context.get("documents", ()))
        add_payment = admin_url(Payment, "add", company=customer.company_id, customer=customer.pk)
        return super().get_context_data(add_payment=add_payment, **context)

    def _page(self, rows: QuerySet, parameter: str) -> Any:
        return Paginator(rows, ROWS_A_PAGE).get_page(self.request.GET.get(parameter))


def _terms_of(customer: Customer) -> QuerySet[Terms]:
    """Supplies that go on come first."""
    meters = Installation.objects.filter(removed_on__isnull=True).select_related("meter")
    return (
        customer.terms.select_related("point")
        .prefetch_related(Prefetch("point__installations", meters, to_attr="in_place"))
        .order_by(F("valid_until").desc(nulls_first=True), "point__code")
    )


def _standing(customer: Customer, today: date, documents: Any) -> dict[str, Any]:
    unpaid = debts_of(customer, today).unpaid
    left = {debt.document: from_grosze(debt.left) for debt in unpaid}
    for document in documents:
        document.left = left.get(document.pk)
    received = customer.payments.filter(amount__gt=0).values_list("paid_on", flat=True)
    return {
        "last_paid_on": received.first(),
        "balance": balances_on(today, [customer.pk])[customer.pk],
        "overdue": from_grosze(sum(debt.left for debt in unpaid if debt.due_on < today)),
    }


def _bars(heat: list[tuple[date, Decimal | None]]) -> list[tuple[date, Decimal | None, int]]:
    """Each month with its GJ and its bar's height in percent."""
    highest = max((gj for _month, gj in heat if gj), default=1)
    return [(month, gj, int(100 * (gj or 0) / highest)) for month, gj in heat]


class _AccountPage(Page):
    title = _("Statement of account")
    permission = "billing.view_payment"
    model = Customer

    def back_url(self) -> str:
        return CustomerPage.url(self.object)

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
    template_name = "accounts/account.html"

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
