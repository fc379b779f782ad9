"""Every deadline of one company (Energy Law, art. 30, 36, 39 and 47)."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from datetime import date

from common.periods import DAY, add_months
from decisions.rules.cases import Case, Outcome, introduction_window, is_appealable
from decisions.rules.deadlines import Deadline, Kind, State, appeal, licence_deadlines, publication
from decisions.rules.licences import Permit
from tariffs.rules import validity
from tariffs.rules.date_checks import APPLICATION_MONTHS_AHEAD
from tariffs.rules.validity import TariffHistory, Version

INTRODUCTION = "introduced_on"


@dataclass(frozen=True)
class Docket:
    """A company's regulatory record."""

    history: TariffHistory
    permits: Sequence[Permit] = ()
    notice_days: int = 14
    #: The names of the versions that customers were told of.
    notified: Set[str] = frozenset()
    #: The numbers of the cases whose place of publication is on record.
    in_bulletin: Set[str] = frozenset()

    def deadlines(self, today: date) -> Iterator[Deadline]:
        for case in self.history.cases:
            yield from self.of_case(case)
        for version in self.history.versions:
            yield from self.of_version(version, today)
        yield from licence_deadlines(self.permits, today)

    def of_case(self, case: Case) -> Iterator[Deadline]:
        if is_appealable(case):
            yield appeal(case)
        if case.outcome == Outcome.APPROVED:
            introduced = any(v.introduced_on and v.case == case for v in self.history.versions)
            yield publication(case, surely_published=introduced or case.number in self.in_bulletin)
            yield self._introduction(case, introduced)

    def of_version(self, version: Version, today: date) -> Iterator[Deadline]:
        """A draft has none until it is approved."""
        if not (
            version.case.outcome == Outcome.APPROVED if version.case else version.introduced_on
        ):
            return
        lacks = "" if version.last_day else "valid_until" if version.introduced_on else INTRODUCTION
        if version.case or version.original.case:
            yield self._next_application(version, lacks)
        if version.case or version.last_day:
            settled = self._ending(version, today)
            yield Deadline(Kind.TARIFF_END, version.name, version.last_day, None, settled, lacks)
        yield self._customer_notice(version, today)

    def successor(self, version: Version) -> Version | None:
        if not version.introduced_on:
            return None
        later = self._introduced_after(version.introduced_on, version.series)
        return later[0] if later else None

    def _introduction(self, case: Case, introduced: bool) -> Deadline:
        if case.published_on is None:
            return Deadline(Kind.INTRODUCTION, case.number, None, lacks="published_on")
        window = introduction_window(case.published_on, case.not_before)
        overtaken = self._introduced_after(window.last, case.series)
        settled = State.MET if introduced else State.LAPSED if overtaken else None
        return Deadline(Kind.INTRODUCTION, case.number, window.last, window.first, settled)

    def _next_application(self, version: Version, lacks: str) -> Deadline:
        last_day, successor = version.last_day, self.successor(version)
        settled = None
        if self._has_applied_since(version) or (successor and not _carries_on(successor)):
            settled = State.MET
        elif successor:
            settled = State.LAPSED  # the amendment or stage carries the deadline on
        due_on = add_months(last_day, -APPLICATION_MONTHS_AHEAD) if last_day else None
        return Deadline(Kind.NEXT_APPLICATION, version.name, due_on, None, settled, lacks)

    def _has_applied_since(self, version: Version) -> bool:
        """Whether a later case seeks a new tariff, rather than an amendment."""
        first = version.original
        since = (first.case and first.case.began_on) or first.introduced_on or date.min
        not_successors = [
            other.case
            for other in self.history.versions
            if other.amends
            or other is version
            or (other.introduced_on or date.max) < (version.introduced_on or date.max)
        ]
        return any(
            case.series == version.series
            and case.outcome != Outcome.WITHDRAWN
            and case not in not_successors
            and (case.began_on or since) >= since
            for case in self.history.cases
        )

    def _ending(self, version: Version, today: date) -> State | None:
        successor, last_day = self.successor(version), version.last_day or date.max
        if successor and _carries_on(successor):
            return State.LAPSED
        since = successor.introduced_on if successor else None
        if since and (since <= today or since - DAY <= last_day):
            return State.MET
        return State.LAPSED if self._state(version, today) == validity.State.RUNNING_ON else None

    def _customer_notice(self, version: Version, today: date) -> Deadline:
        since = version.introduced_on
        settled = None
        if version.name in self.notified:
            settled = State.MET
        elif since and since <= today and self._state(version, today) == validity.State.ENDED:
            settled = State.LAPSED
        due_on = since - self.notice_days * DAY if since else None
        lacks = "" if since else INTRODUCTION
        return Deadline(Kind.CUSTOMER_NOTICE, version.name, due_on, None, settled, lacks)

    def _state(self, version: Version, today: date) -> validity.State:
        states = (s.state for s in self.history.standings(today) if s.version is version)
        return next(states, validity.State.ENDED)

    def _introduced_after(self, day: date, series: str) -> list[Version]:
        later = [
            version
            for version in self.history.versions
            if version.series == series and version.introduced_on and version.introduced_on > day
        ]
        return sorted(later, key=lambda version: version.introduced_on or day)


def _carries_on(version: Version) -> bool:
    return bool(version.amends or version.follows)
