"""Broken meters, and the outdoor temperatures from which their heat is estimated (§ 37)."""

from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.rules.outages import INDOOR_NORM
from billing.supply.models.meters import Meter
from billing.supply.models.overrides import needs_reason, reason_field
from common.dated import Dated, in_order
from decisions.models.base import Tracked
from decisions.models.companies import Company

PLAUSIBLE_CELSIUS = (-50, 50)
_IMPLAUSIBLE = _("A temperature lies between −50 and 50 °C.")


def _celsius(label: StrOrPromise, **options: Any) -> models.DecimalField:
    return models.DecimalField(label, max_digits=4, decimal_places=2, **options)


def _quantity(label: StrOrPromise, help_text: StrOrPromise) -> models.DecimalField:
    return models.DecimalField(
        label, max_digits=12, decimal_places=3, null=True, blank=True, help_text=help_text
    )


class Temperature(Dated, Tracked):
    overlap_scope = ("company_id",)

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="temperatures", verbose_name=_("company")
    )
    valid_from = models.DateField(_("from"))
    valid_until = models.DateField(_("until"), blank=True, help_text=_("If empty, that one day."))
    mean = _celsius(_("mean outdoor temperature [°C]"))

    class Meta:
        verbose_name = _("outdoor temperature")
        verbose_name_plural = _("outdoor temperatures")
        ordering = ["-valid_from", "company_id"]
        constraints = [
            models.UniqueConstraint(fields=["company", "valid_from"], name="temperature_key"),
            in_order("valid_from", "valid_until", name="temperature_dates_in_order"),
            models.CheckConstraint(
                condition=Q(mean__range=PLAUSIBLE_CELSIUS),
                name="temperature_plausible",
                violation_error_message=_IMPLAUSIBLE,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.company}, {self.valid_from:%d.%m.%Y}"

    def clean(self) -> None:
        self.valid_until = self.valid_until or self.valid_from
        super().clean()


class Outage(Dated, Tracked):
    company_path = "meter__company"
    overlap_scope = ("meter_id",)

    meter = models.ForeignKey(
        Meter, models.PROTECT, related_name="outages", verbose_name=_("meter")
    )
    valid_from = models.DateField(_("from"), help_text=_("The first day not measured."))
    valid_until = models.DateField(
        _("until"), null=True, blank=True, help_text=_("Empty while the meter is still broken.")
    )
    previous = _quantity(
        _("use in the month before"), _("In GJ or m³. If empty, taken from the meter's readings.")
    )
    water_gj = _quantity(
        _("of which for hot water [GJ]"), _("This part does not depend on the weather.")
    )
    indoor = _celsius(_("indoor temperature [°C]"), default=INDOOR_NORM)
    outdoor = _celsius(
        _("outdoors during the outage [°C]"),
        null=True,
        blank=True,
        help_text=_("If empty, taken from the table of outdoor temperatures."),
    )
    previous_outdoor = _celsius(
        _("outdoors in the month before [°C]"),
        null=True,
        blank=True,
        help_text=_("If empty, taken from the table of outdoor temperatures."),
    )
    agreed = _quantity(
        _("agreed quantity"), _("In GJ or m³, for the whole outage, in place of the formula.")
    )
    reason = reason_field()

    class Meta:
        verbose_name = _("meter outage")
        verbose_name_plural = _("meter outages")
        ordering = ["-valid_from", "meter_id"]
        constraints = [
            models.UniqueConstraint(fields=["meter", "valid_from"], name="outage_key"),
            in_order("valid_from", "valid_until", name="outage_dates_in_order"),
            needs_reason("agreed", name="outage_agreed_with_reason"),
            models.CheckConstraint(
                condition=Q(agreed__isnull=True) | Q(valid_until__isnull=False),
                name="outage_agreed_when_over",
                violation_error_message=_("An agreed quantity needs the outage's last day."),
            ),
            models.CheckConstraint(
                condition=~Q(previous__lt=0) & ~Q(water_gj__lt=0) & ~Q(agreed__lt=0),
                name="outage_quantities_not_negative",
                violation_error_message=_("A quantity cannot be negative."),
            ),
            models.CheckConstraint(
                condition=Q(indoor__range=PLAUSIBLE_CELSIUS)
                & (Q(outdoor=None) | Q(outdoor__range=PLAUSIBLE_CELSIUS))
                & (Q(previous_outdoor=None) | Q(previous_outdoor__range=PLAUSIBLE_CELSIUS)),
                name="outage_temperatures_plausible",
                violation_error_message=_IMPLAUSIBLE,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.meter}, {self.valid_from:%d.%m.%Y}"
