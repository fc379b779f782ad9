"""Group substations and the buildings that they feed (§ 34)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.supply.models.customers import Point
from common.dated import Dated, in_order
from decisions.models.base import Tracked


class Substation(Tracked):
    """Its meters are installed at `point`, which has no customer of its own."""

    company_path = "point__company"

    point = models.OneToOneField(
        Point, models.PROTECT, related_name="substation", verbose_name=_("group substation")
    )
    utility_runs_pipes = models.BooleanField(
        _("the utility runs the outer pipes"),
        default=True,
        help_text=_(
            "If so, each building's own meter gives its heating. If not, all the substation's "
            "heat is shared by the contracts' shares."
        ),
    )

    class Meta:
        verbose_name = _("group substation")
        verbose_name_plural = _("group substations")
        ordering = ["point__company_id", "point__code"]

    def __str__(self) -> str:
        return self.point.code

    @property
    def company_id(self) -> int:
        return self.point.company_id

    def clean(self) -> None:
        if self.point_id and (self.point.terms.exists() or self.point.memberships.exists()):
            raise ValidationError(
                _("%(point)s is a customer's delivery point. A substation needs its own code."),
                params={"point": self.point},
            )


class Building(Dated, Tracked):
    """The time for which a delivery point is fed from a group substation."""

    company_path = "point__company"
    overlap_scope = ("point_id",)

    substation = models.ForeignKey(
        Substation, models.PROTECT, related_name="buildings", verbose_name=_("group substation")
    )
    point = models.ForeignKey(
        Point, models.PROTECT, related_name="memberships", verbose_name=_("delivery point")
    )
    valid_from = models.DateField(_("from"))
    valid_until = models.DateField(_("until"), null=True, blank=True)
    heating_mw = models.DecimalField(
        _("heating capacity [MW]"),
        max_digits=11,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("If empty, the whole ordered capacity."),
    )
    share = models.DecimalField(
        _("contract share"),
        max_digits=11,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("In any measure, such as percent or m². If all are empty, ordered capacity."),
    )

    class Meta:
        verbose_name = _("building of a substation")
        verbose_name_plural = _("buildings of substations")
        ordering = ["substation_id", "point_id", "valid_from"]
        constraints = [
            models.UniqueConstraint(fields=["point", "valid_from"], name="building_key"),
            in_order("valid_from", "valid_until", name="building_dates_in_order"),
            models.CheckConstraint(
                condition=~Q(heating_mw__lt=0) & ~Q(share__lt=0),
                name="building_weights_not_negative",
                violation_error_message=_("A capacity or a share cannot be negative."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.substation} · {self.point}"

    def clean(self) -> None:
        self.require_same_company("substation", "point")
        if self.point_id and Substation.objects.filter(point=self.point_id).exists():
            raise ValidationError(
                _("%(point)s is itself a substation."), params={"point": self.point}
            )
        super().clean()
