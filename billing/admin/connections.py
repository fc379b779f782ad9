from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.forms import ValidationError
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from billing.models.connections import ConnectionQuote, ConnectionShare
from billing.operations.connections import bill_connection, is_billed
from common.admin.links import change_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm, MonthField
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

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and is_billed(obj))

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        """Stay on the quote: its price is what the user came for."""
        return HttpResponseRedirect(change_url(obj))

    response_post_save_change = response_post_save_add


class BillingMonthForm(AdminForm):
    month = MonthField(
        label=_("Month"),
        required=False,
        help_text=_("If empty, the first month that is not yet issued."),
    )


@register_page
class BillConnection(FormPage):
    route = "connection-quotes/<int:pk>/bill/"
    name = "bill_connection"
    title = _("Bill the connection")
    intro = _("Each paying customer gets its part on its statement. The quote is then closed.")
    permission = "billing.add_othercharge"
    model = ConnectionQuote
    edits = True
    button = Button("receipt_long", 20)
    form_class = BillingMonthForm

    @classmethod
    def offered_for(cls, user: Any, row: ConnectionQuote) -> bool:
        return not is_billed(row)

    def perform(self, form: BillingMonthForm) -> None:
        charges = bill_connection(quote=self.object, month=form.cleaned_data["month"])
        messages.success(
            self.request,
            _("The fee will be on the statements for %(month)s.")
            % {"month": f"{charges[0].billed_in:%Y-%m}"},
        )
