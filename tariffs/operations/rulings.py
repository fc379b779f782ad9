"""What a case's outcome does to its tariff, whichever door the outcome came by."""

from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from common.actors import actor
from common.changes import announce
from common.notes import Note, note
from decisions.access import speaks_for_regulator
from decisions.models.decisions import TARIFF, Decision
from decisions.operations.news import tell
from decisions.roles import regulator_has_account
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.operations.copies import file_copies, write_back
from tariffs.queries.copies import copies_as_they_stand, copies_in
from tariffs.queries.submissions import errors_in, has_unsent_changes, submissions_of

Outcome, Verdict, Kind = Decision.Outcome, Submission.Verdict, Submission.Kind


def obstacle_to_approval(decision: Decision) -> Note | None:
    """For a case that is about to be saved as approved."""
    stored = Decision.objects.filter(pk=decision.pk).first()
    if not stored or stored.outcome == decision.outcome or not _binds(decision):
        return None
    if (submission := submissions_of(stored).decided) is None:
        return None
    copy = copies_in(submission)[0]
    if not stored.tariffs.filter(pk=copy.id).exists():
        return note("submitted_elsewhere", tariff=copy.name)
    if not (decision.valid_months or decision.valid_until or _inherited_last_day(submission)):
        return note("approval_needs_term")
    return errors_stopping(submission)


def errors_stopping(submission: Submission) -> Note | None:
    if not (errors := errors_in(submission)):
        return None
    return note(
        "submission_has_errors", number=submission.number, count=len(errors), first=errors[0].note
    )


def follow_outcome(decision: Decision, earlier_outcome: str) -> None:
    if earlier_outcome:
        _take_back(decision)
    if not decision.outcome:
        return
    submission = keep_submitted(decision)
    if _binds(decision):
        _approve(decision, submission)
    elif submission and decision.outcome != Outcome.APPROVED:
        submission.settle(decision.outcome)
    if decision.outcome == Outcome.WITHDRAWN:
        _detach(list(decision.tariffs.all()))


def keep_submitted(decision: Decision) -> Submission | None:
    """The submission to decide on. With no regulator to send changes to, the draft as it stands."""
    submission = submissions_of(decision).decided
    version = decision.tariffs.filter(follows=None).exclude(submitted_on=None).first()
    if version is None or (
        submission and (regulator_has_account() or not has_unsent_changes(submission))
    ):
        return submission
    copies = copies_as_they_stand(version.pk, version.company_id)
    return file_copies(
        decision, copies, kind=Kind.APPLICATION, day=version.submitted_on, reconstructed=True
    )


def bind(submission: Submission, reason: str) -> None:
    """From now on these are the prices of the version and its stages."""
    copies = copies_in(submission)
    submission.settle(Verdict.ACCEPTED)
    write_back(copies, reason)
    for version in TariffVersion.objects.filter(pk__in=[copy.id for copy in copies]):
        if not version.is_approved_here:
            version.lock = TariffVersion.Lock.APPROVED
            version.save()
        if submission.kind == Kind.ERRATUM:
            # Bills follow the submission, not the rows, so this is the moment that they change.
            announce(TariffVersion, [version])


def _binds(decision: Decision) -> bool:
    if decision.outcome != Outcome.APPROVED or not speaks_for_regulator(actor()):
        return False
    return bool(decision.decided_by_id) or regulator_has_account()


def _approve(decision: Decision, submission: Submission | None) -> None:
    if submission is None:
        # The regulator has seen no prices, so a draft that names the case is the company's word.
        if decision.tariffs.exists():
            decision.set_unconfirmed({TARIFF})
            decision.save_without_historical_record()  # type: ignore[attr-defined]
        return
    if not (decision.valid_months or decision.valid_until):
        # Written down now, or a later edit of the amended version would move it.
        decision.valid_until = _inherited_last_day(submission)
        decision.save()
    if has_unsent_changes(submission):
        tell(decision, note("news_restored", number=submission.number), from_regulator=True)
    bind(submission, _("Restored to the approved submission %(number)s") % vars(submission))
    _detach(list(decision.tariffs.filter(follows=None, introduced_on=None, lock="")))


def _inherited_last_day(submission: Submission) -> date | None:
    amended = TariffVersion.objects.filter(pk=copies_in(submission)[0].amends or 0).first()
    return amended.as_version().last_day if amended else None


def _take_back(decision: Decision) -> None:
    """The outcome was a mistake: the application is undecided again."""
    submissions = submissions_of(decision)
    applications = [each for each in submissions.all if each.kind != Kind.ERRATUM]
    for each in submissions.all:
        if each in applications[-1:]:
            each.settle("")
        elif each.verdict in ("", Verdict.ACCEPTED):
            each.settle(Verdict.REPLACED)
    for version in decision.tariffs.filter(lock=TariffVersion.Lock.APPROVED):
        version.lock = ""
        version.save()


def _detach(versions: Sequence[TariffVersion]) -> None:
    """They are the company's private drafts again."""
    for version in versions:
        version.decision = version.submitted_on = None
        version.save()
        _detach(list(version.stages.exclude(pk__in=[each.pk for each in versions])))
