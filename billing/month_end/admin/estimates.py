"""Estimating the readings that hold a month or one statement."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.month_end.jobs import ComputeAndLookBack
from billing.statements.models.statements import Run, Statement
from billing.statements.queries.held import lacking_readings
from billing.supply.operations.estimates import estimate_readings
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm
from common.jobs.views import start_and_show
from common.users import SiteUser

#: How many meters a message names.
NAMED = 20


class _Estimate(FormPage):
    title = _("Estimate missing readings")
    intro = _(
        "Each meter that lacks the month's closing reading gets one, marked as estimated. It "
        "continues the meter's recent use, adjusted for the weather if the outdoor temperatures "
        "are on record. The next real reading settles the difference."
    )
    submit_label = _("Estimate")
    permission = "billing.add_reading"
    edits = True
    button = Button("query_stats", 15)
    form_class = AdminForm

    @staticmethod
    def statements(row: Any) -> QuerySet[Statement]:
        raise NotImplementedError

    @classmethod
    def offered_for(cls, user: SiteUser, row: Any) -> bool:
        return any(lacking_readings(cls.statements(row), row.month))

    def perform(self, form: AdminForm) -> HttpResponse:
        company, month = self.object.company, self.object.month
        meters = set(lacking_readings(self.statements(self.object), month))
        count, left = estimate_readings(
            company=company, month=month, meter_ids=meters, user=self.request.user
        )
        if count:
            messages.success(self.request, _("Readings estimated: %(count)s.") % {"count": count})
        if left:
            named = ", ".join(left[:NAMED]) + ("…" if len(left) > NAMED else "")
            messages.warning(
                self.request,
                _("These meters have too few readings for an estimate: %(meters)s.")
                % {"meters": named},
            )
        return start_and_show(self.request, ComputeAndLookBack(company.pk, month))


@register_page
class EstimateMonth(_Estimate):
    route = "months/<int:pk>/estimate/"
    name = "estimate_month"
    model = Run

    @staticmethod
    def statements(row: Run) -> QuerySet[Statement]:
        return Statement.objects.filter(company=row.company_id)


@register_page
class EstimateStatement(_Estimate):
    route = "statements/<int:pk>/estimate/"
    name = "estimate_statement"
    model = Statement

    @staticmethod
    def statements(row: Statement) -> QuerySet[Statement]:
        return Statement.objects.filter(pk=row.pk)
