from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.forms import ValidationError
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from billing.models.connections import ConnectionQuote, ConnectionShare
from common.admin.links import change_url
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import OwnedInline, SiblingsFormSet, TrackedAdmin


class SharesFormSet(SiblingsFormSet):
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        kept = [
            form for form in self.forms if form.cleaned_data and not self._should_delete_form(form)
        ]
        if len(kept) > 1 and not all(form.cleaned_data.get("capacity_mw") for form in kept):
            raise ValidationError(_("To split the fee, give each customer's ordered capacity."))


class ShareInline(OwnedInline):
    model = ConnectionShare
    formset = SharesFormSet
    fields = ["customer", "capacity_mw"]
    autocomplete_fields = ["customer"]

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 1


@admin.register(ConnectionQuote)
class ConnectionQuoteAdmin(TrackedAdmin):
    menu = MenuEntry(Section.TARIFFS, "plumbing", 55)
    list_display = ["applicant", "company", "contract_on", "dn", "length_m", "net"]
    list_select_related = ["company"]
    list_filter = ["company"]
    search_fields = ["applicant", "address", "shares__customer__code", "shares__customer__name"]
    autocomplete_fields = ["company"]
    inlines = [ShareInline]
    change_form_outer_before_template = "tariffs/parts/connection_quote.html"
    fieldsets = [
        (None, {"fields": ["company", "applicant", "address", "contract_on", "dn", "length_m"]}),
        (
            _("Special terms"),
            {"fields": ["casing", "agreed_rate", "individual_price", "series"]},
        ),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("shares__customer")

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        """Stay on the quote: its price is what the user came for."""
        return HttpResponseRedirect(change_url(obj))

    response_post_save_change = response_post_save_add
