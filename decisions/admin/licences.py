from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.admin.display import badge
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import OwnedInline, TrackedAdmin
from decisions.admin.confirming import ConfirmableAdmin, unconfirmed_facts
from decisions.labels import VALIDITIES
from decisions.models.licences import Licence, LicenceChange
from decisions.operations.news import mark_read
from decisions.roles import is_overseen


class ChangesInline(OwnedInline):
    """Changes are added by the buttons above the form, which also update the licence."""

    model = LicenceChange
    readonly_fields = ("decided_on", "kind", "number", "description", "previous_until")
    fields = readonly_fields

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not is_overseen(request.user)


@admin.register(Licence)
class LicenceAdmin(ConfirmableAdmin, TrackedAdmin):
    view_on_site = False
    change_form_outer_before_template = "cases/licence_top.html"
    menu = MenuEntry(Section.REGULATION, "license", 30)
    list_display = ["number", "company", "kind", "granted_on", "valid_until", "validity"]
    list_filter = ["kind", "company"]
    list_select_related = ["company"]
    search_fields = ["number", "company__code", "company__name"]
    fields = [
        "company",
        ("number", "kind"),
        ("granted_on", "valid_until"),
        ("extension_applied_on", "revoked_on"),
    ]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if (licence := context["original"]) and licence.pk:
            context["facts"] = unconfirmed_facts(licence)
            mark_read(subject=licence, user=request.user)
        return super().render_change_form(request, context, *args, **kwargs)

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        return [ChangesInline] if obj and obj.changes.exists() else []

    @admin.display(description=_("status"))
    def validity(self, licence: Licence) -> str:
        return badge(*VALIDITIES[licence.as_permit().validity(timezone.localdate())])
