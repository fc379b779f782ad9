"""The old system's amounts for a month, beside ours."""

from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db.models import Count, Max
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.moving_in.admin.base import CompanyPage
from billing.moving_in.models import OldAmount
from billing.moving_in.operations import import_choices, replace_old_amounts
from billing.moving_in.queries.parallel import compared_months, comparisons, drafts_of
from billing.moving_in.resources.old_amounts import OldAmounts
from billing.moving_in.rules import Comparison
from billing.rules.shapes import Shape
from billing.rules.statement import Bill
from billing.statements.models.statements import Statement, StatementLine
from billing.supply.admin.remedies import reasons
from common.admin.pages import FormPage, register_page
from common.amounts import ZERO
from common.forms import AdminForm, MonthField
from common.jobs.views import start_and_show
from common.periods import add_months
from common.sheets.grid import check_size
from decisions.operations.imports import receive
from decisions.sheet_jobs import ImportFile

ROWS_A_PAGE = 50
WARNINGS_SHOWN = 5


class SheetForm(AdminForm):
    month = MonthField(label=_("Month"))
    file = forms.FileField(label=_("File"), max_length=250)


@register_page
class ParallelRun(CompanyPage, FormPage):
    route = "moving-in/parallel-run/"
    name = "parallel_run"
    title = _("Parallel run")
    permission = "billing.view_oldamount"
    template_name = "billing/moving_in/parallel.html"
    form_class = SheetForm

    @cached_property
    def months(self) -> list[date]:
        return compared_months(self.company)

    @cached_property
    def month(self) -> date | None:
        with suppress(ValidationError):
            if (asked := MonthField().clean(self.request.GET.get("month"))) in self.months:
                return asked
        return next(iter(self.months), None)

    @property
    def may_upload(self) -> bool:
        return OldAmounts.permits(self.request.user, "add")

    def get_initial(self) -> dict[str, Any]:
        following = self.company.billing_from or timezone.localdate().replace(day=1)
        return {"month": self.month or add_months(following, -1)}

    def overwrites(self) -> object:
        return OldAmount.objects.filter(company=self.company).aggregate(Count("pk"), Max("pk"))

    def perform(self, form: SheetForm) -> HttpResponse:
        if not self.may_upload:
            raise PermissionDenied
        company, user = self.company, self.request.user
        month, upload = form.cleaned_data["month"], form.cleaned_data["file"]
        check_size(upload.size)
        report = replace_old_amounts(
            company=company, month=month, name=upload.name, data=upload.read(), user=user
        )
        if report is None:
            entry = receive(upload=upload, user=user, choices=import_choices(company, month))
            return start_and_show(self.request, ImportFile(entry.pk))
        for warning in report.warnings[:WARNINGS_SHOWN]:
            messages.warning(self.request, warning)
        return redirect(self.url(company=company.pk, month=f"{month:%Y-%m}"))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        results = self._results(self.month) if self.month else {}
        return super().get_context_data(month=self.month, months=self.months, **results, **kwargs)

    def _results(self, month: date) -> dict[str, Any]:
        found = comparisons(self.company, month)
        page = Paginator(found, ROWS_A_PAGE).get_page(self.request.GET.get("page"))
        ids = [row.customer_id for row in page]
        customers, drafts = self.company.customers.in_bulk(ids), drafts_of(self.company, month, ids)
        return {
            "page": page,
            "rows": [
                (row, customers[pk], [self._draft(*each) for each in drafts[pk].items()])
                for pk, row in zip(ids, page, strict=True)
            ],
            "totals": _totals(found),
        }

    def _draft(self, shape: Shape, bill: Bill) -> dict[str, Any]:
        return {
            "scope": Statement(**shape._asdict()).scope,
            "reasons": reasons([each.to_json() for each in bill.problems], self.company.pk),
            "slices": bill.content["slices"],
            "lines": [StatementLine(**line._asdict()) for line in bill.lines],
        }


def _totals(found: list[Comparison]) -> dict[str, Any]:
    agreeing, held = sum(row.agrees for row in found), sum(row.ours is None for row in found)
    return {
        "agreeing": agreeing,
        "differing": len(found) - agreeing - held,
        "held": held,
        "is_gross": any(row.is_gross for row in found),
        "old": sum((row.old or ZERO for row in found), ZERO),
        "ours": sum((row.ours or ZERO for row in found), ZERO),
    }
