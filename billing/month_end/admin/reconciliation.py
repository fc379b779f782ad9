"""The differences between what was measured and what was billed, each with its next step."""

from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.month_end.admin.runs import BillMonth
from billing.statements.admin.corrections import CorrectMarked
from billing.statements.jobs.checks import Reconcile, WriteBalances
from billing.statements.models.checks import Reconciliation
from billing.statements.models.statements import Run, Statement
from billing.statements.operations.look_back import look_back_on_all
from billing.statements.operations.reconciliation import reconcile_now
from billing.statements.queries.reconciliation import is_small, issued_months, unreconciled
from billing.statements.rules.balances import Difference
from billing.supply.admin.remedies import reasons
from common.admin.links import change_url, returning_to
from common.admin.pages import Button, Page, register_page
from common.errors import Refused
from common.jobs.views import start_and_show
from decisions.models.companies import Company


class _Step(NamedTuple):
    label: StrOrPromise
    url: str


@register_page
class ReconciliationPage(Page):
    route = "reconciliation/"
    name = "reconciliation"
    title = _("Reconciliation")
    permission = "billing.view_statement"
    list_model = Run
    button = Button("balance", 20)
    template_name = "billing/month_end/reconciliation.html"

    @cached_property
    def companies(self) -> list[Company]:
        issued = Statement.objects.filter(company=OuterRef("pk"), issued_on__isnull=False)
        return list(Company.objects.staffed_by(self.request.user).filter(Exists(issued)))

    @cached_property
    def company(self) -> Company:
        if not self.companies:
            raise Refused(_("There is nothing to reconcile until a month has been issued."))
        if (asked := self.request.GET.get("company")) is None:
            found = unreconciled([company.pk for company in self.companies])
            return found[0].company if found else self.companies[0]
        for company in self.companies:
            if str(company.pk) == asked:
                return company
        raise Http404

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        company = self.company
        if is_live := is_small(company):
            look_back_on_all(company=company)
            reconcile_now(company=company)
        kept = Reconciliation.objects.filter(company=company, checked_at__isnull=False).first()
        differences = [Difference.from_json(each) for each in kept.differences] if kept else []
        customers = company.customers.in_bulk([each.customer_id or 0 for each in differences])
        return super().get_context_data(
            company=company,
            companies=self.companies,
            months=issued_months(company),
            is_live=is_live,
            kept=kept,
            rows=[
                (each, customers.get(each.customer_id or 0), step)
                for each, step in zip(differences, self._steps(differences), strict=True)
            ],
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        if "workbook" in request.POST:
            return start_and_show(request, WriteBalances(self.company.pk))
        return start_and_show(request, Reconcile(self.company.pk, looks_back=True))

    def _steps(self, differences: list[Difference]) -> list[_Step | None]:
        unbilled = [each for each in differences if each.unbilled_month]
        statements = self.company.statements.filter(
            customer__in={each.customer_id for each in unbilled},
            month__in={each.unbilled_month for each in unbilled},
            revision=0,
            replacement=None,
        ).only("customer", "month", "status")
        # Of a customer's several statements, one that is not issued.
        found: dict[object, Statement] = {
            (row.customer_id, row.month): row
            for row in sorted(statements, key=lambda row: not row.is_issued)
        }
        runs = {run.month: run for run in self.company.runs.all()}
        return [
            self._step(each, found.get((each.customer_id, each.unbilled_month)), runs)
            for each in differences
        ]

    def _step(
        self, difference: Difference, statement: Statement | None, runs: dict[date, Run]
    ) -> _Step | None:
        user, company, month = self.request.user, self.company.pk, difference.unbilled_month
        if statement and statement.status == Statement.Status.HELD:
            return _Step(_("See why it is held"), change_url(statement))
        if statement and not statement.is_issued:
            return _Step(_("Issue the draft"), change_url(runs.get(statement.month, statement)))
        if month and not statement:
            url = BillMonth.url(company=company, month=f"{month:%Y-%m}")
            return _Step(_("Bill the month"), url) if BillMonth.permits(user) else None
        (reason,) = reasons([difference.cause.to_json()], company)
        if reason.url:
            return _Step(_("Put it right"), returning_to(reason.url, self.request.get_full_path()))
        url = CorrectMarked.url(company=company)
        return _Step(_("Issue the corrections"), url) if CorrectMarked.permits(user) else None
