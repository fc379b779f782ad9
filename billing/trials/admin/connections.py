from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.forms import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from billing.trials.models import ConnectionQuote, ConnectionShare
from billing.trials.operations import bill_connection, is_billed
from billing.trials.printouts.connection_quote import quote_pdf
from common.admin.links import change_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm, MonthField
from common.pdf import pdf_response
from common.users import SiteUser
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

    def get_extra(
        self, request: HttpRequest, obj: ConnectionQuote | None = None, **kwargs: Any
    ) -> int:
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
    change_form_outer_before_template = "billing/trials/parts/connection_quote.html"
    fieldsets = [
        (None, {"fields": ["company", "applicant", "address", "contract_on", "dn", "length_m"]}),
        (
            _("Special terms"),
            {"fields": ["casing", "agreed_rate", "individual_price", "series"]},
        ),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("shares__customer")

    def has_change_permission(
        self, request: HttpRequest, obj: ConnectionQuote | None = None
    ) -> bool:
        return super().has_change_permission(request, obj) and not (obj and is_billed(obj))

    def response_post_save_add(
        self, request: HttpRequest, obj: ConnectionQuote
    ) -> HttpResponseRedirect:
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
    def offered_for(cls, user: SiteUser, row: ConnectionQuote) -> bool:
        return not is_billed(row)

    def perform(self, form: BillingMonthForm) -> None:
        charges = bill_connection(quote=self.object, month=form.cleaned_data["month"])
        messages.success(
            self.request,
            _("The fee will be on the statements for %(month)s.")
            % {"month": f"{charges[0].billed_in:%Y-%m}"},
        )


@register_page
class QuotePrintout(Page):
    route = "connections/<int:pk>/print/"
    name = "print_connection_quote"
    title = _("Print")
    permission = "billing.view_connectionquote"
    model = ConnectionQuote
    button = Button("print", 10)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return pdf_response(quote_pdf(self.object), f"wycena-{self.object.pk}")
