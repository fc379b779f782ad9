from pathlib import PurePath
from uuid import uuid4

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.phrases import say
from decisions.models.decisions import Decision
from decisions.models.licences import Regulated
from decisions.rules.order import out_of_order


def stored_name(document: "Document", filename: str) -> str:
    """Nothing that the user typed reaches the file system, but for a suffix from our list."""
    return f"cases/{uuid4().hex}{PurePath(filename).suffix.lower()}"


class Document(Regulated):
    """A letter or a decision in a case's file. It may be noted without a copy."""

    class Kind(models.TextChoices):
        APPLICATION = "application", pgettext_lazy("document", "application")
        REQUEST = "request", pgettext_lazy("document", "the regulator's request")
        SUPPLEMENT = "supplement", pgettext_lazy("document", "supplementary letter")
        DECISION = "decision", pgettext_lazy("document", "text of the decision")
        OTHER = "other", pgettext_lazy("document", "other document")

    company_path = "decision__company"

    decision = models.ForeignKey(
        Decision, models.CASCADE, related_name="documents", verbose_name=_("decision")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    dated_on = models.DateField(_("date of the document"), null=True, blank=True)
    title = models.CharField(pgettext_lazy("document", "subject"), max_length=300, blank=True)
    file = models.FileField(_("file"), upload_to=stored_name, blank=True)
    filename = models.CharField(max_length=255, blank=True, editable=False)
    added_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )

    class Meta:
        verbose_name = _("case document")
        verbose_name_plural = _("case documents")
        ordering = ["decision_id", "dated_on", "pk"]

    def __str__(self) -> str:
        return self.title or self.filename or self.get_kind_display()

    def clean(self) -> None:
        opened_on = self.decision.opened_on
        follows_application = self.kind in (self.Kind.REQUEST, self.Kind.SUPPLEMENT)
        if follows_application and opened_on and self.dated_on and self.dated_on < opened_on:
            problem = out_of_order("letter", self.dated_on, "opened_on", opened_on)
            raise ValidationError(say(problem))
