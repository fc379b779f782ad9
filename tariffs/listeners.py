from collections.abc import Sequence

from django.db.models import QuerySet

from common.actors import actor
from common.changes import before_and_after, on_change
from common.notes import Note, note
from decisions.access import speaks_for_regulator
from decisions.models.decisions import TARIFF, Decision, submission_digest
from decisions.operations.news import tell
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion, faults_stopping_introduction
from tariffs.operations.rulings import follow_outcome, obstacle_to_approval
from tariffs.queries.reviews import findings_of
from tariffs.queries.submissions import submissions_of


@faults_stopping_introduction.fill
def _faults(draft: TariffVersion) -> list[Note]:
    return [found.note for found in findings_of(draft, user=None) if found.stops_introduction]


@submission_digest.fill
def _digest(decision: Decision) -> str:
    return submissions_of(decision).digest


def _obstacles_to_approval(decision: Decision) -> dict[str, Note]:
    obstacle = obstacle_to_approval(decision)
    return {"outcome": obstacle} if obstacle else {}


Decision.further_checks.append(_obstacles_to_approval)


@on_change(Decision)
def cases_changed(cases: Sequence[Decision]) -> None:
    for before, after in before_and_after(cases):
        if before and before.outcome != after.outcome:
            follow_outcome(after, before.outcome)


@on_change(TariffVersion)
def versions_changed(versions: Sequence[TariffVersion]) -> None:
    for before, after in before_and_after(versions):
        if before and before.decision_id != after.decision_id:
            _move_stages(after)
        if before and before.introduced_on != after.introduced_on and after.is_with_regulator:
            _tell_of_introduction(after)
        if before is None or _basis(before) != _basis(after):
            _leave_unconfirmed(TariffVersion.objects.filter(pk=after.pk))


@on_change(TariffGroup, ConnectionFee)
def prices_changed(rows: Sequence[TariffGroup | ConnectionFee]) -> None:
    _leave_unconfirmed(TariffVersion.objects.filter(pk__in={row.version_id for row in rows}))


@on_change(PriceLink)
def links_changed(links: Sequence[PriceLink]) -> None:
    _leave_unconfirmed(TariffVersion.objects.filter(groups__in={link.group_id for link in links}))


def _tell_of_introduction(version: TariffVersion) -> None:
    assert version.decision
    if day := version.introduced_on:
        said = note("news_introduced", tariff=version.name, day=day)
    else:
        said = note("news_draft_again", tariff=version.name)
    tell(version.decision, said, from_regulator=False)


def _basis(version: TariffVersion) -> tuple[int | None, ...]:
    return version.decision_id, version.amends_id, version.follows_id


def _move_stages(version: TariffVersion) -> None:
    for stage in version.stages.all():
        stage.decision_id, stage.submitted_on = version.decision_id, None
        stage.valid_until = None
        stage.save()
        _move_stages(stage)


def _leave_unconfirmed(versions: QuerySet[TariffVersion]) -> None:
    """Under an approval that binds no submission, the prices are the company's word."""
    if speaks_for_regulator(actor()):
        return
    cases = Decision.objects.filter(outcome=Decision.Outcome.APPROVED, tariffs__in=versions)
    for case in cases.exclude(submissions__verdict=Submission.Verdict.ACCEPTED).distinct():
        if case.add_unconfirmed(TARIFF):
            tell(case, note("news_facts", facts=note(f"fact_{TARIFF}")), from_regulator=False)
