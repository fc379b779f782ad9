"""Estimating the closing readings that a month lacks. The next real reading settles each."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from simple_history.utils import bulk_create_with_history

from billing.models.meters import Installation, Reading
from billing.models.statements import Statement
from billing.queries.meters import load_meters, load_temperatures
from billing.queries.month import load_month
from billing.rules.outages import estimated_register
from billing.rules.readings import closing_reading
from common.changes import announce
from common.notes import Note
from common.periods import month_end
from decisions.models.companies import Company


class Estimated(NamedTuple):
    added: int
    #: The numbers of the meters that have too few readings to go by.
    left: list[str]


def lacking_readings(statements: QuerySet[Statement], month: date) -> Iterator[int]:
    """The ids of the meters whose missing closing reading holds one of these statements."""
    held = statements.filter(month=month, status=Statement.Status.HELD, revision=0).order_by()
    for problems in held.values_list("problems", flat=True).iterator():
        for problem in map(Note.from_json, problems):
            cause = problem["problem"] if problem.code == "at_point" else problem
            if cause.code == "no_closing_reading" and cause["day"] == month_end(month):
                yield cause["row"]


@transaction.atomic
def estimate_readings(
    *, company: Company, month: date, meter_ids: Collection[int], user: Any = None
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
