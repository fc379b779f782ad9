"""Whose turn it is in a case, since when and by when."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from common.periods import DAY, add_months

#: Code of Administrative Procedure, art. 35 § 3, for a particularly complex case.
DECISION_MONTHS = 2
#: For an erratum or a company's record. This is our choice.
REVIEW_DAYS = 14


class Task(StrEnum):
    DECIDE = "decide"
    ERRATUM = "erratum"
    CONFIRM = "confirm"
    #: The only one that is the company's.
    REPLY = "reply"


class Move(NamedTuple):
    """The regulator's request, or anything that the company sends."""

    day: date
    is_request: bool
    reply_by: date | None = None


@dataclass(frozen=True, slots=True)
class Turn:
    task: Task
    since: date | None
    due_on: date | None

    @property
    def is_regulators(self) -> bool:
        return self.task != Task.REPLY


def turn(task: Task, began_on: date | None, moves: Iterable[Move]) -> Turn:
    """`moves` are in order. The regulator's time stands still while it waits for a reply."""
    since, waited, asked_on, reply_by = began_on, timedelta(), None, None
    for move in moves:
        if began_on and move.day < began_on:
            continue
        if move.is_request:
            asked_on, reply_by = asked_on or move.day, move.reply_by or reply_by
        elif asked_on:
            since, waited = move.day, waited + (move.day - asked_on)
            asked_on = reply_by = None
    if asked_on:
        return Turn(Task.REPLY, asked_on, reply_by)
    if began_on is None:
        return Turn(task, since, None)
    if task == Task.DECIDE:
        return Turn(task, since, add_months(began_on, DECISION_MONTHS) + waited)
    return Turn(task, since, began_on + REVIEW_DAYS * DAY + waited)
