"""Loads delivery points with all that a month needs of them, their substations included."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q

from billing.rules import contracts
from billing.rules.facts import Membership, Month, Substation, Supply
from billing.supply.models import substations
from billing.supply.models.contracts import Contract
from billing.supply.models.customers import Terms
from billing.supply.queries.points import load_points
from common.dated import during
from common.fields import amount_of
from common.periods import Period


def load_supplies(month: Month, customer_ids: Collection[int]) -> defaultdict[int, list[Supply]]:
    """By customer. Neighbours at a substation are loaded too, since shares depend on them."""
    terms = _load_terms(month, Q(customer__in=customer_ids))
    buildings = _load_buildings(month, {row.point_id for row in terms})
    stations = {row.substation_id: row.substation for row in buildings}
    if buildings:
        near = {pk for row in buildings for pk in (row.point_id, row.substation.point_id)}
        terms += _load_terms(month, Q(point__in=near) & ~Q(customer__in=customer_ids))
    terms.sort(key=lambda row: (row.point__code, row.valid_from))

    codes = {row.point_id: row.point__code for row in terms}
    supplied = set(codes)
    codes |= {row.point_id: row.point.code for row in stations.values()}
    points = load_points(month.seller["code"], month.period, codes)
    shared = {
        pk: Substation(
            points[row.point_id], row.utility_runs_pipes, [], row.point_id in supplied, pk
        )
        for pk, row in stations.items()
    }
    memberships = defaultdict(list)
    for each in buildings:
        memberships[each.point_id].append(
            Membership(shared[each.substation_id], each.span, each.heating_mw, each.share)
        )
    special = _load_contracts(month, supplied)

    supplies = defaultdict(list)
    for row in terms:
        supply = Supply(
            points[row.point_id],
            Period.between(row.valid_from, row.valid_until),
            row.group,
            row.capacity_mw,
            row.address,
            special.get((row.point_id, row.customer_id), ()),
            memberships.get(row.point_id, ()),
            row.invoice_group,
        )
        supplies[row.customer_id].append(supply)
        for substation in {each.substation for each in supply.memberships}:
            substation.supplies.append(supply)
    return supplies


class _TermsRow(NamedTuple):
    point__code: str
    valid_from: date
    valid_until: date | None
    point_id: int
    customer_id: int
    group: str
    capacity_mw: Decimal
    address: str
    invoice_group: str


def _load_terms(month: Month, which: Q) -> list[_TermsRow]:
    terms = Terms.objects.filter(during(month.period), which).order_by()
    return list(map(_TermsRow._make, terms.values_list(*_TermsRow._fields)))


def _load_buildings(month: Month, point_ids: Collection[int]) -> list[substations.Building]:
    """Every building of these points' substations."""
    current = substations.Building.objects.filter(during(month.period)).order_by()
    theirs = current.filter(point__in=point_ids).values("substation")
    return list(current.filter(substation__in=theirs).select_related("substation__point"))


def _load_contracts(
    month: Month, point_ids: Collection[int]
) -> dict[tuple[int, int], list[contracts.Contract]]:
    found = defaultdict(list)
    for row in Contract.objects.filter(during(month.period), point__in=point_ids):
        agreed = amount_of(row.agreed_heat), amount_of(row.agreed_transmission)
        found[row.point_id, row.customer_id].append(
            contracts.Contract(row.span, row.kind, row.planned_gj, *agreed, row.reason)
        )
    return found
