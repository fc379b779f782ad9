"""The base of the facts that add lines to a statement: rebates, penalties and other charges."""

from collections.abc import Sequence
from datetime import date
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.rules.extras import Party
from common.fields import ZlotyField
from common.hooks import Hook
from common.periods import Period, month_end
from decisions.models.base import Tracked
from decisions.models.companies import Company

#: Longer than any claim lasts. It stops a mistyped year from pricing centuries.
MOST_DAYS = 3660


def megawatts_field(label: StrOrPromise, help_text: StrOrPromise = "") -> models.DecimalField:
    return models.DecimalField(
        label, max_digits=11, decimal_places=6, null=True, blank=True, help_text=help_text
    )


def agreed_amount_field() -> ZlotyField:
    return ZlotyField(
        _("agreed amount"), null=True, blank=True, help_text=_("Net, in place of the formula.")
    )


class Billable(Tracked):
    """It stands on the statements of `billed_in` and on no others, so it is billed once."""

    #: The charges of the lines that it can give.
    charges: ClassVar[Sequence[str]]

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="+", verbose_name=_("company")
    )
    billed_in = models.DateField(
        _("billed in"),
        blank=True,
        db_index=True,
        help_text=_("If empty, the first month that is not yet issued."),
    )

    class Meta:
        abstract = True

    @property
    def period(self) -> Period:
        """The days that it is about."""
        raise NotImplementedError

    @property
    def months(self) -> Period:
        """The months on whose statements it stands."""
        return Period.month_of(self.billed_in)

    def parties(self) -> list[Party]:
        raise NotImplementedError

    def issued_lines(self) -> models.QuerySet:
        return issued_lines_of(self)

    def place_in_month(self, earliest: date) -> None:
        """Settle `billed_in`, once the other fields are known to be valid."""
        customers = {party.customer for party in self.parties()}
        if not customers:
            raise ValidationError(_("Nobody is supplied from this point on those days."))
        stored = type(self)._base_manager.filter(pk=self.pk).first() if self.pk else None
        earliest = earliest.replace(day=1)
        if self.billed_in:
            self.billed_in = self.billed_in.replace(day=1)
        else:
            self.billed_in = (
                stored.billed_in if stored else open_month(self.company_id, customers, earliest)
            )
        if self.billed_in < earliest:
            raise ValidationError(_("It cannot be billed in a month before it happened."))
        is_placed_anew = not stored or stored.billed_in != self.billed_in
        if is_placed_anew and not self.company.bills(self.months.last):
            raise ValidationError(
                _("The first month billed here is %(month)s, so it would never be billed."),
                params={"month": f"{self.company.billing_from:%Y-%m}"},
            )
        if stored and stored.billed_in != self.billed_in and stored.issued_lines().exists():
            raise ValidationError(
                _("It is on an issued statement for %(month)s, so its month cannot change."),
                params={"month": f"{stored.billed_in:%Y-%m}"},
            )


@Hook
def issued_lines_of(row: Billable) -> models.QuerySet:
    """The lines of issued documents on which it may stand."""
    raise NotImplementedError


@Hook
def open_month(company_id: int, customer_ids: set[int], earliest: date) -> date:
    """The first month, from `earliest` on, in which those customers can still be charged."""
    raise NotImplementedError


@Hook
def next_month_of_company(company_id: int) -> date:
    """The month after the last that it issued; last month if it has issued none."""
    raise NotImplementedError


def require(row: models.Model, *names: str) -> None:
    if missing := [name for name in names if getattr(row, name) in (None, "")]:
        raise ValidationError(dict.fromkeys(missing, _("This kind needs it.")))


def forbid(row: models.Model, *names: str) -> None:
    if stray := [name for name in names if getattr(row, name) is not None]:
        raise ValidationError(dict.fromkeys(stray, _("This kind does not use it. Leave it empty.")))


def check_past(row: models.Model, name: str) -> None:
    """A rebate or penalty for a mistyped year would wait unbilled."""
    if getattr(row, name) > month_end(timezone.localdate()):
        raise ValidationError({name: _("This month has not begun yet.")})


def check_length(days: int) -> None:
    if days > MOST_DAYS:
        raise ValidationError(_("The period is over ten years long. Check its dates."))
