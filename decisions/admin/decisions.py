from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import F, QuerySet, TextField
from django.http import HttpRequest, HttpResponseRedirect
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextareaWidget

from common.admin.display import badge
from common.admin.menu import MenuEntry, Section
from decisions.admin.confirming import ConfirmableAdmin
from decisions.admin.deletion import DiscreetAdmin
from decisions.labels import OUTCOMES, case_labels
from decisions.models.decisions import Decision, submission_digest
from decisions.models.documents import Document
from decisions.operations.documents import discard_files


def case_badges(decision: Decision) -> str:
    shown = case_labels(decision.as_case(), timezone.localdate())
    return format_html_join(" ", "{}", [(badge(*label),) for label in shown])


class OutcomeFilter(admin.SimpleListFilter):
    """The stock filter has no choice for an empty outcome."""

    title = _("outcome")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(outcome or "pending", label) for outcome, (label, _tone) in OUTCOMES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        chosen = "" if self.value() == "pending" else self.value() or None
        return queryset.filter(outcome=chosen) if chosen in OUTCOMES else queryset


@admin.register(Decision)
class DecisionAdmin(ConfirmableAdmin, DiscreetAdmin):
    menu = MenuEntry(Section.REGULATION, "gavel", 20, _("Cases and decisions"))
    list_display = ["number", "company", "opened_on", "decided_on", "published_on", "state"]
    ordering = [F("opened_on").desc(nulls_last=True)]  # type: ignore[list-item]
    view_on_site = False
    formfield_overrides = {TextField: {"widget": UnfoldAdminTextareaWidget({"rows": 3})}}
    list_filter = [OutcomeFilter, "company", "office"]
    list_select_related = ["company"]
    search_fields = ["number", "company__code", "company__name", "office"]
    fieldsets = [
        (_("Application"), {"fields": [("company", "number"), ("opened_on", "office"), "series"]}),
        (
            _("Decision"),
            {
                "fields": [
                    ("outcome", "decided_on"),
                    ("valid_months", "valid_until"),
                    ("not_before", "prices_must_fall"),
                    "grounds",
                ]
            },
        ),
        (
            _("Delivery and publication"),
            {"fields": ["delivered_on", ("published_on", "published_in")]},
        ),
        (
            _("Appeal"),
            {"fields": [("waived_on", "appealed_on"), ("appeal_closed_on", "appeal_outcome")]},
        ),
    ]

    def also_seen(self, row: Decision) -> object:
        return submission_digest(row)

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        discard_files(Document.objects.filter(decision__in=queryset))
        super().delete_queryset(request, queryset)

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        class CaseList(super().get_changelist(request, **kwargs)):  # type: ignore[misc]
            def url_for_result(self, result: Decision) -> str:
                return result.get_absolute_url()

        return CaseList

    def response_post_save_add(self, request: HttpRequest, obj: Decision) -> HttpResponseRedirect:
        return HttpResponseRedirect(obj.get_absolute_url())

    response_post_save_change = response_post_save_add

    @admin.display(description=_("status"), ordering="outcome")
    def state(self, decision: Decision) -> str:
        return case_badges(decision)
