"""The import log, and the headings that each company has taught the importer."""

from typing import Any, Self
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.tables.report import Report
from decisions.access import access_of
from decisions.models.base import Owned
from decisions.models.companies import Company


def upload_path(_instance: Any, _name: str) -> str:
    return f"imports/{uuid4().hex}"


class ImportQuerySet(models.QuerySet):
    def visible_to(self, user: Any) -> Self:
        """One's own imports, and stored ones, as long as they touch only one's own companies."""
        access = access_of(user)
        if access.unlimited:
            return self.all()
        touched = Import.companies.through.objects.values("import_id")
        ours = touched.filter(company_id__in=access.company_ids)
        theirs = touched.exclude(company_id__in=access.company_ids)
        own, only_ours = models.Q(user=user), ~models.Q(pk__in=theirs)
        shared = models.Q(state=Import.State.STORED, pk__in=ours)
        if access.regulator or access.administrator:
            return self.filter(own | (shared & only_ours))
        return self.filter((own | shared) & only_ours)

    def editable_by(self, user: Any) -> Self:
        return self.visible_to(user).filter(user=user)


class Import(models.Model):
    class State(models.TextChoices):
        CHECKING = "checking", pgettext_lazy("import", "being checked")
        FAULTY = "faulty", pgettext_lazy("import", "has errors")
        READY = "ready", pgettext_lazy("import", "awaits confirmation")
        STORED = "stored", pgettext_lazy("import", "imported")

    started_at = models.DateTimeField(_("when"), auto_now_add=True)
    #: Empty for a command.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        related_name="+",
        verbose_name=_("user"),
    )
    name = models.CharField(_("file"), max_length=500)
    file = models.FileField(upload_to=upload_path, blank=True)
    #: The rows that were left out, each with its reason.
    rejected_file = models.FileField(upload_to=upload_path, blank=True)
    companies = models.ManyToManyField(Company, related_name="+", verbose_name=_("companies"))
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.CHECKING)
    #: What the user chose in the preview, as keyword arguments of `common.tables.run.Options`.
    choices = models.JSONField(default=dict)
    result = models.JSONField(default=dict)

    objects = ImportQuerySet.as_manager()

    class Meta:
        verbose_name = pgettext_lazy("noun", "import")
        verbose_name_plural = _("import log")
        ordering = ["-pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("admin:import_preview", args=[self.pk])

    @property
    def report(self) -> Report:
        return Report.from_json(self.result)

    @property
    def is_stored(self) -> bool:
        return self.state == self.State.STORED

    def is_editable_by(self, user: Any) -> bool:
        return self.user_id == user.pk


class ColumnMapping(Owned):
    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    table = models.CharField(max_length=60)
    #: Folded, so that case and spacing make no difference.
    heading = models.CharField(max_length=200)
    column = models.CharField(max_length=60)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(
                fields=["company", "table", "heading"], name="column_mapping_key"
            )
        ]

    def __str__(self) -> str:
        return f"{self.heading} → {self.table}.{self.column}"
