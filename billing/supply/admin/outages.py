"""Broken meters and outdoor temperatures."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.supply.models.outages import Outage, Temperature
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import TrackedAdmin


@admin.register(Outage)
class OutageAdmin(TrackedAdmin):
    menu = MenuEntry(Section.SPECIAL, "running_with_errors", 20)
    list_display = ["meter", "valid_from", "valid_until", "agreed", "reason"]
    list_filter = ["meter__company"]
    list_select_related = ["meter"]
    search_fields = ["meter__serial", "=meter__installations__point__code"]
    autocomplete_fields = ["meter"]
    fixed_fields = ("meter",)
    fieldsets = [
        (
            None,
            {
                "fields": ["meter", "valid_from", "valid_until"],
                "description": _(
                    "The meter needs a reading on the day before the outage and on its last day, "
                    "unless these end a month."
                ),
            },
        ),
        (
            _("Estimate (§ 37)"),
            {"fields": ["previous", "water_gj", "indoor", "outdoor", "previous_outdoor"]},
        ),
        (_("If the contract says otherwise"), {"fields": ["agreed", "reason"]}),
    ]


@admin.register(Temperature)
class TemperatureAdmin(TrackedAdmin):
    menu = MenuEntry(Section.SPECIAL, "thermostat", 25)
    list_display = ["valid_from", "valid_until", "mean", "company"]
    list_filter = ["company"]
    list_select_related = ["company"]
    search_fields = ["company__code"]
