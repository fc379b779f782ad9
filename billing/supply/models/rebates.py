"""Rebates for late heating (§ 39) and limited power (§ 43, § 44)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.rules.extras import Party
from billing.rules.rebates import TOLERANCES, is_tolerated, started_days
from billing.supply.models.billable import (
    Billable,
    agreed_amount_field,
    check_length,
    check_past,
    forbid,
    megawatts_field,
    require,
)
from billing.supply.models.customers import Point
from billing.supply.models.overrides import needs_reason, reason_field
from billing.supply.models.parties import parties_at
from common.periods import DAY, Period


class Rebate(Billable):
    class Kind(models.TextChoices):
        LATE = "late_heating", _("late start or end of heating, or too long a summer break")
        LIMITED = "limited_power", _("limited power")

    class Medium(models.TextChoices):
        WATER = "water", _("water, at a substation")
        STEAM = "steam", _("steam, at a substation")
        WATER_NETWORK = "water_network", _("water, into a network")
        STEAM_NETWORK = "steam_network", _("steam, into a network")

    charges = ("rebate_late", "rebate_capacity", "rebate_heat", "rebate_agreed")

    point = models.ForeignKey(
        Point,
        models.PROTECT,
        related_name="rebates",
        verbose_name=_("delivery point"),
        help_text=_("Or a group substation, for all its buildings."),
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    first_day = models.DateField(_("from"))
    protocol = models.CharField(_("protocol number"), max_length=60, blank=True)
    hours = models.DecimalField(
        _("delay [hours]"),
        max_digits=6,
        decimal_places=1,
        null=True,
        blank=True,
        help_text=_("Each started day counts whole."),
    )
    days = models.PositiveSmallIntegerField(_("days of limited power"), null=True, blank=True)
    due_mw = megawatts_field(_("power due [MW]"))
    actual_mw = megawatts_field(_("power delivered [MW]"))
    medium = models.CharField(_("medium"), max_length=20, choices=Medium, default=Medium.WATER)
    agreed = agreed_amount_field()
    reason = reason_field()

    class Meta:
        verbose_name = _("rebate")
        verbose_name_plural = _("rebates")
        ordering = ["-first_day", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["point", "kind", "first_day"], name="rebate_key"),
            needs_reason("agreed", name="rebate_agreed_with_reason"),
            models.CheckConstraint(
                condition=Q(kind="late_heating", hours__isnull=False)
                | Q(
                    ~Q(protocol=""),
                    kind="limited_power",
                    days__isnull=False,
                    due_mw__isnull=False,
                    actual_mw__isnull=False,
                ),
                name="rebate_has_its_facts",
                violation_error_message=_("A fact that this kind of rebate needs is missing."),
            ),
            models.CheckConstraint(
                condition=~Q(hours__lte=0) & ~Q(days=0) & ~Q(actual_mw__lt=0) & ~Q(agreed__lt=0),
                name="rebate_figures_positive",
                violation_error_message=_("Enter a rebate's figures as positive numbers."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.point}, {self.first_day:%d.%m.%Y}"

    @property
    def period(self) -> Period:
        return Period(self.first_day, self.first_day + (self._day_count - 1) * DAY)

    @property
    def _day_count(self) -> int:
        return max(1, started_days(self.hours) if self.hours else self.days or 1)

    def parties(self) -> list[Party]:
        return parties_at([self.point_id], self.period)[self.point_id]

    def clean(self) -> None:
        self.require_same_company("company", "point")
        if self.kind == self.Kind.LATE:
            require(self, "hours")
            forbid(self, "days", "due_mw", "actual_mw")
        elif self.kind:
            require(self, "protocol", "days", "due_mw", "actual_mw")
            forbid(self, "hours")
            self._check_tolerance()
        if self.kind and self.point_id and self.first_day:
            check_past(self, "first_day")
            check_length(self._day_count)
            self._refuse_overlap()
            self.place_in_month(self.period.last)

    def _check_tolerance(self) -> None:
        if self.medium in TOLERANCES and is_tolerated(
            due_mw=self.due_mw, actual_mw=self.actual_mw, medium=self.medium
        ):
            raise ValidationError(
                _("A shortfall of up to %(percent)s%% is within the tolerance of § 42: no rebate."),
                params={"percent": int(TOLERANCES[self.medium] * 100)},
            )

    def _refuse_overlap(self) -> None:
        alike = Rebate.objects.filter(point=self.point_id, kind=self.kind).exclude(pk=self.pk)
        if any(other.period.overlap(self.period) for other in alike):
            raise ValidationError(_("This point already has such a rebate for some of those days."))
        # One for a substation already covers its buildings.
        related = Q(point__substation__buildings__point=self.point_id) | Q(
            point__memberships__substation__point=self.point_id
        )
        for other in Rebate.objects.filter(related, kind=self.kind).exclude(pk=self.pk):
            if (days := other.period.overlap(self.period)) and (
                _points_on(days, self) & _points_on(days, other)
            ):
                raise ValidationError(
                    _("The rebate “%(rebate)s” already covers some of those days."),
                    params={"rebate": other},
                )


def _points_on(days: Period, rebate: Rebate) -> set[str]:
    return {party.point for party in rebate.parties() if party.period.overlap(days)}
