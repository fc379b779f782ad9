"""What letters to customers look like, and which of them went out by e-mail."""

from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.models.customers import Customer
from billing.models.statements import Statement
from common.errors import Refused
from decisions.models.base import Owned
from decisions.models.companies import Company
from tariffs.models.versions import TariffVersion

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


class Delivery(Owned):
    """One attempt to e-mail a customer a document, or the notice of a tariff."""

    class State(models.TextChoices):
        SENDING = "sending", pgettext_lazy("e-mail", "being sent")
        SENT = "sent", pgettext_lazy("e-mail", "sent")
        FAILED = "failed", pgettext_lazy("e-mail", "not sent")

    company_path = "customer__company"
    text_indexed = ("subject", "email")

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="deliveries", verbose_name=_("customer")
    )
    statement = models.ForeignKey(
        Statement, models.PROTECT, null=True, related_name="deliveries", verbose_name=_("document")
    )
    tariff = models.ForeignKey(
        TariffVersion, models.PROTECT, null=True, related_name="+", verbose_name=_("tariff")
    )
    email = models.EmailField(_("e-mail"))
    subject = models.CharField(pgettext_lazy("e-mail", "subject"), max_length=255)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.SENDING)
    error = models.CharField(_("reason"), max_length=300, blank=True)
    tried_at = models.DateTimeField(pgettext_lazy("e-mail", "time"), default=timezone.now)

    class Meta:
        verbose_name = _("e-mail to a customer")
        verbose_name_plural = _("e-mails to customers")
        ordering = ["-pk"]
        # A row is written before its message is sent, so these keep two senders from both sending.
        constraints = [
            models.UniqueConstraint(
                fields=["statement"], condition=~Q(state="failed"), name="statement_mailed_once"
            ),
            models.UniqueConstraint(
                fields=["tariff", "customer"],
                condition=~Q(state="failed"),
                name="notice_mailed_once",
            ),
        ]

    def __str__(self) -> str:
        return self.subject
