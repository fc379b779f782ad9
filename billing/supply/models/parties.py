"""Who is supplied from a delivery point or a group substation."""

from collections import defaultdict
from collections.abc import Collection

from billing.rules.extras import Party
from billing.supply.models.customers import Terms
from billing.supply.models.substations import Building
from common.dated import during
from common.periods import Period


def parties_at(point_ids: Collection[int], period: Period) -> defaultdict[int, list[Party]]:
    """For each point, its own customers or those of its buildings, in the order of the codes."""
    feeders = defaultdict(list, {pk: [(pk, period)] for pk in point_ids})
    buildings = Building.objects.filter(during(period), substation__point__in=point_ids)
    for point, substation, first, last in buildings.order_by().values_list(
        "point_id", "substation__point_id", "valid_from", "valid_until"
    ):
        feeders[point].append((substation, Period.between(first, last)))
    terms = Terms.objects.filter(during(period), point__in=list(feeders)).select_related("point")
    parties = defaultdict(list)
    for row in sorted(terms, key=lambda row: (row.point.code, row.valid_from)):
        for feeder, fed in feeders[row.point_id]:
            if (days := row.span.overlap(fed)) and days.overlap(period):
                parties[feeder].append(
                    Party(row.customer_id, days, row.point.code, row.group, row.capacity_mw)
                )
    return parties
