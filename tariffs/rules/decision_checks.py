"""A version's prices need a decision of their own that still stands."""

from collections.abc import Iterator, Sequence

from common.notes import Note, note
from common.periods import Period
from decisions.rules.licences import Permit
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.licence_checks import priced_activities
from tariffs.rules.validity import TariffHistory, Version


def decision_findings(
    version: Version, history: TariffHistory, permits: Sequence[Permit], term: Period
) -> Iterator[Finding]:
    for problem in (borrowed_decision(version, history), lost_approval(version, history)):
        if problem:
            yield Finding(Check.DECISION, Severity.ERROR, problem)
    if version.introduced_on and version.case is None and _is_licensed(version, permits, term):
        if reason := version.no_decision_reason or version.first_stage.no_decision_reason:
            yield Finding(Check.DECISION, Severity.WARNING, note("needs_none", reason=reason))
        else:
            yield Finding(Check.DECISION, Severity.ERROR, note("needs_decision"))


def borrowed_decision(version: Version, history: TariffHistory) -> Note | None:
    owner = version.case and history.owner_of(version.case)
    if version.case and owner and owner.id != version.first_stage.id:
        return note("borrowed_decision", case=version.case.number, tariff=owner.name)
    return None


def lost_approval(version: Version, history: TariffHistory) -> Note | None:
    if version.case and history.lost_approval(version):
        return note(
            f"approval_{version.case.appeal_outcome}",
            case=version.case.number,
            tariff=f"{version.company} {version.name}",
        )
    return None


def _is_licensed(version: Version, permits: Sequence[Permit], term: Period) -> bool:
    priced = priced_activities(version)
    return any(permit.kind in priced and permit.span.overlap(term) for permit in permits)
