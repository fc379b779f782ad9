from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone


class ThrottlingBackend(AxesStandaloneBackend):
    """Stops locked-out visitors. A script has no request, and so nobody to lock out."""

    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> None:
        if request is not None:
            super().authenticate(request, *args, **credentials)


def locked_usernames() -> set[str]:
    lockouts = AccessAttempt.objects.filter(
        failures_since_start__gte=settings.AXES_FAILURE_LIMIT,
        attempt_time__gt=timezone.now() - settings.AXES_COOLOFF_TIME,
    )
    return {lockout.username for lockout in lockouts if lockout.username}


def unlock(*, username: str) -> None:
    AccessAttempt.objects.filter(username=username).delete()
