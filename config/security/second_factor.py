"""Two-step login: after the password, a session reaches nothing until it has given a code."""

from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.models.security import LoginPolicy
from config.security.headers import View

AWAITING_CODE = "awaiting_code"
OPEN_BEFORE_THE_CODE = ["login_code", "admin:logout", "set_language", "health"]


def is_required() -> bool:
    return LoginPolicy.objects.filter(second_factor_required=True).exists()


def set_required(*, required: bool) -> None:
    LoginPolicy.objects.update_or_create(id=1, defaults={"second_factor_required": required})


def confirmed_devices() -> QuerySet[TOTPDevice]:
    return TOTPDevice.objects.filter(confirmed=True)


def device_of(user: Any) -> TOTPDevice:
    """The user's authenticator, or an unconfirmed one to set up."""
    return TOTPDevice.objects.get_or_create(
        user=user, defaults={"name": "authenticator", "confirmed": False}
    )[0]


@transaction.atomic
def accept_code(*, device: TOTPDevice, code: str) -> bool:
    """A code works once, and each wrong one doubles the wait. The first confirms the device."""
    device = TOTPDevice.objects.select_for_update().get(pk=device.pk)
    if not device.verify_token(code):
        return False
    device.confirmed = True
    device.save(update_fields=["confirmed"])
    return True


def forget_device(*, user: Any) -> None:
    TOTPDevice.objects.filter(user=user).delete()


@receiver(user_logged_in)
def _hold_the_session(request: HttpRequest, user: User, **kwargs: Any) -> None:
    if is_required() or confirmed_devices().filter(user=user).exists():
        request.session[AWAITING_CODE] = True


def second_factor_middleware(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if (
            request.session.get(AWAITING_CODE)
            and request.user.is_authenticated
            and request.path not in map(reverse, OPEN_BEFORE_THE_CODE)
        ):
            return redirect_to_login(request.get_full_path(), "login_code")
        return get_response(request)

    return middleware
