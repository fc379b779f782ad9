"""Checks of a version's dates against the Energy Law, art. 47."""

from collections.abc import Iterator
from datetime import date

from common.notes import Note, note
from common.periods import DAY, add_months
from decisions.rules.cases import WINDOW_OPENS_AFTER_DAYS, Case, Outcome, introduction_window
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.succession import predecessor
from tariffs.rules.validity import TariffHistory, Version

APPLICATION_MONTHS_AHEAD = 2


def window_findings(case: Case | None, day: date | None, reason: str = "") -> Iterator[Finding]:
    """What is amiss with an introduction on that day; `None` for a draft."""
    if case is None or case.outcome != Outcome.APPROVED:
        return
    if case.published_on is None:
        yield Finding(Check.UNPUBLISHED, Severity.WARNING, note("unpublished", case=case.number))
        return
    window = introduction_window(case.published_on, case.not_before)
    if day is None or day in window:
        return
    eve_of_window = case.published_on + (WINDOW_OPENS_AFTER_DAYS - 1) * DAY
    if day == eve_of_window and day >= (case.not_before or day):
        yield Finding(Check.WINDOW, Severity.WARNING, note("fourteenth_day", day=day))
        return
    said = note("outside_window", day=day, first=window.first, last=window.last)
    if reason:
        said = note("with_reason", finding=said, reason=reason)
    yield Finding(Check.WINDOW, Severity.WARNING if reason else Severity.ERROR, said)


def impossible_day(version: Version) -> Note | None:
    """Why the version cannot start on its day, whatever reason is given."""
    day, case = version.introduced_on, version.case
    if day is None:
        return None
    if case and case.not_before and day < case.not_before:
        return note("before_not_before", day=day, case=case.number, not_before=case.not_before)
    if version.last_day and version.last_day < day:
        return note("after_last_day", day=day, last_day=version.last_day)
    return None


def late_applications(version: Version, history: TariffHistory) -> Iterator[Finding]:
    """A late application is a finding of the version it brings, or till then of the ending one."""
    previous = predecessor(version, history)
    if previous and version.case and version.case == _next_application(previous, history):
        yield from _if_late(version.case, previous)
    following = _next_application(version, history)
    if (
        following
        and all(other.case != following for other in history.versions)
        and not any(
            o.introduced_on and predecessor(o, history) is version for o in history.versions
        )
    ):
        yield from _if_late(following, version)


def _next_application(version: Version, history: TariffHistory) -> Case | None:
    """The first application for a successor. One for an amendment is not that."""
    since = version.original.introduced_on
    if not since or not version.introduced_on:
        return None
    amending = [other.case for other in history.versions if other.amends]
    later = {
        case.opened_on: case
        for case in history.cases
        if case.series == version.series
        and case.opened_on
        and case.opened_on >= since
        and case not in (version.case, *amending)
    }
    return later[min(later)] if later else None


def _if_late(case: Case, ending: Version) -> Iterator[Finding]:
    if not (case.opened_on and ending.last_day):
        return
    due_on = add_months(ending.last_day, -APPLICATION_MONTHS_AHEAD)
    if case.opened_on > due_on:
        said = note(
            "late_application",
            case=case.number,
            day=case.opened_on,
            due_on=due_on,
            tariff=ending.name,
        )
        yield Finding(Check.LATE_APPLICATION, Severity.WARNING, said)
