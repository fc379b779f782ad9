"""Which version of a tariff applies on a day (Energy Law, art. 47)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from common.periods import DAY, term_end
from decisions.rules.cases import Case, Outcome, final_on, introduction_window
from tariffs.rules.prices import Group

# So that a run-on always ends, an unknown delivery or publication counts as this long after the
# decision.
ASSUMED_DELAY = 14 * DAY


@dataclass(frozen=True, slots=True, eq=False)
class Version:
    company: str
    name: str
    series: str = ""
    introduced_on: date | None = None
    case: Case | None = None
    amends: Version | None = None
    valid_until: date | None = None
    groups: Mapping[str, Group] = field(default_factory=dict)
    note: str = ""
    id: int = 0
    #: For a stage: the version whose later price period it is.
    follows: Version | None = None
    no_decision_reason: str = ""
    is_submitted: bool = False

    @property
    def last_day(self) -> date | None:
        """The last approved day; `None` where nothing ends the version."""
        if self.follows:
            return self.follows.last_day
        if self.case is None:
            own = self.valid_until
        elif self.case.valid_until or not (self.case.valid_months and self.introduced_on):
            own = self.case.valid_until
        else:
            own = term_end(self.introduced_on, self.case.valid_months)
        return own or (self.amends.last_day if self.amends else None)

    @property
    def original(self) -> Version:
        earlier = self.amends or self.follows
        return earlier.original if earlier else self

    @property
    def first_stage(self) -> Version:
        return self.follows.first_stage if self.follows else self


class State(StrEnum):
    IN_FORCE = "in_force"
    RUNNING_ON = "running_on"
    ENDED = "ended"


@dataclass(frozen=True, slots=True)
class Standing:
    version: Version
    state: State

    @property
    def applies(self) -> bool:
        return self.state != State.ENDED


@dataclass(frozen=True, slots=True)
class TariffHistory:
    """One company's versions, drafts included, and its cases."""

    versions: Sequence[Version] = ()
    cases: Sequence[Case] = ()

    def standings(self, day: date) -> list[Standing]:
        """For each series, the version introduced last by that day, and whether it applies."""
        latest: dict[str, Version] = {}
        for introduced_on, version in self._introduced():
            if introduced_on <= day:
                latest[version.series] = version
        return [Standing(version, self._state(version, day)) for version in latest.values()]

    def owner_of(self, case: Case) -> Version | None:
        """A decision belongs to one version: the one submitted, or else the first introduced."""
        return min(
            (each for each in self.versions if each.case == case and not each.follows),
            key=lambda each: (not each.is_submitted, each.introduced_on or date.max, each.id),
            default=None,
        )

    def lost_approval(self, version: Version) -> bool:
        """The court annulled or changed its approval, and no new decision is on record."""
        case = version.case
        if not (case and case.is_overturned and case.outcome == Outcome.APPROVED):
            return False
        return not any(
            other != case
            and other.series == case.series
            and other.outcome == Outcome.APPROVED
            and (other.decided_on or date.min) >= (case.appeal_closed_on or date.max)
            for other in self.cases
        )

    def _introduced(self) -> list[tuple[date, Version]]:
        dated = [
            (version.introduced_on, version)
            for version in self.versions
            if version.introduced_on
            and (not version.case or version.case.outcome == Outcome.APPROVED)
        ]
        return sorted(dated, key=lambda pair: pair[0])

    def _state(self, version: Version, day: date) -> State:
        if day <= (version.last_day or date.max):
            return State.IN_FORCE
        applications = self._later_applications(version, day)
        if any(_demands_lower_prices(case, day) for case in applications):
            return State.ENDED
        return (
            State.RUNNING_ON if any(_is_open(case, day) for case in applications) else State.ENDED
        )

    def _later_applications(self, version: Version, day: date) -> list[Case]:
        """The cases that seek a successor to `version`."""
        series = [pair for pair in self._introduced() if pair[1].series == version.series]
        spent = {other.case.number for since, other in series if other.case and since <= day}
        original = version.original
        after = (original.case and original.case.began_on) or original.introduced_on or date.min
        # A case opened under the next version seeks that one's successor.
        before = min((since for since, _version in series if since > day), default=date.max)
        return [
            case
            for case in self.cases
            if case.series == version.series
            and case.number not in spent
            and after <= (case.began_on or after) <= before
        ]


def _demands_lower_prices(case: Case, day: date) -> bool:
    refused = case.outcome == Outcome.REFUSED and case.prices_must_fall
    return refused and (case.decided_on or date.min) <= day


def _is_open(case: Case, day: date) -> bool:
    """Whether the case, as it stood on that day, could still bring a new tariff."""
    if case.outcome == Outcome.PENDING:
        return True
    decided_on = case.decided_on or case.delivered_on or case.published_on
    if decided_on is None:
        return False
    if day < decided_on:
        return True
    if case.outcome == Outcome.WITHDRAWN:
        return False
    assumed = decided_on + ASSUMED_DELAY
    not_final = day < (
        final_on(replace(case, delivered_on=case.delivered_on or assumed)) or date.max
    )
    if case.outcome == Outcome.REFUSED:
        return not_final
    under_appeal = case.appealed_on is not None and case.appealed_on <= day and not_final
    return under_appeal or day <= introduction_window(case.published_on or assumed).last
