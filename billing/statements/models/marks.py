from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.statements.models.statements import Statement
from common.fields import ZlotyField
from decisions.models.base import Owned


class CorrectionMark(Owned):
    """An issued statement whose inputs changed afterwards.

    A mark starts unchecked. Billing the month again then removes it, or gives it the difference.
    """

    company_path = "statement__company"

    statement = models.OneToOneField(
        Statement, models.CASCADE, related_name="mark", verbose_name=_("statement")
    )
    checked = models.BooleanField(default=False, db_index=True)
    net = ZlotyField(_("net difference"), null=True)
    gross = ZlotyField(_("gross difference"), null=True)
    #: Stored notes on why the month cannot be billed from today's data.
    problems = models.JSONField(default=list)

    class Meta:
        verbose_name = _("statement to correct")
        verbose_name_plural = _("statements to correct")
        ordering = ["statement_id"]

    def __str__(self) -> str:
        return str(self.statement)
