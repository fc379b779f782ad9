"""A case as a sequence of events, past and expected."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import accumulate

from common.notes import Note, note
from decisions.rules.cases import (
    Case,
    Outcome,
    final_on,
    introduction_window,
    is_appealable,
    last_day_to_appeal,
)
from decisions.rules.deadlines import publication
from tariffs.rules.validity import Version


class Status(StrEnum):
    DONE = "done"
    EXPECTED = "expected"
    OVERDUE = "overdue"
    #: It happened, or may have, but nobody recorded when.
    UNDATED = "undated"


@dataclass(frozen=True, slots=True)
class Event:
    name: str
    day: date | None
    status: Status
    remark: Note | None = None

    @property
    def title(self) -> Note:
        return note(f"step_{self.name}")


def timeline(
    case: Case, versions: Sequence[Version], today: date, letters: Iterable[Event] = ()
) -> list[Event]:
    """By date. An undated event stays after those that come before it in the usual order."""
    events = [happened("application", case.opened_on, today), *letters]
    events.append(_ruling(case, versions, today))
    if is_appealable(case):
        events.append(happened("delivery", case.delivered_on, today))
    if case.outcome == Outcome.APPROVED:
        events.append(_publication(case, versions, today))
    if is_appealable(case):
        events += _appeal(case, today)
    if case.outcome == Outcome.APPROVED:
        events += _use(case, versions, today)
    latest = accumulate((event.day or date.min for event in events), max)
    placed = [(event.day or so_far, event) for event, so_far in zip(events, latest, strict=True)]
    return [event for _day, event in sorted(placed, key=lambda pair: pair[0])]


def happened(name: str, day: date | None, today: date, remark: Note | None = None) -> Event:
    status = Status.UNDATED if day is None else Status.DONE if day <= today else Status.EXPECTED
    return Event(name, day, status, remark)


def _due(name: str, day: date, today: date, remark: Note) -> Event:
    return Event(name, day, Status.OVERDUE if day < today else Status.EXPECTED, remark)


def _ruling(case: Case, versions: Sequence[Version], today: date) -> Event:
    if case.outcome == Outcome.PENDING:
        return Event("decision", None, Status.EXPECTED)
    if case.outcome == Outcome.WITHDRAWN:
        return happened("withdrawal", case.decided_on, today)
    if case.outcome == Outcome.REFUSED:
        remark = note("prices_must_fall") if case.prices_must_fall else None
        return happened("refusal", case.decided_on, today, remark)
    amended = next((version.amends for version in versions if version.amends), None)
    if amended:
        return happened("amendment", case.decided_on, today, note("amends", tariff=amended.name))
    return happened("approval", case.decided_on, today)


def _publication(case: Case, versions: Sequence[Version], today: date) -> Event:
    due_on = publication(case).due_on
    if case.published_on:
        late = note("after_deadline", day=due_on) if due_on and due_on < case.published_on else None
        return happened("publication", case.published_on, today, late)
    if due_on is None or any(version.introduced_on for version in versions):
        return Event("publication", None, Status.UNDATED)
    return _due("publication", due_on, today, note("by_this_day"))


def _appeal(case: Case, today: date) -> Iterator[Event]:
    last_day = last_day_to_appeal(case.delivered_on) if case.delivered_on else None
    if case.appealed_on:
        is_late = last_day is not None and last_day < case.appealed_on
        late = note("after_deadline", day=last_day) if last_day and is_late else None
        yield happened("appeal", case.appealed_on, today, late)
        if case.appeal_closed_on:
            yield happened("appeal_closed", case.appeal_closed_on, today)
    elif case.waived_on:
        yield happened("waiver", case.waived_on, today)
    elif last_day and today <= last_day:
        yield Event("last_day_to_appeal", last_day, Status.EXPECTED)
    if case.is_overturned:
        return
    if final := final_on(case):
        unused = not (case.appealed_on or case.waived_on)
        remark = note("not_appealed" if final <= today else "unless_appealed") if unused else None
        yield happened("finality", final, today, remark)
    elif case.appealed_on:
        yield Event("finality", None, Status.EXPECTED, note("awaits_court"))
    else:
        yield Event("finality", None, Status.UNDATED, note("lacks_delivered_on"))


def _use(case: Case, versions: Sequence[Version], today: date) -> Iterator[Event]:
    introduced = [version for version in versions if version.introduced_on]
    for version in introduced:
        name = note("tariff_named", tariff=version.name)
        yield happened("introduction", version.introduced_on, today, name)
        yield _expiry(version.last_day, today, name)
    if introduced:
        return
    if case.published_on:
        window = introduction_window(case.published_on, case.not_before)
        yield _due("introduction", window.last, today, note("window", first=window.first))
    else:
        yield Event("introduction", None, Status.EXPECTED, note("lacks_published_on"))
    last_day = versions[0].last_day if versions else case.valid_until
    months = case.valid_months if not last_day else None
    yield _expiry(last_day, today, note("months_of_term", months=months) if months else None)


def _expiry(last_day: date | None, today: date, remark: Note | None) -> Event:
    is_over = last_day is not None and last_day < today
    return Event("expiry", last_day, Status.DONE if is_over else Status.EXPECTED, remark)
