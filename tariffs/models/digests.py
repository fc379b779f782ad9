from django.conf import settings
from django.db import models


class Digest(models.Model):
    """The last list of deadlines that one person was mailed."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    sent_on = models.DateField(null=True)
    #: Each deadline's key, last day and state, as they were reported.
    reported = models.JSONField(default=list)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.user} {self.sent_on}"
