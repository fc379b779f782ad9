"""A contract may depart from the regulation's result. Staff then say why, on the statement."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


def reason_field() -> models.CharField:
    return models.CharField(
        _("reason"), max_length=200, blank=True, help_text=_("It is printed on the statement.")
    )


def needs_reason(*agreed: str, name: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=Q(*((f"{field}__isnull", True) for field in agreed)) | ~Q(reason=""),
        name=name,
        violation_error_message=_("Give the reason for departing from the formula."),
    )
