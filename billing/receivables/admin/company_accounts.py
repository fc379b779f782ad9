"""A company's further accounts, and its customers' virtual ones."""

import re
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.utils.translation import gettext_lazy as _

from billing.receivables.admin.forms import CompanyForm
from billing.receivables.models import CompanyAccount
from billing.receivables.operations.settling import give_virtual_accounts
from common.admin.pages import Button, FormPage, register_page
from decisions.admin.base import TrackedAdmin


@admin.register(CompanyAccount)
class CompanyAccountAdmin(TrackedAdmin):
    list_display = ["number", "name", "company"]
    list_select_related = ["company"]
    fields = ["company", "number", "name"]


class PrefixForm(CompanyForm):
    digits = forms.CharField(
        label=_("The bank's prefix"),
        help_text=_("The digits that follow the two check digits: usually twelve."),
    )

    def clean_digits(self) -> str:
        prefix = "".join(self.cleaned_data["digits"].split())
        if not re.fullmatch("[0-9]{8,20}", prefix):
            raise forms.ValidationError(_("Give from 8 to 20 digits."))
        return prefix


@register_page
class GiveVirtualAccounts(FormPage):
    route = "payments/virtual-accounts/"
    name = "give_virtual_accounts"
    title = _("Give virtual accounts")
    permission = "billing.change_customer"
    list_model = CompanyAccount
    button = Button("pin", 10)
    form_class = PrefixForm
    intro = _(
        "Each customer who has no virtual account gets one, made of the bank's prefix and the "
        "customer's code. Documents issued from now on ask for payment to it."
    )

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.request.user}

    def perform(self, form: PrefixForm) -> None:
        data = form.cleaned_data
        given, unfit = give_virtual_accounts(company=data["company"], prefix=data["digits"])
        messages.success(self.request, _("Virtual accounts given: %(count)d.") % {"count": given})
        if unfit:
            message = _("Customers whose code is no number that fits: %(count)d. Enter theirs.")
            messages.warning(self.request, message % {"count": unfit})
