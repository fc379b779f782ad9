"""A company's connection to KSeF."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from unfold.widgets import UnfoldAdminPasswordWidget

from billing.ksef.models.access import Environment, KsefAccess
from billing.ksef.operations import setup
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm, DayField
from decisions.models.companies import Company

LARGEST_FILE = 100_000


class ConnectionForm(AdminForm):
    environment = forms.ChoiceField(
        label=_("Environment"),
        choices=Environment.choices,
        help_text=_("Only production has legal effect. The others are for made-up data."),
    )
    certificate = forms.FileField(
        label=_("Certificate"),
        required=False,
        help_text=_("A KSeF certificate for authentication, with the right to issue invoices."),
    )
    key = forms.FileField(
        label=_("Its private key"),
        required=False,
        help_text=_("It is stored encrypted, and never shown again."),
    )
    password = forms.CharField(
        label=_("Password of the key"),
        required=False,
        strip=False,
        widget=UnfoldAdminPasswordWidget({"autocomplete": "new-password"}),
    )
    since = DayField(
        label=_("Send documents issued from"),
        required=False,
        help_text=_("Only if earlier ones went to KSeF some other way, or did not have to."),
    )
    with_consumers = forms.BooleanField(label=_("Lodge consumers' invoices too"), required=False)

    def clean(self) -> None:
        given = [self.cleaned_data.get(name) for name in ("certificate", "key")]
        if any(given) and not all(given):
            raise forms.ValidationError(_("Choose both the certificate and its key."))


class ConnectionStep(Page):
    permission = "billing.change_ksefaccess"
    model, edits = Company, True

    def say_remarks(self, dropped: int) -> None:
        for remark in setup.remarks_on(self.object, dropped, timezone.localdate()):
            messages.warning(self.request, remark)


@register_page
@method_decorator(sensitive_post_parameters("password"), name="dispatch")
class ConnectionPage(ConnectionStep, FormPage):
    route, name = "companies/<int:pk>/ksef/", "ksef_setup"
    title = _("Connection to KSeF")
    button = Button("cloud_sync", 60)
    intro = _("Once a company is connected, each month gets a button that lodges its invoices.")
    form_class = ConnectionForm
    template_name = "billing/ksef/connection.html"

    @cached_property
    def access(self) -> KsefAccess | None:
        return KsefAccess.objects.filter(company=self.object).first()

    def get_initial(self) -> dict[str, Any]:
        names = ("environment", "since", "with_consumers")
        return {name: getattr(self.access, name) for name in names} if self.access else {}

    def overwrites(self) -> object:
        return self.get_initial(), self.access and self.access.certificate

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        ends_soon = self.access and self.access.ends_soon(timezone.localdate())
        return super().get_context_data(access=self.access, ends_soon=ends_soon, **kwargs)

    @sensitive_variables()
    def perform(self, form: ConnectionForm) -> HttpResponse:
        from billing.ksef.operations.keys import read_credentials

        values = form.cleaned_data
        *files, password = (values.pop(name) for name in ("certificate", "key", "password"))
        if all(files):
            certificate, key = (file.read(LARGEST_FILE) for file in files)
            values["credentials"] = read_credentials(certificate, key, password)
        dropped = setup.set_up(company=self.object, **values)
        messages.success(self.request, _("The connection to KSeF is saved."))
        self.say_remarks(dropped)
        return redirect(self.url(self.object))


@register_page
class TryLoginPage(ConnectionStep):
    route, name = "companies/<int:pk>/ksef/login/", "ksef_try_login"
    title = _("Try the login")

    def back_url(self) -> str:
        return ConnectionPage.url(self.object)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(self.back_url())

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        setup.try_login(company=self.object)
        messages.success(request, _("KSeF accepted the login."))
        return redirect(self.back_url())


@register_page
class DisconnectPage(ConnectionStep, FormPage):
    route, name = "companies/<int:pk>/ksef/disconnect/", "ksef_disconnect"
    title = submit_label = _("Disconnect from KSeF")
    intro = _("The key is deleted. Numbers and receipts from the production KSeF stay.")
    form_class = AdminForm

    def back_url(self) -> str:
        return ConnectionPage.url(self.object)

    def perform(self, form: AdminForm) -> None:
        self.say_remarks(setup.disconnect(company=self.object))
