"""What a deadline is, and those that follow from a case or a licence alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from common.periods import DAY, Period, add_months
from decisions.rules.cases import PUBLICATION_DAYS, Case, last_day_to_appeal
from decisions.rules.licences import Permit, first_unlicensed_day

EXTENSION_MONTHS_AHEAD = 18


class Kind(StrEnum):
    APPEAL = "appeal"
    PUBLICATION = "publication"
    INTRODUCTION = "introduction"
    NEXT_APPLICATION = "next_application"
    TARIFF_END = "tariff_end"
    CUSTOMER_NOTICE = "customer_notice"
    LICENCE_EXTENSION = "licence_extension"
    LICENCE_END = "licence_end"


class State(StrEnum):
    """The most pressing first."""

    OVERDUE = "overdue"
    DUE_SOON = "due_soon"
    UPCOMING = "upcoming"
    NEEDS_DATE = "needs_date"
    MET = "met"
    LAPSED = "lapsed"


PRESSING = (State.OVERDUE, State.DUE_SOON)
OPEN = (*PRESSING, State.UPCOMING, State.NEEDS_DATE)

#: How many days ahead a deadline is due soon: more for what takes longer to prepare.
WARNING_DAYS = {
    Kind.APPEAL: 14,
    Kind.PUBLICATION: 14,
    Kind.INTRODUCTION: 14,
    Kind.CUSTOMER_NOTICE: 14,
    Kind.NEXT_APPLICATION: 30,
    Kind.TARIFF_END: 30,
    Kind.LICENCE_EXTENSION: 90,
    Kind.LICENCE_END: 90,
}


@dataclass(frozen=True, slots=True)
class Deadline:
    kind: Kind
    #: The number of the decision or licence, or the name of the tariff.
    subject: str
    due_on: date | None
    opens_on: date | None = None
    #: The state, where events and not the calendar have settled it.
    settled: State | None = None
    #: The field whose date is wanted, if one is.
    lacks: str = ""

    def state(self, today: date) -> State:
        if self.settled:
            return self.settled
        if self.lacks or self.due_on is None:
            return State.NEEDS_DATE
        if self.due_on < today:
            # Nobody has to appeal.
            return State.LAPSED if self.kind == Kind.APPEAL else State.OVERDUE
        soon = (self.due_on - today).days <= WARNING_DAYS[self.kind]
        return State.DUE_SOON if soon else State.UPCOMING


def appeal(case: Case) -> Deadline:
    delivered_on = case.delivered_on
    return Deadline(
        Kind.APPEAL,
        case.number,
        last_day_to_appeal(delivered_on) if delivered_on else None,
        opens_on=delivered_on,
        settled=State.MET if case.appealed_on or case.waived_on else None,
        lacks="" if delivered_on else "delivered_on",
    )


def publication(case: Case, *, surely_published: bool = False) -> Deadline:
    """One that was surely published, on a day unknown, is not overdue: it needs that date."""
    due_on = case.decided_on + PUBLICATION_DAYS * DAY if case.decided_on else None
    lacks = "published_on" if surely_published else "" if due_on else "decided_on"
    settled = State.MET if case.published_on else None
    return Deadline(Kind.PUBLICATION, case.number, due_on, settled=settled, lacks=lacks)


def licence_deadlines(permits: Sequence[Permit], today: date) -> Iterator[Deadline]:
    for permit in permits:
        last_day = permit.last_day
        lacks = "" if last_day else "valid_until"
        ending = _ending(permit, permits, today)
        if permit.extension_applied_on:
            extension: State | None = State.MET
        elif permit.revoked_on or (last_day and last_day < today):
            extension = ending or State.LAPSED
        else:
            extension = ending
        apply_by = add_months(last_day, -EXTENSION_MONTHS_AHEAD) if last_day else None
        yield Deadline(
            Kind.LICENCE_EXTENSION, permit.number, apply_by, settled=extension, lacks=lacks
        )
        yield Deadline(Kind.LICENCE_END, permit.number, last_day, settled=ending, lacks=lacks)


def _ending(permit: Permit, permits: Sequence[Permit], today: date) -> State | None:
    """Met where another licence takes over; lapsed once a revocation has taken effect."""
    if permit.last_day:
        next_day = permit.last_day + DAY
        if first_unlicensed_day(permits, permit.kind, Period(next_day, next_day)) is None:
            return State.MET
    return State.LAPSED if permit.revoked_on and permit.revoked_on <= today else None
