"""Payments: the list and form, a bank's file, and what is left for the clerk to match."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise
from stdnum import iban
from unfold.widgets import UnfoldBooleanSwitchWidget

from billing.receivables.admin.forms import CompanyForm
from billing.receivables.models import OpeningBalance, Payment
from billing.receivables.operations import BankImport, import_bank_file, match_again
from billing.receivables.resources.bank_files import read_mt940
from billing.receivables.rules.matching import account_digits
from billing.supply.admin.customers import customer_url
from common.admin.actions import bulk_action
from common.admin.display import badge, link
from common.admin.links import admin_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, register_page
from common.errors import Refused
from decisions.admin.base import TrackedAdmin

MAX_FILE_MEGABYTES = 10
LOOKALIKES_NAMED = 10
#: Each of these fields gives a payment its customer.
WHOSE = ("customer", "statement", "opening_balance")


class StateFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "state"
    states = {
        "unmatched": (pgettext_lazy("payment", "to match"), Payment.UNMATCHED),
        "matched": (pgettext_lazy("payment", "with a customer"), Q(customer__isnull=False)),
        "aside": (_("not a customer's payment"), Q(set_aside=True)),
    }

    def lookups(
        self, request: HttpRequest, model_admin: admin.ModelAdmin
    ) -> list[tuple[str, StrOrPromise]]:
        return [(key, label) for key, (label, _rows) in self.states.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        state = self.states.get(self.value() or "")
        return queryset.filter(state[1]) if state else queryset


class PaymentForm(forms.ModelForm):
    remember_account = forms.BooleanField(
        label=_("Remember the account"),
        help_text=_("The payer's account becomes this customer's, for matching later transfers."),
        required=False,
        widget=UnfoldBooleanSwitchWidget,
    )

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        data["payer_account"] = account_digits(data.get("payer_account", ""))
        has_customer = any(data.get(name) for name in WHOSE)
        if data.get("remember_account") and not (
            has_customer and iban.is_valid(f"PL{data['payer_account']}")
        ):
            self.add_error("remember_account", _("This needs a customer and a Polish account."))
        if set(WHOSE) & set(self.changed_data):
            self.instance.matched_by = Payment.Match.CLERK
        return super().clean()


@admin.register(Payment)
class PaymentAdmin(TrackedAdmin):
    menu = MenuEntry(Section.ACCOUNTS, "payments", 10)
    form = PaymentForm
    list_display = ["paid_on", "amount", "whose", "document", "transfer", "company"]
    list_filter = [StateFilter, "company", "paid_on", "matched_by"]
    list_select_related = ["company", *WHOSE]
    list_before_template = "billing/receivables/parts/above_payments.html"
    search_fields = [
        *("title", "payer", "=payer_account", "=reference"),
        *("customer__code", "customer__name", "=statement__number", "=opening_balance__number"),
    ]
    autocomplete_fields = WHOSE
    fixed_fields = ("company", "reference")
    fieldsets = [
        (None, {"fields": ["company", "paid_on", "amount", "customer", "statement"]}),
        (
            _("Transfer"),
            {
                "fields": [
                    *("title", "payer", "payer_account", "remember_account"),
                    *("reference", "set_aside"),
                ]
            },
        ),
    ]

    def get_fieldsets(self, request: HttpRequest, obj: Payment | None = None) -> Any:
        (_title, main), *others = super().get_fieldsets(request, obj)
        if OpeningBalance.objects.visible_to(request.user).exists():
            main = {"fields": [*main["fields"], "opening_balance"]}
        return [(None, main), *others]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"paid_on": timezone.localdate()} | super().get_changeform_initial_data(request)

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        waiting = self.get_queryset(request).filter(Payment.UNMATCHED).count()
        return super().changelist_view(request, {"unmatched": waiting} | (extra_context or {}))

    def response_post_save_add(self, request: HttpRequest, obj: Payment) -> HttpResponseRedirect:
        if "customer" in request.GET and obj.customer:
            return HttpResponseRedirect(customer_url(obj.customer))
        return super().response_post_save_add(request, obj)

    def save_model(self, request: HttpRequest, obj: Payment, form: ModelForm, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if form.cleaned_data["remember_account"] and obj.customer:
            if not request.user.has_perm("billing.change_customer"):
                messages.warning(request, _("You may not change the customer's account."))
                return
            obj.customer.bank_account = obj.payer_account
            obj.customer.save(update_fields=["bank_account"])

    @admin.display(description=_("customer"), ordering="customer__code")
    def whose(self, payment: Payment) -> str:
        if payment.customer:
            return link(customer_url(payment.customer), payment.customer)
        if payment.set_aside:
            return badge(_("not a customer's payment"))
        return badge(pgettext_lazy("payment", "to match"), "warning")

    @admin.display(description=_("document"), ordering="statement__number")
    def document(self, payment: Payment) -> str | None:
        document = payment.statement or payment.opening_balance
        return document.number if document else None

    @admin.display(description=_("transfer title"))
    def transfer(self, payment: Payment) -> str:
        payer = "" if payment.customer else payment.payer
        return Truncator(" · ".join(filter(None, [payment.title, payer]))).chars(80)


@bulk_action(Payment, label=_("Try matching again"), permission="billing.change_payment")
def match_selected(request: HttpRequest, payments: QuerySet[Payment]) -> None:
    chosen = Payment.objects.editable_by(request.user).filter(pk__in=payments.values("pk"))
    count = match_again(payments=chosen, user=request.user)
    messages.info(request, _("Newly matched: %(count)d.") % {"count": count})


class BankFileForm(CompanyForm):
    file = forms.FileField(label=_("MT940 file"))
    other_account = forms.BooleanField(
        label=_("It is another account of this company"),
        help_text=_("Tick it if the account is not the one printed on documents."),
        required=False,
    )


@register_page
class ImportBankFile(FormPage):
    route = "payments/bank-statement/"
    name = "import_bank_file"
    title = _("Import a bank statement")
    permission = "billing.add_payment"
    list_model = Payment
    button = Button("account_balance", 10, primary=True)
    form_class = BankFileForm
    intro = _(
        "Incoming transfers are matched by the document number in their title, or else by the "
        "customer's account. A transfer that was imported before is never taken again."
    )
    submit_label = pgettext_lazy("bank statement", "Import")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.request.user}

    def perform(self, form: BankFileForm) -> HttpResponse | None:
        data = form.cleaned_data
        if data["file"].size > MAX_FILE_MEGABYTES * 2**20:
            raise Refused(
                _("The file is over %(size)d MB. Export a shorter period.")
                % {"size": MAX_FILE_MEGABYTES}
            )
        file = read_mt940(data["file"].read())
        result = import_bank_file(
            company=data["company"],
            file=file,
            other_account=data["other_account"],
            user=self.request.user,
        )
        messages.success(
            self.request,
            _(
                "Matched: %(matched)d. Left to match: %(unmatched)d. Imported before: %(known)d. "
                "Outgoing and other entries skipped: %(skipped)d."
            )
            % (vars(result) | {"skipped": file.skipped}),
        )
        for warning in _warnings(result, file.unbalanced):
            messages.warning(self.request, warning)
        to_match = admin_url(Payment, "changelist", state="unmatched")
        return redirect(to_match) if result.unmatched else None


def _warnings(result: BankImport, unbalanced: list[str]) -> list[str]:
    warnings = []
    if unbalanced:
        warnings.append(
            _("The entries do not add up to the closing balance of statement %(numbers)s.")
            % {"numbers": ", ".join(unbalanced)}
        )
    if result.lookalikes:
        named = (f"{each.customer}: {each}" for each in result.lookalikes[:LOOKALIKES_NAMED])
        warnings.append(
            _(
                "Transfers that look like payments entered earlier: %(count)d (%(payments)s). "
                "If they are the same, delete the entered ones."
            )
            % {"count": len(result.lookalikes), "payments": "; ".join(named)}
        )
    return warnings
