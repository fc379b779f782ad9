"""Warnings on imported readings: in the future, falling, or more than the capacity allows."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.db.models import OuterRef, Q, Subquery
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from billing.rules.readings import UNIT_FACTORS
from billing.rules.stays import GJ_PER_MW_DAY
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Meter, Reading
from common.formatting import number, trimmed
from common.periods import DAY, Period
from common.tables.entries import Entry

GJ_PER_UNIT = {unit: factor for unit, factor in UNIT_FACTORS.items() if unit != Meter.Unit.M3}
METERS_AT_ONCE = 2000


class StoredReading(NamedTuple):
    day: date
    value: Decimal
    rollover: bool


def doubts_about(entries: list[Entry], *, today: date) -> Iterator[tuple[Entry, str, str]]:
    """The readings are already stored, so each is compared with its neighbours, old or new."""
    imported: defaultdict[int, dict[date, Entry]] = defaultdict(dict)
    for entry in entries:
        meter_id, day = entry.key
        imported[meter_id][day] = entry
        if day > today:
            yield entry, "date", _("This date is in the future.")
    meter_ids = sorted(imported)
    for start in range(0, len(meter_ids), METERS_AT_ONCE):
        batch = meter_ids[start : start + METERS_AT_ONCE]
        days = {day for meter_id in batch for day in imported[meter_id]}
        capacities = _capacities(batch)
        # A meter may come back from recalibration with another register.
        installed = Installation.objects.filter(meter__in=batch, installed_on__isnull=False)
        first_days = set(installed.order_by().values_list("meter_id", "installed_on"))
        for meter_id, registers in _registers(batch, min(days), max(days)).items():
            new = imported[meter_id]
            for earlier, later in pairwise(registers):
                if (meter_id, later.day) in first_days:
                    continue
                blamed = new.get(later.day) or new.get(earlier.day)
                if blamed and (doubt := _doubt(blamed, earlier, later, capacities[meter_id])):
                    yield blamed, "value", doubt


def _doubt(
    entry: Entry,
    earlier: StoredReading,
    later: StoredReading,
    capacities: list[tuple[Period, Decimal]],
) -> str:
    meter = entry.row["meter"]
    used = later.value - earlier.value
    if used < 0 and not later.rollover:
        return _(
            "The register falls from %(earlier)s on %(first)s to %(later)s on %(last)s. "
            "If it rolled over, mark that; otherwise billing will be held."
        ) % {
            "earlier": trimmed(earlier.value),
            "later": trimmed(later.value),
            "first": date_format(earlier.day),
            "last": date_format(later.day),
        }
    if meter.unit not in GJ_PER_UNIT:
        return ""
    if later.rollover and meter.digits:
        used += 10**meter.digits
    span = Period(earlier.day + DAY, later.day)
    capacity = max((mw for period, mw in capacities if period.overlap(span)), default=0)
    drawn, possible = used * GJ_PER_UNIT[meter.unit], capacity * GJ_PER_MW_DAY * span.days
    if not capacity or drawn <= possible:
        return ""
    return _(
        "%(drawn)s GJ from %(first)s to %(last)s is more than the ordered %(capacity)s MW "
        "could deliver (%(possible)s GJ)."
    ) % {
        "drawn": number(drawn, 3),
        "first": date_format(span.first),
        "last": date_format(span.last),
        "capacity": trimmed(Decimal(capacity)),
        "possible": number(possible, 3),
    }


def _registers(meter_ids: list[int], first: date, last: date) -> dict[int, list[StoredReading]]:
    """The readings from `first` to `last`, and the nearest one on either side, by day."""
    own = Reading.objects.filter(meter=OuterRef("pk")).values("pk")
    meters = Meter.objects.filter(pk__in=meter_ids).order_by()
    before = Subquery(own.filter(read_on__lt=first).order_by("-read_on")[:1])
    after = Subquery(own.filter(read_on__gt=last).order_by("read_on")[:1])
    nearest = [pk for pair in meters.values_list(before, after) for pk in pair if pk]
    registers = defaultdict(list)
    for chosen in (Q(meter__in=meter_ids, read_on__range=(first, last)), Q(pk__in=nearest)):
        rows = Reading.objects.filter(chosen).order_by()
        for meter_id, *register in rows.values_list("meter_id", "read_on", "value", "rollover"):
            registers[meter_id].append(StoredReading._make(register))
    return {meter_id: sorted(each) for meter_id, each in registers.items()}


def _capacities(meter_ids: list[int]) -> dict[int, list[tuple[Period, Decimal]]]:
    terms = Terms.objects.filter(point__installations__meter__in=meter_ids).order_by()
    capacities = defaultdict(list)
    for meter_id, first, last, capacity in terms.values_list(
        "point__installations__meter", "valid_from", "valid_until", "capacity_mw"
    ):
        capacities[meter_id].append((Period.between(first, last), capacity))
    return capacities
