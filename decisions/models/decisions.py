from dataclasses import fields

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from common.dated import in_order
from decisions.models.companies import Company
from decisions.models.licences import Regulated
from decisions.rules.cases import Case


class Decision(Regulated):
    """A tariff case, from the application to the day its decision is final."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", _("approved")
        REFUSED = "refused", _("refused")
        WITHDRAWN = "withdrawn", _("withdrawn")

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="decisions", verbose_name=_("company")
    )
    number = models.CharField(_("number"), max_length=100)
    series = models.CharField(_("series"), max_length=60, blank=True)
    office = models.CharField(_("URE office"), max_length=100, blank=True)
    opened_on = models.DateField(_("opened on"), null=True, blank=True)
    outcome = models.CharField(_("outcome"), max_length=20, choices=Outcome, blank=True)
    decided_on = models.DateField(_("decided on"), null=True, blank=True)
    delivered_on = models.DateField(_("delivered on"), null=True, blank=True)
    published_on = models.DateField(_("published on"), null=True, blank=True)
    published_in = models.CharField(_("published in"), max_length=200, blank=True)
    valid_months = models.PositiveSmallIntegerField(_("term in months"), null=True, blank=True)
    valid_until = models.DateField(_("valid until"), null=True, blank=True)
    not_before = models.DateField(_("not before"), null=True, blank=True)
    prices_must_fall = models.BooleanField(_("refused because prices must fall"), default=False)
    waived_on = models.DateField(_("appeal waived on"), null=True, blank=True)
    appealed_on = models.DateField(_("appealed on"), null=True, blank=True)
    appeal_closed_on = models.DateField(_("appeal closed on"), null=True, blank=True)

    class Meta:
        verbose_name = _("decision")
        verbose_name_plural = _("decisions")
        ordering = ["company__code", "-opened_on"]
        constraints = [
            models.UniqueConstraint(fields=["company", "number"], name="decision_key"),
            in_order(
                "opened_on",
                "decided_on",
                name="decision_after_application",
                message=_("A case cannot be decided before it is opened."),
            ),
            models.CheckConstraint(
                condition=Q(valid_months__isnull=True) | Q(valid_months__gt=0),
                name="decision_term_is_positive",
                violation_error_message=_("A term lasts at least one month."),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def as_case(self) -> Case:
        return Case(**{field.name: getattr(self, field.name) for field in fields(Case)})
