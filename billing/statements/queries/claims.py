"""Finds the days of a bill that another customer's issued document still covers."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from billing.rules.claims import conflicts
from billing.rules.shapes import ChainKey, chain_key, customer_of
from billing.rules.statement import Bill
from billing.statements.models.billed_points import BilledPoint
from billing.statements.queries.chains import load_chains
from billing.supply.models.substations import Building
from common.dated import during
from common.notes import Note, note
from common.periods import Period


class Claim(NamedTuple):
    chain: ChainKey
    statement_id: int
    problems: list[Note]


def claims_against(month: date, bills: Mapping[ChainKey, Bill]) -> dict[ChainKey, list[Claim]]:
    """For those bills that would charge some day a second time."""
    wanted_by = defaultdict(set)
    for key, bill in bills.items():
        for point in bill.point_ids.values():
            wanted_by[point].add(key)
    billed = BilledPoint.objects.filter(point__in=list(wanted_by), month=month)
    pairs = {
        (key, chain_key(customer, group, part))
        for point, customer, group, part in billed.values_list(
            "point_id", "statement__customer_id", "statement__invoice_group", "statement__part"
        )
        for key in wanted_by[point]
        if customer_of(key) != customer
    }
    chains = load_chains(month, {customer_of(other) for _key, other in pairs})
    claims = defaultdict(list)
    for key, other in sorted(pairs, key=lambda pair: chains[pair[1]].id):
        if problems := conflicts(bills[key], chains[other]):
            claims[key].append(Claim(other, chains[other].id, problems))
    return dict(claims)


def with_claimed_held(month: date, bills: dict[ChainKey, Bill]) -> dict[ChainKey, Bill]:
    """For bills that are not issued yet."""
    due = {key: bill for key, bill in bills.items() if not bill.is_needless}
    problems = _shared_with_others(month, due) | {
        key: [each for claim in claims for each in claim.problems]
        for key, claims in claims_against(month, due).items()
    }
    return bills | {key: bills[key].held_by(why) for key, why in problems.items()}


def _shared_with_others(month: date, bills: Mapping[ChainKey, Bill]) -> dict[ChainKey, list[Note]]:
    """A share of a substation's heat waits for the corrections of its other buildings."""
    sharing = {
        bill.point_ids[part["point"]]: (key, part["point"])
        for key, bill in bills.items()
        for part in bill.content["slices"]
        if any(each["code"].startswith("shared_") for each in part.get("notes", ()))
    }
    if not sharing:
        return {}
    buildings = Building.objects.filter(during(Period.month_of(month))).order_by()
    station_of = dict(buildings.filter(point__in=sharing).values_list("point_id", "substation_id"))
    neighbours = buildings.filter(substation__in=station_of.values())
    stations = dict(neighbours.values_list("point_id", "substation_id"))
    marked = BilledPoint.objects.filter(
        point__in=stations, month=month, statement__mark__isnull=False
    ).order_by("statement_id")
    waits_for = {
        stations[point]: note("shared_with_others", number=number, customer=buyer, row=pk)
        for point, pk, number, buyer in marked.values_list(
            "point_id", "statement_id", "statement__number", "statement__customer__code"
        )
    }
    problems = defaultdict(list)
    for point, (key, code) in sharing.items():
        if problem := waits_for.get(station_of.get(point, 0)):
            problems[key].append(note("at_point", point=code, row=point, problem=problem))
    return dict(problems)
