"""Where an administrator requires two-step login and lets people back in."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from config.security import second_factor, throttling


@register_page
class LoginSecurity(Page):
    route = "login-security/"
    name = "login_security"
    title = _("Login security")
    menu = MenuEntry(Section.SETTINGS, "shield_lock", 90)
    template_name = "security/overview.html"

    @classmethod
    def permits(cls, user: Any) -> bool:
        return user.is_superuser

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            required=second_factor.is_required(),
            people=User.objects.filter(is_active=True).order_by("username"),
            enrolled=set(
                second_factor.confirmed_devices().values_list("user__username", flat=True)
            ),
            locked=throttling.locked_usernames(),
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        if username := request.POST.get("unlock"):
            throttling.unlock(username=username)
        elif username := request.POST.get("forget"):
            second_factor.forget_device(user=get_object_or_404(User, username=username))
        elif required := request.POST.get("required"):
            second_factor.set_required(required=required == "yes")
        messages.success(request, _("The change applies from the next login."))
        return redirect(self.url())
