"""What the operations on cases and licences share."""

from datetime import date

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.errors import Refused


class ImpossibleStep(Refused):
    """The case or licence cannot take this step, or not on that day."""


def require_past(day: date | None) -> None:
    if day and day > timezone.localdate():
        raise ImpossibleStep(
            _("%(day)s is still to come. Record a step once it has happened.")
            % {"day": date_format(day)}
        )
