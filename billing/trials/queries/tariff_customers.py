"""The customers whom a new version of a tariff concerns."""

from datetime import date

from django.db.models import Q, QuerySet

from billing.supply.models.customers import Terms
from tariffs.rules.prices import GroupKind
from tariffs.rules.review import Review


def terms_left_without_group(review: Review, day: date) -> QuerySet[Terms]:
    """Terms that would have no prices if the version were introduced on that day."""
    version = review.version
    beside = [now.version for now in review.history.standings(day)]
    offered = {
        symbol
        for each in (version, *(other for other in beside if other.series != version.series))
        for symbol, group in each.groups.items()
        if group.kind != GroupKind.SOURCE
    }
    return (
        Terms.objects.filter(point__company__code=version.company)
        .filter(Q(valid_until=None) | Q(valid_until__gte=day))
        .exclude(group__in=offered)
        .select_related("customer", "point")
        .order_by("group", "point__code")
    )
