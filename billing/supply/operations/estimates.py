"""Estimating the closing readings that a month lacks. The next real reading settles each."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from django.db import transaction
from simple_history.utils import bulk_create_with_history

from billing.rules.outages import estimated_register
from billing.rules.readings import closing_reading
from billing.supply.models.meters import Installation, Reading
from billing.supply.queries.meters import load_meters, load_temperatures
from billing.supply.queries.month import load_month
from common.changes import announce
from common.periods import month_end
from common.users import SiteUser
from decisions.models.companies import Company


class Estimated(NamedTuple):
    added: int
    #: The numbers of the meters that have too few readings to go by.
    left: list[str]


@transaction.atomic
def estimate_readings(
    *, company: Company, month: date, meter_ids: Collection[int], user: SiteUser | None = None
) -> Estimated:
    day = month_end(month)
    points = set(Installation.objects.filter(meter__in=meter_ids).values_list("point", flat=True))
    at_points = load_meters(load_month(company, month), points, whole_history_at=points)
    temperatures = load_temperatures(company.code)
    estimates, left = [], []
    for meter in (each for meters in at_points.values() for each in meters):
        if meter.id not in meter_ids or meter.in_service.last <= day:
            continue
        served = [each for each in meter.readings if each.day in meter.in_service]
        if closing_reading(served, day, company.reading_tolerance_days):
            continue
        value = estimated_register(replace(meter, readings=served), day, temperatures)
        if value is None:
            left.append(meter.serial)
        else:
            estimates.append(Reading(meter_id=meter.id, read_on=day, value=value, estimated=True))
    announce(Reading, bulk_create_with_history(estimates, Reading, default_user=user))
    return Estimated(len(estimates), sorted(left))
