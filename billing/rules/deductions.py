"""A meter behind another: what it measures is taken off the point of the one in front."""

from collections.abc import Sequence

from common.periods import Period

_MEDIA = {"heat": "heat", "hot_water_heat": "heat", "carrier": "carrier"}


def is_deductible(kind: str, parent_kind: str) -> bool:
    return kind in _MEDIA and _MEDIA[kind] == _MEDIA.get(parent_kind)


def points_in_front(behind: Period, parent: Sequence[tuple[Period, int]]) -> set[int]:
    """Where the parent meter served meanwhile, or else nearest in time. It should be one point.

    That point deducts for as long as the meter is `behind`, so an exchange there changes nothing.
    """
    meanwhile = {
        point for days, point in parent if days.first < behind.last and behind.first < days.last
    }
    if meanwhile or not parent:
        return meanwhile
    earlier = [stay for stay in parent if stay[0].last <= behind.first]
    _days, nearest = max(earlier) if earlier else min(parent)
    return {nearest}
