"""A tariff may price only the activities for which its company is licensed."""

from collections.abc import Iterator, Sequence

from common.notes import note
from common.periods import Period
from decisions.rules.licences import Permit, first_unlicensed_day
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.prices import Charge, Group, LinkMode
from tariffs.rules.validity import Version

ACTIVITIES = {
    Charge.CAPACITY: "generation",
    Charge.HEAT: "generation",
    Charge.FIXED: "distribution",
    Charge.VARIABLE: "distribution",
    Charge.SERVICE: "trade",
}


def unlicensed_activities(
    version: Version, permits: Sequence[Permit], term: Period
) -> Iterator[Finding]:
    # With neither a licence nor a decision, the company is taken for one of 5 MW or less.
    if not permits and version.case is None:
        return
    for kind in sorted(priced_activities(version)):
        if day := first_unlicensed_day(permits, kind, term):
            said = note("tariff_unlicensed", activity=note(f"activity_{kind}"), day=day)
            yield Finding(Check.LICENCE, Severity.WARNING, said)


def priced_activities(version: Version) -> set[str]:
    return {kind for g in version.groups.values() for kind in _activities(version.company, g)}


def _activities(company: str, group: Group) -> Iterator[str]:
    for charge, kind in ACTIVITIES.items():
        blend = group.links_of(charge, LinkMode.BLEND)
        is_bought_in = blend and all(link.company != company for link in blend)
        if group.prices.price(charge) and not is_bought_in:
            yield kind
    if any(link.mode == LinkMode.ADD and link.company != company for link in group.links):
        yield "trade"
