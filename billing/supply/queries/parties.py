from collections.abc import Collection

from django.db.models import Q, QuerySet

from billing.supply.models.substations import Building
from common.dated import during
from common.periods import Period


def sharing_with(point_ids: Collection[int], period: Period) -> QuerySet[Building, int]:
    """The points whose shares depend on these: buildings of the same substations."""
    buildings = Building.objects.filter(during(period)).order_by()
    substations = buildings.filter(Q(point__in=point_ids) | Q(substation__point__in=point_ids))
    return buildings.filter(substation__in=substations.values("substation")).values_list(
        "point_id", flat=True
    )
