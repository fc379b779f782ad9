"""The sales and VAT register, the sales report and overdue amounts: on screen and as workbooks."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, ClassVar

from django.core import paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.receivables.admin.forms import CompanyForm
from billing.receivables.models import Payment
from billing.receivables.queries.debts import arrears_of, total_arrears
from billing.reports.admin.forms import DayForm, ScopeForm
from billing.reports.jobs import OverdueWorkbook, RegisterWorkbook, SalesWorkbook
from billing.reports.printouts import band_names, sales_tables, vat_summary
from billing.reports.queries import (
    BY_ISSUE,
    Scope,
    register_order,
    register_rows,
    register_totals,
    sold_in,
)
from billing.statements.queries.latest import default_scope
from billing.supply.models.customers import Customer
from common import formatting
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.jobs.kinds import JobKind
from common.jobs.views import start_and_show
from common.periods import Period
from common.sheets.writer import Sheet
from decisions.models.companies import Company

ROWS_A_PAGE = 50


class ReportPage(Page):
    """The choices are in the address. Posting to that address asks for the workbook."""

    permission = "billing.view_statement"
    form_class: ClassVar[type[CompanyForm]]

    def report(self, company: Company, **choices: Any) -> dict[str, Any]:
        raise NotImplementedError

    def workbook(self, company: Company, **choices: Any) -> JobKind:
        raise NotImplementedError

    def get_form(self) -> CompanyForm:
        """Unless told otherwise, a report shows the month of the user's latest document."""
        user, today = self.request.user, timezone.localdate()
        company, day = default_scope(user, today)
        month = Period.month_of(day)
        defaults = {"company": company, "first": month.first, "last": month.last, "day": today}
        return self.form_class(defaults | {"basis": BY_ISSUE} | self.request.GET.dict(), user=user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = self.get_form()
        report = self.report(**form.cleaned_data) if form.is_valid() else {}
        return super().get_context_data(form=form, **report)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        if not form.is_valid():
            return self.get(request)
        return start_and_show(request, self.workbook(**form.cleaned_data))

    def page_of(self, rows: QuerySet | Sequence[object]) -> paginator.Page:
        return paginator.Paginator(rows, ROWS_A_PAGE).get_page(self.request.GET.get("page"))


@register_page
class OverduePage(ReportPage):
    route = "reports/overdue/"
    name = "overdue"
    title = _("Overdue amounts")
    permission = "billing.view_payment"
    menu = MenuEntry(Section.ACCOUNTS, "hourglass_bottom", 20)
    form_class = DayForm
    template_name = "billing/reports/overdue.html"

    def report(self, company: Company, **choices: Any) -> dict[str, Any]:
        arrears = arrears_of(company.pk, choices["day"])
        page = self.page_of(arrears)
        customers = Customer.objects.in_bulk([row.customer_id for row in page])
        return {
            "page": page,
            "rows": [(customers[row.customer_id], row) for row in page],
            "bands": band_names(),
            "total": total_arrears(arrears),
            "unmatched": company.payments.filter(Payment.UNMATCHED).count(),
        }

    def workbook(self, company: Company, **choices: Any) -> JobKind:
        return OverdueWorkbook(company.pk, **choices)


@register_page
class RegisterPage(ReportPage):
    route = "reports/vat/"
    name = "vat_register"
    title = _("Sales and VAT register")
    menu = MenuEntry(Section.ACCOUNTS, "menu_book", 30)
    form_class = ScopeForm
    template_name = "billing/reports/register.html"

    def report(self, company: Company, **choices: Any) -> dict[str, Any]:
        scope = Scope(company.pk, **choices)
        page = self.page_of(register_order(scope).values_list("pk", flat=True))
        return {
            "page": page,
            "rows": list(register_rows(register_order(scope).filter(pk__in=list(page)))),
            "summary": _on_screen(vat_summary(register_totals(scope))),
        }

    def workbook(self, company: Company, **choices: Any) -> JobKind:
        return RegisterWorkbook(company.pk, **choices)


@register_page
class SalesPage(ReportPage):
    route = "reports/sales/"
    name = "sales_report"
    title = _("Sales report")
    menu = MenuEntry(Section.ACCOUNTS, "bar_chart", 40)
    form_class = ScopeForm
    template_name = "billing/reports/sales.html"

    def report(self, company: Company, **choices: Any) -> dict[str, Any]:
        sold = sold_in(Scope(company.pk, **choices))
        return {"tables": [_on_screen(table) for table in sales_tables(sold)] if sold else []}

    def workbook(self, company: Company, **choices: Any) -> JobKind:
        return SalesWorkbook(company.pk, **choices)


def _on_screen(sheet: Sheet) -> dict[str, Any]:
    """Pairs each cell with whether its column holds numbers. The last row is the total."""
    rows = list(sheet.rows)
    numeric = [isinstance(cell, Decimal) for cell in rows[0]]
    header, *body, total = [
        [
            (formatting.number(cell) if isinstance(cell, Decimal) else cell or "", is_number)
            for cell, is_number in zip(row, numeric, strict=True)
        ]
        for row in (sheet.header, *rows)
    ]
    return {"name": sheet.name, "header": header, "rows": body, "total": total}
