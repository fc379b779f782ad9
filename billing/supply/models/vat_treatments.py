from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from decisions.models.base import Tracked
from decisions.models.companies import Company


class VatTreatment(Tracked):
    """Whether a kind of rebate or penalty carries VAT. Without a row, it does."""

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="vat_treatments", verbose_name=_("company")
    )
    kind = models.CharField(
        _("rebate or penalty"), max_length=20, choices=[*Rebate.Kind.choices, *Penalty.Kind.choices]
    )
    outside_vat = models.BooleanField(_("outside VAT"), default=True)

    class Meta:
        verbose_name = _("VAT on a rebate or penalty")
        verbose_name_plural = _("VAT on rebates and penalties")
        ordering = ["company_id", "kind"]
        constraints = [
            models.UniqueConstraint(fields=["company", "kind"], name="vat_treatment_key")
        ]

    def __str__(self) -> str:
        return f"{self.company}, {self.get_kind_display()}"
