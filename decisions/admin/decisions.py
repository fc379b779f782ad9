from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from decisions.access import REGULATE
from decisions.admin.deletion import DiscreetAdmin
from decisions.models.decisions import Decision


@admin.register(Decision)
class DecisionAdmin(DiscreetAdmin):
    menu = MenuEntry(Section.REGULATION, "gavel", 20, _("Cases and decisions"))
    list_display = ["number", "company", "opened_on", "outcome", "decided_on", "published_on"]
    list_filter = ["outcome", "company", "office"]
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

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        for name in set(obj.fields_closed_to(request.user) if obj else ()) & set(form.base_fields):
            form.base_fields[name].disabled = True
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj and obj.decided_by_id and not request.user.has_perm(REGULATE):
            return False
        return super().has_delete_permission(request, obj)
