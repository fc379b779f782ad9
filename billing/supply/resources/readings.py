from collections.abc import Iterable
from decimal import Decimal
from typing import Any, cast

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.rules.reading_slips import GJ_PER_UNIT
from billing.supply.models.meters import Meter, Reading
from billing.supply.resources.customers import CUSTOMER_ALIASES, POINT_ALIASES
from billing.supply.resources.meters import METER_ALIASES, UNIT_ALIASES
from billing.supply.resources.read_outs import read_read_out
from billing.supply.resources.reading_checks import doubts_about
from billing.supply.resources.reading_layouts import (
    PREVIOUS_HEADINGS,
    read_by_dates,
    read_route_sheet,
)
from billing.supply.resources.timed_readings import (
    Clock,
    Moment,
    last_of_each_day,
    without_overruled,
)
from common.amounts import round_half_up
from common.sheets.grid import Grid
from common.sheets.numbers import MOST_DIGITS
from common.tables.blocks import Block
from common.tables.codes import AlreadyRefused, Reference
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.report import SheetReport
from common.tables.run import Options
from common.tables.table import Column
from common.tables.units import normal_unit
from common.tables.widgets import Number, Text
from decisions.resources.base import CompanyTable, owner

#: Each as so many of a unit that meters count in.
_UNITS = {normal_unit(unit): (Decimal(1), unit) for unit in Meter.Unit.values} | {
    "wh": (Decimal("0.001"), "kWh"),
    "gwh": (Decimal(1000), "MWh"),
    "l": (Decimal("0.001"), "m3"),
    "dm3": (Decimal("0.001"), "m3"),
}


class RegisterCell(Number):
    """A meter's register, converted to the meter's own unit if the file names another.

    It is the one number that is rounded: meters report more decimals than they measure.
    """

    reads_row = has_unit = True
    other_units = tuple(GJ_PER_UNIT)

    def accepts_unit(self, unit: str) -> bool:
        return not unit or normal_unit(unit) in _UNITS

    def convert(self, amount: Decimal, unit: str, row: dict[str, Any]) -> Decimal:
        if amount < 0:
            raise ValueError(_("A register cannot be negative."))
        if unit := unit or row.get("unit") or self.source.unit:
            amount = self._in_meters_unit(amount, unit, row)
        is_too_fine = cast(int, amount.as_tuple().exponent) < -self.places
        if is_too_fine and amount.adjusted() < MOST_DIGITS:
            return round_half_up(amount, Decimal(1).scaleb(-self.places))
        return amount

    def _in_meters_unit(self, amount: Decimal, unit: str, row: dict[str, Any]) -> Decimal:
        if "meter" not in row:
            raise AlreadyRefused
        (factor, given), own = _UNITS.get(normal_unit(unit), (1, "")), row["meter"].unit
        if given == own:
            return amount * factor
        if given not in GJ_PER_UNIT or own not in GJ_PER_UNIT:
            raise self.wrong_unit(unit, ", ".join(GJ_PER_UNIT) if own in GJ_PER_UNIT else "m³")
        return amount * factor * GJ_PER_UNIT[given] / GJ_PER_UNIT[own]

    def describe(self) -> str:
        return _("number, in the meter's unit unless another follows it")


@register
class Readings(CompanyTable):
    name = "readings"
    rank = 130
    allows_partial = True
    shared_by = "meter"
    tracks_new_rows = False
    month_field = "read_on"
    lists = {Meter: "meter"}
    export_ordering = ("meter", "read_on")
    informative = (
        *PREVIOUS_HEADINGS,
        *POINT_ALIASES,
        *CUSTOMER_ALIASES,
        "point",
        "customer",
        "adres",
        "address",
    )
    aliases = {
        "meter": METER_ALIASES,
        "date": ("data", "data odczytu", "dzień", "czas odczytu", "reading date", "timestamp"),
        "unit": UNIT_ALIASES,
        "value": (
            *("stan", "stan licznika", "wskazanie", "wskazanie licznika", "odczyt", "wartość"),
            *("stan bieżący", "stan końcowy", "reading"),
        ),
        "rollover": ("przekręcenie", "przewinięcie", "przepełnienie", "przejście przez zero"),
        "estimated": ("szacowany", "szacunkowy", "szacunek", "odczyt szacowany"),
    }

    company = owner("meter__company")
    meter = Column("meter", Reference(Meter, "serial"))
    date = Column("read_on", Moment())
    time = Column(None, Clock(), label=gettext_lazy("time of day"), exported=False)
    unit = Column(None, Text(), label=gettext_lazy("unit"), exported=False)
    value = Column("value", RegisterCell())

    class Meta:
        model = Reading
        import_id_fields = ("company", "meter", "date")
        fields = (*import_id_fields, "time", "unit", "value", "rollover", "estimated")

    @classmethod
    def reshape(cls, grid: Grid, options: Options, report: SheetReport) -> Block | None:
        for read in (read_by_dates, read_route_sheet, read_read_out):
            if block := read(cls, grid, options, report):
                return block
        return None

    def complete(self, row: dict[str, Any]) -> None:
        """A value that the file does not call an estimate is a real one, and replaces it."""
        if "value" in row:
            row.setdefault("estimated", False)

    def sift(self, entries: list[Entry]) -> list[Entry]:
        return last_of_each_day(entries)

    def arrange(self, entries: list[Entry]) -> list[Entry]:
        return without_overruled(entries)

    def import_instance(self, instance: Reading, row: dict[str, Any], **kwargs: Any) -> None:
        super().import_instance(instance, row)
        instance.read_at = row.get("time")

    def review(self, entries: list[Entry]) -> Iterable[tuple[Entry, str, str]]:
        return doubts_about(entries, today=timezone.localdate())
