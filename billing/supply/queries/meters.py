from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import F, Q

from billing.rules import outages
from billing.rules import readings as rules
from billing.rules.facts import Month
from billing.supply.models.meters import Installation, PinnedReading, Reading
from billing.supply.models.outages import Outage, Temperature
from common.amounts import ZERO
from common.periods import DAY, Period
from decisions.models.companies import MAX_READING_TOLERANCE

# A pinned reading may date from when the company's tolerance was wider.
MARGIN = (MAX_READING_TOLERANCE + 1) * DAY


class _Installed(NamedTuple):
    meter_id: int
    point_id: int
    installed_on: date | None
    removed_on: date | None
    meter__serial: str
    meter__kind: str
    meter__unit: str
    meter__digits: int | None


def load_meters(
    month: Month, point_ids: Collection[int], *, whole_history_at: Collection[int] = ()
) -> defaultdict[int, list[rules.Meter]]:
    """The meters in service at each point during the month, with the readings around it."""
    return meters_during(month.period, point_ids, whole_history_at=whole_history_at)


def meters_during(
    period: Period,
    point_ids: Collection[int],
    *,
    whole_history_at: Collection[int] = (),
    edges: Mapping[int, Collection[date]] | None = None,
) -> defaultdict[int, list[rules.Meter]]:
    """`edges` are each point's days of change. One beyond the loaded readings needs neighbours of
    any age, and so does an estimate; other meters get only the readings around the period.
    """
    in_service = Installation.objects.filter(
        Q(installed_on=None) | Q(installed_on__lte=period.last),
        Q(removed_on=None) | Q(removed_on__gte=period.first),
        point__in=point_ids,
    )
    installations = list(
        map(_Installed._make, in_service.order_by().values_list(*_Installed._fields))
    )
    installations.sort(key=lambda row: (row.installed_on or date.min, row.meter__serial))
    meter_ids = {row.meter_id for row in installations}

    around = (period.first - MARGIN, period.last + MARGIN)
    readings = _load_readings(meter_ids, around)
    whole = {
        row.meter_id
        for row in installations
        if row.point_id in whole_history_at
        or _needs_history(readings[row.meter_id], (edges or {}).get(row.point_id, ()))
    }
    readings |= _load_readings(whole, (date.min, date.max))
    pins: defaultdict[int, dict[date, date]] = defaultdict(dict)
    for ids, days in ((meter_ids - whole, around), (whole, (date.min, date.max))):
        pinned = PinnedReading.objects.filter(meter__in=ids, month_end__range=days)
        for meter, end, day in pinned.values_list("meter_id", "month_end", "read_on"):
            pins[meter][end] = day

    meters = defaultdict(list)
    for row in installations:
        meters[row.point_id].append(
            rules.Meter(
                serial=row.meter__serial,
                readings=readings[row.meter_id],
                kind=row.meter__kind,
                unit=row.meter__unit,
                digits=row.meter__digits,
                installed_on=row.installed_on,
                removed_on=row.removed_on,
                pins=pins[row.meter_id],
                id=row.meter_id,
            )
        )
    return meters


def _needs_history(readings: Sequence[rules.Reading], edges: Collection[date]) -> bool:
    if any(reading.estimated for reading in readings):
        return True
    if not readings:
        return bool(edges)
    return any(not readings[0].day - DAY <= day <= readings[-1].day for day in edges)


def _load_readings(
    meter_ids: Collection[int], days: tuple[date, date]
) -> defaultdict[int, list[rules.Reading]]:
    stored = Reading.objects.filter(meter__in=meter_ids, read_on__range=days)
    readings = defaultdict(list)
    for meter, day, value, rollover, estimated, pk in stored.order_by(
        "meter_id", "read_on"
    ).values_list("meter_id", "read_on", "value", "rollover", "estimated", "pk"):
        readings[meter].append(rules.Reading(day, value, rollover, estimated, pk))
    return readings


def load_outages(
    month: Month, point_ids: Collection[int]
) -> dict[int, dict[str, list[outages.Outage]]]:
    """By point and meter, every outage of the meters that have served there."""
    return outages_at(month.seller["code"], point_ids)


def outages_at(
    company: str, point_ids: Collection[int]
) -> dict[int, dict[str, list[outages.Outage]]]:
    rows = (
        Outage.objects.filter(meter__installations__point__in=point_ids)
        .annotate(point=F("meter__installations__point"), serial=F("meter__serial"))
        .distinct()
    )
    found: dict[int, dict[str, list[outages.Outage]]] = {}
    temperatures = load_temperatures(company) if rows else outages.Temperatures()
    for row in rows:
        found.setdefault(row.point, {}).setdefault(row.serial, []).append(
            outages.Outage(
                period=row.span,
                temperatures=temperatures,
                previous=row.previous,
                water_gj=row.water_gj or ZERO,
                indoor=row.indoor,
                outdoor=row.outdoor,
                previous_outdoor=row.previous_outdoor,
                agreed=row.agreed,
                reason=row.reason,
                id=row.pk,
            )
        )
    return found


def load_temperatures(company: str) -> outages.Temperatures:
    rows = Temperature.objects.filter(company__code=company).order_by()
    means = rows.values_list("valid_from", "valid_until", "mean")
    return outages.Temperatures([(Period(first, last), mean) for first, last, mean in means])
