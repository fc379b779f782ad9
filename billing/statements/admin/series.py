from django.contrib import admin
from django.http import HttpRequest

from billing.statements.models.series import NumberStart
from decisions.admin.base import TrackedAdmin


@admin.register(NumberStart)
class NumberStartAdmin(TrackedAdmin):
    list_display = ["kind", "year", "month", "first_number", "company"]
    list_filter = ["company", "kind"]
    list_select_related = ["company"]
    search_fields = ["company__code"]
    fields = ["company", "kind", "year", "month", "first_number"]

    def has_change_permission(self, request: HttpRequest, obj: NumberStart | None = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and obj.is_used)

    def has_delete_permission(self, request: HttpRequest, obj: NumberStart | None = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.is_used)
