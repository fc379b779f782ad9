from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from billing.supply.models.customers import Point
from billing.supply.models.meters import Installation, Meter
from billing.supply.resources.customers import POINT_ALIASES
from billing.supply.resources.stays import Dates, stays_meant
from common.batches import batches
from common.tables.codes import Code, Reference
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.table import Column, Selection
from common.tables.widgets import Choice
from decisions.resources.base import CompanyTable, owner

METER_ALIASES = (
    *("licznik", "numer licznika", "nr licznika", "ciepłomierz", "nr ciepłomierza"),
    *("numer ciepłomierza", "numer fabryczny", "nr fabryczny", "numer seryjny", "nr seryjny"),
    *("serial", "serial number", "meter number", "meter id"),
)
UNIT_ALIASES = ("jednostka", "jednostka miary", "jm")
WATER_KINDS = (Meter.Kind.CARRIER, Meter.Kind.HOT_WATER)


def _kind() -> Choice:
    return Choice(heat=["ciepło", "ciepłomierz"], carrier=["nośnik", "nośnik ciepła", "wodomierz"])


class BareMeters(CompanyTable):
    meter = Column("serial", Code())
    kind = Column("kind", _kind())

    class Meta:
        model = Meter
        import_id_fields = ("company", "meter")
        fields = ("company", "meter", "kind", "unit", "digits")

    def import_instance(self, instance: Meter, row: dict[str, Any], **kwargs: Any) -> None:
        super().import_instance(instance, row)
        if instance.pk is None:
            if "unit" not in row and instance.kind in WATER_KINDS:
                instance.unit = Meter.Unit.M3
            if "kind" not in row and instance.unit == Meter.Unit.M3:
                instance.kind = Meter.Kind.CARRIER


@register
class Meters(CompanyTable):
    name = "meters"
    rank = 120
    parent = BareMeters
    lists = {Meter: "meter", Point: "point"}
    export_ordering = ("meter", "pk")
    key_extension = Dates._fields
    aliases = {
        "meter": METER_ALIASES,
        "point": POINT_ALIASES,
        "kind": ("rodzaj", "typ", "medium"),
        "unit": UNIT_ALIASES,
        "digits": ("liczba cyfr", "cyfry"),
        "installed_on": ("data montażu", "zamontowany", "od"),
        "removed_on": ("data demontażu", "zdemontowany", "do"),
        "deduct_from": (
            "licznik główny",
            "licznik nadrzędny",
            "podlicznik licznika",
            "parent meter",
        ),
    }

    company = owner("meter__company")
    meter = Column("meter", Reference(Meter, "serial"))
    point = Column("point", Reference(Point), required=False)
    kind = Column("meter__kind", _kind())
    unit = Column("meter__unit")
    digits = Column("meter__digits")
    deduct_from = Column("deduct_from", Reference(Meter, "serial"))

    class Meta:
        model = Installation
        import_id_fields = ("company", "meter", "point")
        fields = (
            *import_id_fields,
            "kind",
            "unit",
            "digits",
            "installed_on",
            "removed_on",
            "deduct_from",
        )

    @classmethod
    def title(cls) -> str:
        return BareMeters.title()

    def identify(self, entries: list[Entry]) -> None:
        rows = defaultdict(list)
        for entry in entries:
            rows[entry.key].append(entry)
        stored = defaultdict(list)
        for batch in batches(list({meter for meter, _point in rows})):
            stays = self.get_queryset().filter(meter__in=batch).order_by()
            for meter, point, *dates in stays.values_list("meter", "point", *Dates._fields):
                stored[meter, point].append(Dates(*dates))
        for key, alike in rows.items():
            for entry, meant in stays_meant(alike, stored[key]).items():
                entry.key = (*key, *meant)

    def is_parent_only(self, entry: Entry) -> bool:
        """A meter in the store has no point."""
        if entry.row.get("point"):
            return False
        if entry.row.get("installed_on") or entry.row.get("removed_on"):
            entry.fail(_("A meter with a date of installation needs its point."), "point")
        elif entry.row.get("deduct_from"):
            entry.fail(_("A deducted meter needs its point."), "point")
        elif "point" in entry.block.headings:
            entry.warn(_("This meter is installed at no point."), "point")
        return True

    def review(self, entries: list[Entry]) -> Iterable[tuple[Entry, str, str]]:
        """A circle may close within one file, so it shows only once the rows are stored."""
        by_pk = {entry.pk: entry for entry in entries}
        companies = {entry.row["company"] for entry in entries}
        deducted = self.get_queryset().filter(
            meter__company__in=companies, deduct_from__isnull=False
        )
        ended, linked = {}, set()
        for row in deducted.select_related("meter", "deduct_from"):
            ended[row.point_id, row.removed_on] = row
            linked.add(row.pk)
            if entry := by_pk.get(row.pk):
                try:
                    row.check_deduction()
                except ValidationError as error:
                    entry.fail(" ".join(error.messages), "deduct_from")
        for entry in entries if ended else ():
            day = entry.row.get("installed_on")
            if day and entry.pk not in linked and (old := ended.get((entry.row["point"].pk, day))):
                message = _(
                    "It replaces meter %(old)s, which was deducted from %(parent)s. Give it "
                    "deduct_from too."
                )
                yield entry, "meter", message % {"old": old.meter, "parent": old.deduct_from}

    def export_values(self, selection: Selection) -> Iterator[dict[str, Any]]:
        installed = super().export_values(selection)
        if selection.listed is not None and selection.listed.model is not Meter:
            return installed
        spare = BareMeters(self.user).select(selection).filter(installations=None)
        values = spare.values("company__code", "serial", "kind", "unit", "digits")
        return chain(installed, ({f"meter__{k}": v for k, v in each.items()} for each in values))
