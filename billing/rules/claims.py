"""A point's day is billed to one customer. An issued document that has it holds the others."""

from billing.rules.corrections import Chain, days_billed
from billing.rules.statement import Bill
from common.notes import Note, note


def conflicts(bill: Bill, other: Chain) -> list[Note]:
    """A note for each point at which the other customer's chain covers some of the bill's days."""
    taken = list(days_billed(other.content, other.point_ids or {}))
    shared = {
        point
        for point, days in days_billed(bill.content, bill.point_ids)
        if any(point == theirs and days.overlap(their_days) for theirs, their_days in taken)
    }
    problem = note(
        "billed_to_another",
        number=other.number,
        customer=other.content["buyer"]["code"],
        row=other.id,
    )
    return [
        note("at_point", point=code, row=point, problem=problem)
        for code, point in bill.point_ids.items()
        if point in shared
    ]
