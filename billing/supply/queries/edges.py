"""Which edges of supply a reading may settle, however long before or after it they lie."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import OuterRef, Subquery

from billing.supply.models.meters import Installation, Reading
from billing.supply.queries.points import edges_of, load_occupancies
from common.batches import batches


def edges_resting_on(readings: Iterable[tuple[int, date]]) -> dict[date, set[int]]:
    """The points, by edge, that have no other real reading between it and one of these.

    `readings` are pairs of a meter's id and a day.
    """
    days_of = defaultdict(set)
    for meter, day in readings:
        days_of[meter].add(day)
    found = defaultdict(set)
    real = Reading.objects.filter(meter=OuterRef("meter"), estimated=False).values("read_on")
    for batch in batches(list(days_of)):
        days = {day for meter in batch for day in days_of[meter]}
        before = Subquery(real.filter(read_on__lt=min(days)).order_by("-read_on")[:1])
        after = Subquery(real.filter(read_on__gt=max(days)).order_by("read_on")[:1])
        served = Installation.objects.filter(meter__in=batch).order_by()
        neighbours = list(served.values_list("point_id", before, after))
        occupancies, _handovers = load_occupancies({point for point, *_days in neighbours})
        for point, earlier, later in neighbours:
            for edge in edges_of(occupancies[point]):
                if (earlier or date.min) < edge < (later or date.max):
                    found[edge].add(point)
    return found
