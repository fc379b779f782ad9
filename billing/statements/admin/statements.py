from collections import defaultdict
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.dateformat import format as format_date
from django.utils.translation import gettext_lazy as _

from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run, Statement
from billing.supply.admin.remedies import reasons
from common.admin.display import Tone, badge
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import ComputedAdmin

STATUS_TONES: dict[str, Tone] = {"draft": "info", "held": "bad", "issued": "good"}


class MonthFilter(admin.SimpleListFilter):
    title = _("month")
    parameter_name = "month"

    def lookups(self, request: HttpRequest, model_admin: admin.ModelAdmin) -> list[tuple[str, str]]:
        months = (
            Run.objects.visible_to(request.user).order_by("-month").values_list("month", flat=True)
        )
        return [(f"{month:%Y-%m}", format_date(month, "F Y")) for month in months.distinct()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if not (chosen := self.value()):
            return queryset
        try:
            return queryset.filter(month=datetime.strptime(chosen, "%Y-%m").date())
        except ValueError as error:
            raise IncorrectLookupParameters from error


@admin.register(Statement)
class StatementAdmin(ComputedAdmin):
    menu = MenuEntry(Section.BILLING, "receipt_long", 20)
    list_display = [
        "document",
        "whose",
        "month_code",
        "state",
        "issued_on",
        "net",
        "gross",
        "company",
    ]
    list_display_links = ["document", "whose"]
    list_filter = ["company", MonthFilter, "status", "kind", "flagged"]
    list_select_related = ["customer", "company"]
    search_fields = ["number", "customer__code", "customer__name"]
    detail_template = "billing/statements/statement.html"

    @admin.display(description=_("number"), ordering="number")
    def document(self, statement: Statement) -> str:
        return statement.number or (statement.get_kind_display() if statement.revision else "—")

    @admin.display(description=_("customer"), ordering="customer")
    def whose(self, statement: Statement) -> str:
        return statement.whose

    @admin.display(description=_("month"), ordering="month")
    def month_code(self, statement: Statement) -> str:
        return f"{statement.month:%Y-%m}"

    @admin.display(description=_("status"), ordering="status")
    def state(self, statement: Statement) -> str:
        return badge(statement.get_status_display(), STATUS_TONES[statement.status])

    def detail_context(self, request: HttpRequest, statement: Statement) -> dict[str, Any]:
        root_id = statement.corrects_id or statement.pk
        chain = Statement.objects.filter(Q(pk=root_id) | Q(corrects=root_id)).order_by("revision")
        return {
            "state": self.state(statement),
            "reasons": reasons(statement.problems, statement.company_id),
            "reversals": statement.lines.filter(reversal=True),
            "sections": _sections(statement),
            "chain": chain.defer("content", "annex"),
            "mark": CorrectionMark.objects.filter(statement=root_id, checked=True).first(),
            "run": Run.objects.filter(company=statement.company_id, month=statement.month).first(),
        }


def _sections(statement: Statement) -> list[dict[str, Any]]:
    """Each slice with its lines, then the lines that belong to no slice."""
    lines = defaultdict(list)
    for line in statement.lines.filter(reversal=False):
        lines[line.point, line.first_day.isoformat(), line.last_day.isoformat()].append(line)
    sections = [
        {"slice": part, "lines": lines.pop((part["point"], part["first"], part["last"]), [])}
        for part in statement.content["slices"]
    ]
    others = [line for group in lines.values() for line in group]
    return sections + ([{"lines": others}] if others else [])
