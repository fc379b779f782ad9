from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from common.dated import in_order
from decisions.access import Access
from decisions.models.base import EVERYTHING, NOTHING, Tracked
from decisions.models.companies import Company


class Regulated(Tracked):
    """A row that the regulator keeps for every company."""

    class Meta:
        abstract = True

    @classmethod
    def also_editable(cls, access: Access) -> Q:
        return EVERYTHING if access.regulator else NOTHING


class Licence(Regulated):
    class Kind(models.TextChoices):
        GENERATION = "generation", _("generation")
        DISTRIBUTION = "distribution", _("distribution")
        TRADE = "trade", _("trade")

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="licences", verbose_name=_("company")
    )
    number = models.CharField(_("number"), max_length=100)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    granted_on = models.DateField(_("granted on"), null=True, blank=True)
    valid_until = models.DateField(_("valid until"), null=True, blank=True)
    extension_applied_on = models.DateField(_("extension applied for on"), null=True, blank=True)

    class Meta:
        verbose_name = _("licence")
        verbose_name_plural = _("licences")
        ordering = ["company__code", "number"]
        constraints = [
            models.UniqueConstraint(fields=["company", "number"], name="licence_key"),
            in_order("granted_on", "valid_until", name="licence_dates_in_order"),
        ]

    def __str__(self) -> str:
        return self.number
