from pathlib import PurePath
from uuid import uuid4

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.actors import actor
from common.phrases import say
from common.users import SiteUser
from decisions.models.decisions import Decision
from decisions.models.regulated import Regulated
from decisions.roles import is_overseen, regulator_has_account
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
    added_at = models.DateTimeField(null=True, default=timezone.now, editable=False)
    from_regulator = models.BooleanField(default=False, editable=False)
    reply_by = models.DateField(_("reply by"), null=True, blank=True)
    #: For a letter's second and further files.
    enclosed_with = models.ForeignKey(
        "self", models.CASCADE, null=True, editable=False, related_name="enclosures"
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
        if self.reply_by and self.kind != self.Kind.REQUEST:
            raise ValidationError(_("Only a request has a day to reply by."))
        if self.reply_by and self.dated_on and self.reply_by < self.dated_on:
            raise ValidationError(_("The day to reply by cannot come before the request."))
        if self.pk is None and self.kind not in self.kinds_open_to(actor(), self.decision):
            raise ValidationError(_("Only the regulator adds this kind of document."))

    @classmethod
    def kinds_open_to(cls, user: SiteUser | None, decision: Decision) -> list["Document.Kind"]:
        """A company may add the text of a decision that it has recorded itself."""
        if not is_overseen(user):
            return list(cls.Kind)
        own = [cls.Kind.DECISION] if "outcome" in decision.unconfirmed_names else []
        return [cls.Kind.APPLICATION, cls.Kind.SUPPLEMENT, *own, cls.Kind.OTHER]

    def is_removable_by(self, user: SiteUser | None) -> bool:
        """What was filed with a regulator stays. Only a superuser can take out a wrong file."""
        if user is None or user.is_superuser:
            return True
        return self.added_by_id in (None, user.pk) and not regulator_has_account()
