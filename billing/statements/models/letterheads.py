from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.errors import Refused
from decisions.models.base import Owned
from decisions.models.companies import Company

MAX_FOOTER_LENGTH = 300


class Letterhead(Owned):
    """A company's logo and footer. Issued documents name theirs, so a change is a new row."""

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="letterheads", verbose_name=_("company")
    )
    #: A PNG file, or empty.
    logo = models.BinaryField(_("logo"), default=b"")
    footer = models.TextField(_("footer"), max_length=MAX_FOOTER_LENGTH, blank=True)
    made_at = models.DateTimeField(_("in use since"), default=timezone.now)

    class Meta:
        verbose_name = _("letterhead")
        verbose_name_plural = _("letterheads")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.company} {timezone.localtime(self.made_at):%d.%m.%Y}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Refused(_("A letterhead is never changed. Add a new one."))
        super().save(*args, **kwargs)

    @classmethod
    def current_id(cls, company_id: int) -> int | None:
        return cls.objects.filter(company=company_id).values_list("pk", flat=True).first()
