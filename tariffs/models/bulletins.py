from pathlib import PurePath
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from decisions.models.base import Owned
from decisions.models.companies import Company
from tariffs.models.versions import TariffVersion


def stored_name(bulletin: "Bulletin", filename: str) -> str:
    return f"bulletins/{uuid4().hex}{PurePath(filename).suffix}"


class Bulletin(Owned):
    """A published decision as uploaded. Its draft is read afresh from `text` at each visit."""

    company = models.ForeignKey(
        Company, models.CASCADE, related_name="bulletins", verbose_name=_("company")
    )
    filename = models.CharField(_("file"), max_length=255)
    file = models.FileField(_("file"), upload_to=stored_name)
    text = models.TextField()
    added_at = models.DateTimeField(auto_now_add=True)
    added_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    accepted_at = models.DateTimeField(null=True, blank=True)
    version = models.ForeignKey(
        TariffVersion, models.SET_NULL, null=True, blank=True, related_name="bulletins"
    )

    class Meta:
        verbose_name = _("uploaded decision")
        verbose_name_plural = _("uploaded decisions")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.filename
