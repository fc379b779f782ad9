"""Which meters stand behind which points."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from billing.rules.deductions import points_in_front
from billing.supply.models.meters import Installation


class Behind(NamedTuple):
    """A deducted meter's installation."""

    meter_id: int
    installed_on: date | None
    point_id: int
    point_code: str
    #: That of the meter in front.
    kind: str
    is_ambiguous: bool


def meters_behind(point_ids: Collection[int]) -> dict[int, list[Behind]]:
    """By the point that pays the difference."""
    served = Installation.objects.filter(point__in=point_ids).values("meter")
    deducted = Installation.objects.filter(deduct_from__in=served)
    rows = list(deducted.select_related("point", "deduct_from").order_by("meter__serial", "pk"))
    stays = defaultdict(list)
    for stay in Installation.objects.filter(meter__in={row.deduct_from_id for row in rows}):
        stays[stay.meter_id].append((stay.span, stay.point_id))
    found = defaultdict(list)
    for row in rows:
        assert row.deduct_from
        points = points_in_front(row.span, stays[row.deduct_from.pk])
        behind = Behind(
            row.meter_id,
            row.installed_on,
            row.point_id,
            row.point.code,
            row.deduct_from.kind,
            len(points) > 1,
        )
        for point in points:
            found[point].append(behind)
    return {point: each for point, each in found.items() if point in point_ids}


def with_points_in_front(point_ids: Collection[int]) -> set[int]:
    """These points, and any from which one of their meters may be deducted."""
    deducted = Installation.objects.filter(point__in=point_ids, deduct_from__isnull=False)
    in_front = Installation.objects.filter(meter__in=deducted.values("deduct_from")).order_by()
    return {*point_ids, *in_front.values_list("point_id", flat=True)}
