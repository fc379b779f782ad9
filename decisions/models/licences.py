from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.dated import in_order
from common.notes import Note
from common.phrases import say
from decisions.models.companies import Company
from decisions.models.regulated import Confirmable, Regulated
from decisions.rules.licences import Permit
from decisions.rules.order import implausible


def refuse(problems: dict[str, Note]) -> None:
    if problems:
        raise ValidationError({field: say(problem) for field, problem in problems.items()})


#: In `Licence.unconfirmed`: an entry in the list of its changes.
CHANGES = "changes"


class Licence(Confirmable):
    facts = ("number", "kind", "granted_on", "valid_until", "extension_applied_on", "revoked_on")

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
    revoked_on = models.DateField(
        _("revoked from"), null=True, blank=True, help_text=_("The first day without the licence.")
    )

    class Meta:
        verbose_name = _("licence")
        verbose_name_plural = _("licences")
        ordering = ["company__code", "number"]
        constraints = [
            models.UniqueConstraint(fields=["company", "number"], name="licence_key"),
            in_order("granted_on", "valid_until", name="licence_dates_in_order"),
            in_order(
                "granted_on",
                "revoked_on",
                name="licence_revoked_once_granted",
                message=_("A licence cannot be revoked before it is granted."),
            ),
            in_order(
                "granted_on",
                "extension_applied_on",
                name="licence_extended_once_granted",
                message=_("An extension cannot be applied for before the licence is granted."),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        names = ("granted_on", "valid_until", "extension_applied_on", "revoked_on")
        days = {name: getattr(self, name) for name in names}
        refuse(implausible({name: day for name, day in days.items() if isinstance(day, date)}))
        self._attribute_changes()

    def get_absolute_url(self) -> str:
        return reverse("admin:decisions_licence_change", args=[self.pk])

    def has_filings(self) -> bool:
        is_own = CHANGES in self.unconfirmed_names
        return super().has_filings() or (self.changes.exists() and not is_own)

    def as_permit(self) -> Permit:
        return Permit(
            self.number,
            self.kind,
            self.granted_on,
            self.valid_until,
            self.extension_applied_on,
            self.revoked_on,
        )


class LicenceChange(Regulated):
    """A decision that changed a licence. The licence itself holds the terms as they now stand."""

    class Kind(models.TextChoices):
        AMENDMENT = "amendment", pgettext_lazy("licence", "amendment")
        EXTENSION = "extension", pgettext_lazy("licence", "extension")
        REVOCATION = "revocation", pgettext_lazy("licence", "revocation")

    company_path = "licence__company"

    licence = models.ForeignKey(
        Licence, models.CASCADE, related_name="changes", verbose_name=_("licence")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    decided_on = models.DateField(_("decided on"))
    number = models.CharField(_("decision's number"), max_length=100, blank=True)
    description = models.CharField(_("description"), max_length=500, blank=True)
    previous_until = models.DateField(_("previously valid until"), null=True, editable=False)

    class Meta:
        verbose_name = _("change of a licence")
        verbose_name_plural = _("changes of the licence")
        ordering = ["licence_id", "decided_on", "pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}".strip()

    def clean(self) -> None:
        granted_on = self.licence.granted_on
        if granted_on and self.decided_on and self.decided_on < granted_on:
            raise ValidationError(_("A licence cannot be changed before it is granted."))
