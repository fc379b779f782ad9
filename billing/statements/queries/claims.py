"""Finds the days of a bill that another customer's issued document still covers."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from billing.rules.claims import conflicts
from billing.rules.statement import Bill
from billing.statements.models.billed_points import BilledPoint
from billing.statements.queries.chains import load_chains
from common.notes import Note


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
    return bills | {
        customer: bills[customer].held_by([each for claim in claims for each in claim.problems])
        for customer, claims in claims_against(month, bills).items()
    }
