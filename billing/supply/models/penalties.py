"""Charges for illegal use and for exceeded capacity (§ 45)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.rules.extras import Party
from billing.rules.penalties import charged_period
from billing.supply.models.billable import (
    Billable,
    agreed_amount_field,
    check_length,
    check_past,
    forbid,
    megawatts_field,
    require,
)
from billing.supply.models.customers import Customer, Point
from billing.supply.models.overrides import needs_reason, reason_field
from common.dated import in_order
from common.periods import DAY, Period, add_months


class Penalty(Billable):
    class Kind(models.TextChoices):
        NO_CONTRACT = "no_contract", _("heat taken without a contract")
        TAMPERING = "tampering", _("meter bypassed or tampered with")
        EXCESS = "excess_capacity", _("ordered capacity exceeded")

    charges = tuple(Kind.values)

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="penalties", verbose_name=_("customer")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    protocol = models.CharField(_("protocol number"), max_length=60)
    point = models.ForeignKey(
        Point,
        models.PROTECT,
        related_name="penalties",
        verbose_name=_("delivery point"),
        null=True,
        blank=True,
    )
    first_day = models.DateField(
        _("from"),
        blank=True,
        help_text=_("If empty: a year for heat taken without a contract, otherwise one month."),
    )
    last_day = models.DateField(_("until"))
    group = models.CharField(
        _("tariff group"), max_length=60, blank=True, help_text=_("If empty, the point's.")
    )
    capacity_mw = megawatts_field(
        _("capacity [MW]"),
        _("The capacity taken, or the excess. For a tampered meter, the ordered one if empty."),
    )
    heat_gj = models.DecimalField(
        _("heat [GJ]"),
        max_digits=12,
        decimal_places=3,
        null=True,
        blank=True,
        help_text=_("Over the whole period."),
    )
    agreed = agreed_amount_field()
    reason = reason_field()

    class Meta:
        verbose_name = _("penalty")
        verbose_name_plural = _("penalties")
        ordering = ["-last_day", "-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["customer", "protocol", "kind", "last_day"], name="penalty_key"
            ),
            in_order("first_day", "last_day", name="penalty_dates_in_order"),
            needs_reason("agreed", name="penalty_agreed_with_reason"),
            models.CheckConstraint(
                condition=~Q(capacity_mw__lt=0) & ~Q(heat_gj__lt=0) & ~Q(agreed__lt=0),
                name="penalty_figures_not_negative",
                violation_error_message=_("A quantity cannot be negative."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.customer.code}, {self.protocol}"

    @property
    def period(self) -> Period:
        return charged_period(self.kind, Period(self.first_day, self.last_day))

    def parties(self) -> list[Party]:
        point = self.point.code if self.point else ""
        return [Party(self.customer_id, self.period, point, self.group, self.capacity_mw)]

    def clean(self) -> None:
        self.require_same_company("company", "customer")
        self.require_same_company("company", "point")
        if not (self.kind and self.customer_id and self.last_day):
            return
        check_past(self, "last_day")
        if not self.first_day:
            a_year_before = add_months(self.last_day + DAY, -12)
            is_a_year = self.kind == self.Kind.NO_CONTRACT
            self.first_day = a_year_before if is_a_year else self.last_day.replace(day=1)
        self._take_from_terms()
        require(self, "group", "capacity_mw")
        (forbid if self.kind == self.Kind.EXCESS else require)(self, "heat_gj")
        check_length(self.period.days)
        self._refuse_overlap()
        self.place_in_month(self.last_day)

    def _refuse_overlap(self) -> None:
        """Without a point, only the protocol tells one site from another."""
        same_site = (
            Q(point=self.point_id) if self.point_id else Q(point=None, protocol=self.protocol)
        )
        alike = Penalty.objects.filter(same_site, customer=self.customer_id, kind=self.kind)
        for other in alike.exclude(pk=self.pk):
            if other.period.overlap(self.period):
                raise ValidationError(
                    _("The penalty “%(penalty)s” already covers some of that time."),
                    params={"penalty": other},
                )

    def _take_from_terms(self) -> None:
        terms = self.customer.terms.filter(point=self.point_id, valid_from__lte=self.last_day)
        if latest := terms.order_by("valid_from").last():
            self.group = self.group or latest.group
            if self.kind == self.Kind.TAMPERING and self.capacity_mw is None:
                self.capacity_mw = latest.capacity_mw
