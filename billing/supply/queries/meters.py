from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db.models import F, Q

from billing.rules import outages
from billing.rules import readings as rules
from billing.rules.facts import Month
from billing.supply.models.meters import Installation, PinnedReading, Reading
from billing.supply.models.outages import Outage, Temperature
from common.amounts import ZERO
from common.dated import during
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
    """The meters in service at each point during the month, with the readings around it.

    Where supply starts or ends mid-month the neighbouring reading may be of any age, so those
    points are named in `whole_history_at`. So may the last real reading before an estimate.
    """
    first, last = month.period.first, month.period.last
    in_service = Installation.objects.filter(
        Q(installed_on=None) | Q(installed_on__lte=last),
        Q(removed_on=None) | Q(removed_on__gte=first),
        point__in=point_ids,
    )
    installations = list(
        map(_Installed._make, in_service.order_by().values_list(*_Installed._fields))
    )
    installations.sort(key=lambda row: (row.installed_on or date.min, row.meter__serial))
    whole = {row.meter_id for row in installations if row.point_id in whole_history_at}
    recent = {row.meter_id for row in installations} - whole
    around, always = (first - MARGIN, last + MARGIN), (date.min, date.max)
    readings = _load_readings(recent, around)
    estimated = {pk for pk, rows in readings.items() if any(row.estimated for row in rows)}
    readings |= _load_readings(whole | estimated, always)
    pins: defaultdict[int, dict[date, date]] = defaultdict(dict)
    for ids, days in ((recent, around), (whole, always)):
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
    """By point and meter, all outages of the meters that were broken in the month or on its eve."""
    around = Period(month.period.first - DAY, month.period.last)
    broken = Outage.objects.filter(during(around), meter__company__code=month.seller["code"])
    rows = Outage.objects.filter(
        meter__in=broken.values("meter"), meter__installations__point__in=point_ids
    ).annotate(point=F("meter__installations__point"), serial=F("meter__serial"))
    found: dict[int, dict[str, list[outages.Outage]]] = {}
    temperatures = load_temperatures(month.seller["code"]) if rows else outages.Temperatures()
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
