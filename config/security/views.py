"""The pages on which a user gives a code, and turns two-step login on or off."""

from base64 import b32encode
from textwrap import wrap
from typing import Any

import segno
from django import forms
from django.contrib import admin, messages
from django.contrib.auth.views import RedirectURLMixin
from django.http import HttpResponse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView
from django_otp.plugins.otp_totp.models import TOTPDevice
from unfold.widgets import UnfoldAdminTextInputWidget

from config.security import second_factor


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code"),
        widget=UnfoldAdminTextInputWidget(
            attrs={"autofocus": True, "autocomplete": "one-time-code", "inputmode": "numeric"}
        ),
    )

    def __init__(self, *, device: TOTPDevice, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.device = device

    def clean_code(self) -> str:
        code = "".join(self.cleaned_data["code"].split())
        if not self.device.verify_is_allowed()[0]:
            raise forms.ValidationError(_("Too many wrong codes. Wait a moment and try again."))
        if not second_factor.accept_code(device=self.device, code=code):
            raise forms.ValidationError(_("This code is wrong or has been used. Try the next one."))
        return code


class CodePage(RedirectURLMixin, FormView):
    """Asks for a code; a user with no authenticator yet sets one up first."""

    form_class = CodeForm
    next_page = "admin:index"

    @cached_property
    def device(self) -> TOTPDevice:
        return second_factor.device_of(self.request.user)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"device": self.device}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs) | admin.site.each_context(self.request)
        context.update(title=_("Two-step login"), required=second_factor.is_required())
        if not self.device.confirmed:
            context["qr"] = segno.make(self.device.config_url).svg_data_uri(scale=4, light="#fff")
            context["key"] = " ".join(wrap(b32encode(self.device.bin_key).decode(), 4))
        return context


class LoginCodePage(CodePage):
    template_name = "security/login_code.html"

    def form_valid(self, form: CodeForm) -> HttpResponse:
        self.request.session.pop(second_factor.AWAITING_CODE, None)
        self.request.session.cycle_key()
        return super().form_valid(form)


class OwnSecondFactorPage(CodePage):
    template_name = "security/own_second_factor.html"
    next_page = "own_second_factor"

    def form_valid(self, form: CodeForm) -> HttpResponse:
        if not self.device.confirmed:
            messages.success(self.request, _("Two-step login is on."))
        else:
            second_factor.forget_device(user=self.request.user)
            messages.success(self.request, _("Your authenticator was removed."))
        return super().form_valid(form)
