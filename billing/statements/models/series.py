"""Series of numbers, and where they take over from an old system's."""

from datetime import date
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.statements.models.statements import Statement
from common.locking import lock
from common.numbering import MOST_DIGITS, is_monthly
from decisions.models.base import Tracked
from decisions.models.companies import Company


def number_format(company: Company, kind: str) -> str:
    is_statement = kind == Statement.Kind.STATEMENT
    return company.statement_format if is_statement else company.correction_format


class Series(NamedTuple):
    company_id: int
    kind: str
    year: int
    #: 0 for a yearly series.
    month: int

    @classmethod
    def on(cls, company: Company, kind: str, day: date) -> "Series":
        """The one that numbers a document issued on that day."""
        month = day.month if is_monthly(number_format(company, kind)) else 0
        return cls(company.pk, kind, day.year, month)

    def documents(self) -> models.QuerySet[Statement]:
        return Statement.objects.filter(
            company=self.company_id, kind=self.kind, year=self.year, series_month=self.month
        )


class NumberStart(Tracked):
    company = models.ForeignKey(
        Company, models.PROTECT, related_name="number_starts", verbose_name=_("company")
    )
    kind = models.CharField(
        _("kind"), max_length=10, choices=Statement.Kind, default=Statement.Kind.STATEMENT
    )
    year = models.PositiveSmallIntegerField(
        _("year of issue"), validators=[MinValueValidator(2000), MaxValueValidator(2099)]
    )
    month = models.PositiveSmallIntegerField(
        _("month of issue"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(12)],
        help_text=_("From 1 to 12. Empty for a yearly series."),
    )
    first_number = models.PositiveIntegerField(
        _("first number"),
        validators=[MinValueValidator(1), MaxValueValidator(10**MOST_DIGITS - 1)],
        help_text=_("The one after the old system's last."),
    )

    class Meta:
        verbose_name = _("start of numbering")
        verbose_name_plural = _("starts of numbering")
        ordering = ["company_id", "-year", "-month", "-kind"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "kind", "year", "month"], name="number_start_key"
            ),
            models.UniqueConstraint(
                fields=["company", "kind", "year"],
                condition=Q(month__isnull=True),
                name="yearly_number_start_key",
                violation_error_message=_("This series already has a first number."),
            ),
        ]

    def __str__(self) -> str:
        month = f"-{self.month:02}" if self.month else ""
        return f"{self.get_kind_display()} {self.year}{month}: {self.first_number}"

    @property
    def series(self) -> Series:
        return Series(self.company_id, self.kind, self.year, self.month or 0)

    @property
    def is_used(self) -> bool:
        return self.series.documents().exists()

    @transaction.atomic
    def clean(self) -> None:
        if not (self.company_id and self.year and self.first_number):
            return
        # An issuer either has finished, or will wait and see this number.
        lock(Company.objects.filter(pk=self.company_id))
        if first := self.series.documents().order_by("sequence").first():
            if first.sequence != self.first_number:
                raise ValidationError(
                    _("This series has begun here with %(number)s, so its start cannot change."),
                    params={"number": first.number},
                )
            return
        pattern = number_format(self.company, self.kind)
        if is_monthly(pattern) != bool(self.month):
            message = (
                _("The format %(format)s is yearly. Leave the month empty, or change the format.")
                if self.month
                else _("The format %(format)s is monthly. Give the month of issue.")
            )
            raise ValidationError({"month": message % {"format": pattern}})
