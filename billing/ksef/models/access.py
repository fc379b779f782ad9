from datetime import date

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.notes import Note, note
from common.periods import add_months
from decisions.access import Access
from decisions.models.base import EVERYTHING, NOTHING, Owned
from decisions.models.companies import Company


class Environment(models.TextChoices):
    TEST = "test", pgettext_lazy("KSeF environment", "test")
    DEMO = "demo", pgettext_lazy("KSeF environment", "demo")
    PRODUCTION = "production", pgettext_lazy("KSeF environment", "production")


class KsefAccess(Owned):
    """A company's login to KSeF. Without one, nothing is sent. It keeps no history of keys."""

    company = models.OneToOneField(Company, models.CASCADE, related_name="ksef_access")
    environment = models.CharField(_("environment"), max_length=10, choices=Environment)
    certificate = models.TextField()
    sealed_key = models.TextField()
    subject = models.CharField(max_length=300)
    valid_until = models.DateField()
    with_consumers = models.BooleanField(default=False)
    #: Documents issued before it went to KSeF some other way, or not at all.
    since = models.DateField(null=True)
    #: KSeF has asked to be left alone until then.
    blocked_until = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("connection to KSeF")
        verbose_name_plural = _("connections to KSeF")

    def __str__(self) -> str:
        return f"KSeF: {self.company}"

    @classmethod
    def also_editable(cls, access: Access) -> Q:
        return EVERYTHING if access.administrator else NOTHING

    def ends_soon(self, today: date) -> bool:
        return self.valid_until <= add_months(today, 1)

    @property
    def ending(self) -> Note:
        return note("ksef_certificate_ends", company=self.company.code, day=self.valid_until)
