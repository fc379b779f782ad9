from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.supply.models.customers import Customer
from common.fields import ZlotyField
from decisions.models.base import Owned
from decisions.models.companies import Company


class OldAmount(Owned):
    """What the old system billed a customer for a month. It is compared, and counts nowhere."""

    company = models.ForeignKey(
        Company, models.CASCADE, related_name="old_amounts", verbose_name=_("company")
    )
    customer = models.ForeignKey(
        Customer, models.CASCADE, related_name="+", verbose_name=_("customer")
    )
    month = models.DateField(_("month"))
    net = ZlotyField(_("net"), null=True, blank=True)
    gross = ZlotyField(_("gross"), null=True, blank=True)
    heat_gj = models.DecimalField(
        _("heat [GJ]"), max_digits=14, decimal_places=3, null=True, blank=True
    )

    class Meta:
        verbose_name = _("amount of the old system")
        verbose_name_plural = _("amounts of the old system")
        ordering = ["-month", "pk"]
        constraints = [models.UniqueConstraint(fields=["customer", "month"], name="old_amount_key")]

    def __str__(self) -> str:
        return f"{self.customer}, {self.month:%Y-%m}"

    def clean(self) -> None:
        self.require_same_company("company", "customer")
        if self.net is None and self.gross is None:
            raise ValidationError(_("Give the net or the gross amount."))
