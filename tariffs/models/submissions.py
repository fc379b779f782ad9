from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.errors import Refused
from decisions.access import Access
from decisions.models.base import EVERYTHING, NOTHING, Owned
from decisions.models.decisions import Decision


class Submission(Owned):
    """A numbered, fixed copy of a version and its stages. Only its verdict ever changes.

    Of a case's accepted submissions, the last is what is billed.
    """

    class Kind(models.TextChoices):
        APPLICATION = "application", pgettext_lazy("submission", "application")
        ERRATUM = "erratum", pgettext_lazy("submission", "erratum")
        RECORD = "record", pgettext_lazy("submission", "the company's record")

    class Verdict(models.TextChoices):
        ACCEPTED = "accepted", pgettext_lazy("submission", "approved")
        REFUSED = "refused", pgettext_lazy("submission", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("submission", "withdrawn")
        REPLACED = "replaced", pgettext_lazy("submission", "replaced by a later one")

    VERDICT_FIELDS = ("verdict", "grounds")
    company_path = "decision__company"

    decision = models.ForeignKey(Decision, models.CASCADE, related_name="submissions")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind)
    #: `versions` holds each `tariffs.rules.copies.Copy`, and `suppliers` their ids by code.
    content = models.JSONField()
    comment = models.CharField(max_length=1000, blank=True)
    dated_on = models.DateField(null=True)
    filed_at = models.DateTimeField(default=timezone.now)
    filed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    #: Copied afterwards, from the version as it then stood.
    reconstructed = models.BooleanField(default=False)
    verdict = models.CharField(max_length=20, choices=Verdict, blank=True)
    grounds = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        ordering = ["decision_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["decision", "number"], name="submission_key")
        ]

    def __str__(self) -> str:
        return _("Submission %(number)s") % {"number": self.number}

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding and not set(kwargs.get("update_fields") or ["content"]) <= set(
            self.VERDICT_FIELDS
        ):
            raise Refused(_("A submission does not change. File a new one."))
        super().save(*args, **kwargs)

    @classmethod
    def also_visible(cls, access: Access) -> Q:
        return EVERYTHING if access.regulator else NOTHING

    @property
    def tariff(self) -> str:
        return self.content["versions"][0]["name"]

    @property
    def is_waiting_erratum(self) -> bool:
        return self.kind == self.Kind.ERRATUM and not self.verdict

    def settle(self, verdict: str, grounds: str = "") -> None:
        self.verdict, self.grounds = verdict, grounds
        self.save(update_fields=self.VERDICT_FIELDS)
