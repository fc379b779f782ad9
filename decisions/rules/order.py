"""Which orders of events a case can have. Only known dates are compared."""

from collections.abc import Iterator
from datetime import date

from common.notes import Note, note
from decisions.rules.cases import Case, Outcome, last_day_to_appeal

#: For each event, those that cannot come after it, the nearest first.
PRECEDING = {
    "decided_on": ("opened_on",),
    "delivered_on": ("decided_on", "opened_on"),
    "published_on": ("decided_on", "opened_on"),
    "waived_on": ("delivered_on", "decided_on", "opened_on"),
    "appealed_on": ("delivered_on", "decided_on", "opened_on"),
    "appeal_closed_on": ("appealed_on",),
    "valid_until": ("not_before", "decided_on"),
}
_AFTER_A_RULING = ("published_on", "waived_on", "appealed_on", "appeal_closed_on")
#: Beyond these, a date is a typing slip, and adding a term to it could leave the calendar.
PLAUSIBLE_YEARS = range(1990, 2200)


def impossibilities(case: Case) -> dict[str, Note]:
    """Why the case cannot have gone as recorded, by the field to put right."""
    days = {event: getattr(case, event) for event in ("opened_on", "not_before", *PRECEDING)}
    return implausible(days) or dict([*_out_of_order(case), *_contradictions(case)])


def implausible(days: dict[str, date | None]) -> dict[str, Note]:
    return {
        field: note("implausible_year", year=day.year)
        for field, day in days.items()
        if day and day.year not in PLAUSIBLE_YEARS
    }


def _out_of_order(case: Case) -> Iterator[tuple[str, Note]]:
    for event, earlier_events in PRECEDING.items():
        day = getattr(case, event)
        for earlier in earlier_events:
            earlier_day = getattr(case, earlier)
            if day and earlier_day and day < earlier_day:
                yield event, out_of_order(event, day, earlier, earlier_day)
                break


def out_of_order(event: str, day: date, earlier: str, earlier_day: date) -> Note:
    return note(
        "event_too_early",
        event=note(f"event_{event}"),
        day=day,
        earlier=note(f"event_{earlier}"),
        earlier_day=earlier_day,
    )


def _contradictions(case: Case) -> Iterator[tuple[str, Note]]:
    if case.outcome == Outcome.PENDING:
        for event in ("decided_on", "delivered_on", *_AFTER_A_RULING):
            if getattr(case, event):
                yield event, note("event_while_pending", event=note(f"event_{event}"))
    if case.outcome == Outcome.WITHDRAWN:
        for event in _AFTER_A_RULING:
            if getattr(case, event):
                yield event, note("event_after_withdrawal", event=note(f"event_{event}"))
    if case.prices_must_fall and case.outcome != Outcome.REFUSED:
        yield "prices_must_fall", note("fall_without_refusal")
    if case.waived_on and case.appealed_on:
        yield "appealed_on", note("appeal_and_waiver")
    if case.appeal_closed_on and not case.appealed_on:
        yield "appeal_closed_on", note("closed_without_appeal")
    if case.waived_on and case.delivered_on:
        last_day = last_day_to_appeal(case.delivered_on)
        if case.waived_on > last_day:
            yield "waived_on", note("waiver_too_late", last_day=last_day)
