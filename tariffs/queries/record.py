"""Findings that come from a company's dealings with the regulator, rather than from its prices."""

from collections import defaultdict
from collections.abc import Iterator

from common.notes import Note, note
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.roles import regulator_has_account
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.queries.copies import copies_in, stored_copies, with_stages
from tariffs.rules.copies import Copy, are_alike, differences
from tariffs.rules.findings import Check, Finding, Severity


def findings_on_record(company: Company) -> dict[int, list[Finding]]:
    """By the version's id."""
    live = Submission.objects.filter(
        decision__company=company,
        decision__outcome__in=["", Decision.Outcome.APPROVED],
        verdict__in=["", Submission.Verdict.ACCEPTED],
    )
    latest = {(each.decision_id, each.verdict): each for each in live.select_related("decision")}
    versions = TariffVersion.objects.filter(company=company)
    unconfirmed = versions.filter(decision__unconfirmed__gt="").values_list(
        "pk", "decision__number"
    )
    is_overseen = bool(latest or unconfirmed) and regulator_has_account()
    stored = stored_copies(versions) if latest else {}
    found = defaultdict(list)
    for submission in latest.values():
        if submission.verdict:
            for pk, finding in _differences(submission, stored):
                found[pk].append(finding)
        elif is_overseen and (said := _waiting(submission, stored)):
            pk = submission.content["versions"][0]["id"]
            found[pk].append(Finding(Check.APPROVAL, Severity.WARNING, said))
    for pk, number in unconfirmed if is_overseen else ():
        said = note("unconfirmed_decision", case=number)
        found[pk].append(Finding(Check.UNCONFIRMED, Severity.WARNING, said))
    return found


def _differences(approved: Submission, stored: dict[int, Copy]) -> Iterator[tuple[int, Finding]]:
    kept = {copy.id: copy for copy in copies_in(approved)}
    standing = {copy.id: copy for pk in kept for copy in with_stages(pk, stored)}
    for pk, copy in standing.items():
        found = differences(kept[pk], copy) if pk in kept else [("", note("stage_added"))]
        for group, what in found:
            said = note("differs_from_approved", number=approved.number, what=what)
            yield pk, Finding(Check.APPROVAL, Severity.ERROR, said, group)


def _waiting(submission: Submission, stored: dict[int, Copy]) -> Note | None:
    if submission.is_waiting_erratum:
        return note("erratum_waits", number=submission.number)
    kept = copies_in(submission)
    if submission.decision.outcome or are_alike(kept, with_stages(kept[0].id, stored)):
        return None
    return note("not_submitted", number=submission.number)
