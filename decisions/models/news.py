from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from common.notes import Note
from common.phrases import say
from decisions.access import Access
from decisions.models.base import EVERYTHING, NOTHING, Owned
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.models.licences import Licence


class News(Owned):
    """Something that one party did in a case or to a licence, told to the other."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    decision = models.ForeignKey(Decision, models.CASCADE, null=True, related_name="news")
    licence = models.ForeignKey(Licence, models.CASCADE, null=True, related_name="news")
    at = models.DateTimeField(default=timezone.now)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    from_regulator = models.BooleanField()
    note = models.JSONField()

    class Meta:
        default_permissions = ()
        ordering = ["-pk"]

    def __str__(self) -> str:
        return say(Note.from_json(self.note))

    @classmethod
    def also_visible(cls, access: Access) -> Q:
        return EVERYTHING if access.regulator else NOTHING

    @property
    def subject(self) -> Decision | Licence:
        subject = self.decision or self.licence
        assert subject
        return subject


class Unread(models.Model):
    """It goes when the user opens the case or the licence."""

    news = models.ForeignKey(News, models.CASCADE, related_name="unread")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    to_mail = models.BooleanField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["news", "user"], name="unread_key")]

    def __str__(self) -> str:
        return f"{self.user}: {self.news}"
