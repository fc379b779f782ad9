"""What every door asks to have confirmed before it stores a change of a tariff."""

from collections.abc import Iterator
from dataclasses import replace

from common.notes import Note, note
from tariffs.rules.copies import Copy
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.price_checks import fee_jumps, price_jumps
from tariffs.rules.review import Review
from tariffs.rules.validity import Version


def slips(version: Version, now: Copy, before: Copy | None, previous: Copy | None) -> list[Finding]:
    """The price jumps that an edit has brought: against the previous version, or else itself."""
    earlier = previous or before
    if earlier is None:
        return []
    known = set(_jumps(version, before, earlier)) if before else set()
    return [finding for finding in _jumps(version, now, earlier) if finding not in known]


def doubts_of_introduction(review: Review) -> list[Finding]:
    asked = [
        finding
        for finding in review.findings()
        if finding.check in (Check.PRICE_JUMP, Check.DECISION) or finding.stops_introduction
    ]
    # A reason on record answers the question.
    asked = [f for f in asked if (f.check, f.severity) != (Check.DECISION, Severity.WARNING)]
    if (said := lacks_decision(review)) and not any(f.check == Check.DECISION for f in asked):
        asked.append(Finding(Check.DECISION, Severity.WARNING, said))
    return asked


def lacks_decision(review: Review) -> Note | None:
    version, previous = review.version, review.previous
    if previous and previous.version.case and not (version.case or version.no_decision_reason):
        return note("decision_left_out")
    return None


def _jumps(version: Version, copy: Copy, earlier: Copy) -> Iterator[Finding]:
    old = Version(version.company, earlier.name, groups=earlier.groups)
    yield from price_jumps(replace(version, groups=copy.groups), old)
    yield from fee_jumps(copy.fees, earlier.fees, old)
