"""Loads points as the rules take them: meters, outages, and who was supplied when."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date

from django.db.models import Q

from billing.rules.facts import Deduction, Point
from billing.rules.stays import Occupancy, Tenancy
from billing.supply.models.customers import Terms
from billing.supply.models.substations import Building
from billing.supply.queries.deductions import meters_behind
from billing.supply.queries.meters import MARGIN, meters_during, outages_at
from common.periods import DAY, Period


def load_points(company: str, period: Period, codes: Mapping[int, str]) -> dict[int, Point]:
    """`codes` are the points' own, by their ids."""
    behind = meters_behind(codes.keys())
    further = {row.point_id: row.point_code for rows in behind.values() for row in rows}
    bare = _load_bare_points(company, period, {**codes, **further})
    points = {pk: bare[pk] for pk in codes}
    for pk, rows in behind.items():
        deductions = [
            Deduction(bare[row.point_id], meter, row.kind, row.is_ambiguous)
            for row in rows
            for meter in bare[row.point_id].meters
            if (meter.id, meter.installed_on) == (row.meter_id, row.installed_on)
        ]
        points[pk] = replace(bare[pk], deductions=deductions)
    return points


def _load_bare_points(company: str, period: Period, codes: Mapping[int, str]) -> dict[int, Point]:
    occupancies, handovers = load_occupancies(codes.keys())
    outages = outages_at(company, codes.keys())
    around = Period(period.first - MARGIN, period.last + MARGIN)
    # An outage is estimated from the month before it began.
    broken = {
        point
        for point, by_meter in outages.items()
        if any(each.period.overlap(around) for spans in by_meter.values() for each in spans)
    }
    edges = {
        point: [day for day in edges_of(occupancy) if day in around]
        for point, occupancy in occupancies.items()
    }
    meters = meters_during(period, codes.keys(), whole_history_at=broken, edges=edges)
    return {
        pk: Point(
            code,
            meters[pk],
            frozenset(handovers.get(pk, ())),
            pk,
            outages.get(pk, {}),
            occupancies[pk],
        )
        for pk, code in codes.items()
    }


def edges_of(occupancy: Occupancy) -> set[date]:
    """The days at whose end a customer's supply starts or ends."""
    ends: set[tuple[date, object]] = set()
    for period, who, _capacity in occupancy.tenancies:
        # Where one customer's terms merely change, an end and a start cancel out.
        ends ^= {(day, who) for day in _ends(period)}
    return {day for day, _who in ends}


def load_occupancies(
    point_ids: Collection[int],
) -> tuple[dict[int, Occupancy], dict[int, set[date]]]:
    """Each point's occupancy, and the days around each change in who shares its substation."""
    memberships = Building.objects.filter(
        Q(point__in=point_ids) | Q(substation__point__in=point_ids)
    ).order_by()
    fed = [
        (building, station, Period.between(first, last))
        for building, station, first, last in memberships.values_list(
            "point_id", "substation__point_id", "valid_from", "valid_until"
        )
    ]
    tenancies = defaultdict(list)
    terms = Terms.objects.filter(point__in={*point_ids, *(building for building, *_rest in fed)})
    for point, first, last, customer, capacity in terms.order_by("valid_from").values_list(
        "point_id", "valid_from", "valid_until", "customer_id", "capacity_mw"
    ):
        tenancies[point].append(Tenancy(Period.between(first, last), customer, capacity))
    occupancies = {point: Occupancy(tenancies[point]) for point in point_ids}

    changes: defaultdict[int, set[date]] = defaultdict(set)
    shares: defaultdict[int, list[Tenancy]] = defaultdict(list)
    for building, station, span in fed:
        changes[building].update(_ends(span))
        shares[station] += [
            Tenancy(days, (building, each.who), each.capacity_mw)
            for each in tenancies[building]
            if (days := each.period.overlap(span))
        ]
    for station, parts in shares.items():
        if station in occupancies:
            occupancies[station] = Occupancy.of_substation(parts)
            changes[station] = edges_of(occupancies[station])
    handovers = {
        point: {each for day in days if (day + DAY).day > 1 for each in (day, day + DAY)}
        for point, days in changes.items()
    }
    return occupancies, handovers


def _ends(period: Period) -> Iterator[date]:
    if period.first > date.min:
        yield period.first - DAY
    if period.last < date.max:
        yield period.last
