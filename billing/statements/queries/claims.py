"""Finds the days of a bill that another customer's issued document still covers."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from billing.rules.claims import conflicts
from billing.rules.statement import Bill
from billing.statements.models.billed_points import BilledPoint
from billing.statements.queries.chains import load_chains
from billing.supply.models.substations import Building
from common.dated import during
from common.notes import Note, note
from common.periods import Period


class Claim(NamedTuple):
    customer_id: int
    statement_id: int
    problems: list[Note]


def claims_against(month: date, bills: Mapping[int, Bill]) -> dict[int, list[Claim]]:
    """By customer, for those whose bill would charge some day a second time."""
    wanted_by = defaultdict(set)
    for customer, bill in bills.items():
        for point in bill.point_ids.values():
            wanted_by[point].add(customer)
    billed = BilledPoint.objects.filter(point__in=list(wanted_by), month=month)
    pairs = {
        (customer, other)
        for point, other in billed.values_list("point_id", "statement__customer_id")
        for customer in wanted_by[point] - {other}
    }
    chains = load_chains(month, {other for _customer, other in pairs})
    claims = defaultdict(list)
    for customer, other in sorted(pairs):
        if problems := conflicts(bills[customer], chains[other]):
            claims[customer].append(Claim(other, chains[other].id, problems))
    return dict(claims)


def with_claimed_held(month: date, bills: dict[int, Bill]) -> dict[int, Bill]:
    """For customers who have no issued statement of the month."""
    problems = _shared_with_others(month, bills) | {
        customer: [each for claim in claims for each in claim.problems]
        for customer, claims in claims_against(month, bills).items()
    }
    return bills | {customer: bills[customer].held_by(why) for customer, why in problems.items()}


def _shared_with_others(month: date, bills: Mapping[int, Bill]) -> dict[int, list[Note]]:
    """A share of a substation's heat waits for the corrections of its other buildings."""
    sharing = {
        bill.point_ids[part["point"]]: (customer, part["point"])
        for customer, bill in bills.items()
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
    for point, (customer, code) in sharing.items():
        if problem := waits_for.get(station_of.get(point, 0)):
            problems[customer].append(note("at_point", point=code, row=point, problem=problem))
    return dict(problems)
