"""The records that one row of the flat sheet makes, each checked as in its own table."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.supply.models.customers import Customer, Terms
from billing.supply.models.meters import Installation, Meter, Reading
from billing.supply.resources.customers import Customers, Points
from billing.supply.resources.meters import BareMeters, Meters
from billing.supply.resources.readings import Readings, RegisterCell
from common.batches import batches
from common.tables.entries import Entry
from common.tables.table import Column
from common.tables.units import normal_unit
from common.users import SiteUser

CUSTOMER_DETAILS = ("name", "nip", "street", "postcode", "city", "email", "bank_account")


class CustomerStage(Customers):
    class Meta:
        model = Customer
        import_id_fields = ("company", "customer")
        fields = (*import_id_fields, *CUSTOMER_DETAILS)

    def __init__(self, user: SiteUser | None = None) -> None:
        super().__init__(user)
        self.columns["name"].required = False

    def identify(self, entries: list[Entry]) -> None:
        """A customer's details may stand in just one of its rows, or be spaced unlike in others."""
        said: defaultdict[Any, dict[str, Any]] = defaultdict(dict)
        for entry in reversed(entries):
            entry.row = {
                name: " ".join(value.split()) if name in CUSTOMER_DETAILS else value
                for name, value in entry.row.items()
                if value
            }
            said[entry.key] |= entry.row
        for entry in entries:
            entry.row = said[entry.key] | entry.row

    def validate_instance(self, instance: Customer, *args: Any, **kwargs: Any) -> None:
        if not instance.name:
            message = _("This row is new, so it needs the column “%(label)s” (%(key)s).")
            details = {"label": self.columns["name"].heading, "key": "name"}
            raise ValidationError({"name": message % details})
        super().validate_instance(instance)


class TermsStage(Points):
    first_day = Column("valid_from", column_name="from", required=False)

    class Meta:
        model = Terms
        import_id_fields = ("company", "point", "from")
        fields = (*import_id_fields, "customer", "address", "group", "capacity_mw", "invoice_group")

    def identify(self, entries: list[Entry]) -> None:
        """A row with no date means the stored terms, or else ones that cover all of last year."""
        undated = [entry for entry in entries if not entry.row.get("from")]
        stored: dict[tuple[int, int | None], date] = {}
        for batch in batches(list({entry.row["point"].pk for entry in undated})):
            terms = self.get_queryset().filter(point__in=batch).order_by("valid_from")
            for point, customer, first_day in terms.values_list("point", "customer", "valid_from"):
                stored.setdefault((point, None), first_day)
                stored.setdefault((point, customer), first_day)
        for entry in undated:
            row = entry.row
            point, year = (
                row["point"].pk,
                (row["company"].billing_from or timezone.localdate()).year,
            )
            row["from"] = (
                stored.get((point, getattr(row.get("customer"), "pk", None)))
                or stored.get((point, None))
                or date(year - 1, 1, 1)
            )
            entry.key = point, row["from"]


class MeterStage(BareMeters):
    def arrange(self, entries: list[Entry]) -> list[Entry]:
        """A new meter counts in the unit that heads the readings, as in `Stan [MWh]`."""
        units = {normal_unit(unit): unit for unit in Meter.Unit.values}
        companies = {entry.row.get("company") for entry in entries}
        known = set(
            self.get_queryset()
            .filter(company__in=companies - {None})
            .values_list("company", "serial")
        )
        for entry in entries:
            heading = entry.block.headings.get("value")
            if (
                heading
                and entry.key not in known
                and (unit := units.get(normal_unit(heading.unit)))
            ):
                entry.row.setdefault("unit", unit)
        return entries


class InstallationStage(Meters):
    class Meta:
        model = Installation
        import_id_fields = ("company", "meter", "point")
        fields = (*import_id_fields, "installed_on", "deduct_from")


class ReadingStage(Readings):
    date = Column("read_on", required=False)
    value = Column("value", RegisterCell(), required=False)

    class Meta:
        model = Reading
        import_id_fields = ("company", "meter", "date")
        fields = (*import_id_fields, "unit", "value", "estimated")

    def identify(self, entries: list[Entry]) -> None:
        for entry in entries:
            entry.key = entry.key[0], entry.row.get("date") or None

    def is_parent_only(self, entry: Entry) -> bool:
        """A meter that nobody has read yet is still a meter."""
        if entry.row.get("value") in (None, ""):
            if "value" in entry.block.headings:
                entry.warn(_("This meter has no reading."), "value")
            return True
        if not entry.row.get("date"):
            entry.fail(_("A reading needs its date."), "date")
        return entry.failed
