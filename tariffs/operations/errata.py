"""An erratum to a version approved here is a request, which the regulator accepts or refuses."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.actors import acting_as
from common.locking import lock
from common.notes import note
from common.phrases import say
from common.users import SiteUser
from decisions.models.decisions import TARIFF, Decision
from decisions.operations.desk import require_regulator
from decisions.operations.news import tell
from decisions.operations.steps import ImpossibleStep
from decisions.roles import regulator_has_account
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.operations.copies import file_copies, write_back
from tariffs.operations.rulings import bind, errors_stopping
from tariffs.queries.copies import copies_in, with_stages
from tariffs.queries.submissions import submissions_of
from tariffs.rules.copies import Copy, are_alike, with_changes

Kind, Verdict = Submission.Kind, Submission.Verdict


def hold_erratum(
    decision: Decision, before: Mapping[int, Copy], after: Mapping[int, Copy], reason: str
) -> Submission | None:
    """Turns changes just written into a request, and puts the approved prices back.

    They join a request that is already waiting. Returns it, or `None` if they took effect.
    """
    lock(Decision.objects.filter(pk=decision.pk))
    submissions, today = submissions_of(decision), timezone.localdate()
    approved = submissions.approved or _reconstruct(decision, before)
    kept = copies_in(approved)
    if not regulator_has_account():
        standing = with_stages(kept[0].id, dict(after))
        bind(file_copies(decision, standing, kind=Kind.ERRATUM, day=today, comment=reason), reason)
        decision.add_unconfirmed(TARIFF)
        return None
    waiting = submissions.erratum
    base = {copy.id: copy for copy in copies_in(waiting or approved)}
    asked = [
        with_changes(base[copy.id], before[copy.id], copy)
        if copy.id in base and copy.id in before
        else copy
        for copy in with_stages(kept[0].id, dict(after))
        if copy.id in base or copy.id not in before
    ]
    write_back(kept, _("The erratum waits for the regulator"))
    if waiting and are_alike(asked, base.values()):
        return waiting
    reasons = dict.fromkeys(
        filter(None, [*(waiting.comment.split("; ") if waiting else ()), reason])
    )
    return _request(decision, asked, "; ".join(reasons)[-1000:])


@transaction.atomic
def accept_erratum(*, decision: Decision, number: int, user: SiteUser | None) -> None:
    """Statements that it changes are marked as needing a correction."""
    require_regulator(user)
    erratum = _waiting(decision, number)
    if problem := errors_stopping(erratum):
        raise ImpossibleStep(say(problem))
    with acting_as(user):
        bind(erratum, erratum.comment)
        tell(decision, note("news_erratum_accepted", number=number), from_regulator=True)


@transaction.atomic
def refuse_erratum(*, decision: Decision, number: int, grounds: str, user: SiteUser | None) -> None:
    require_regulator(user)
    _close(_waiting(decision, number), Verdict.REFUSED, grounds)
    with acting_as(user):
        said = note("news_erratum_refused", number=number, grounds=grounds)
        tell(decision, said, from_regulator=True)


@transaction.atomic
def withdraw_erratum(*, decision: Decision, number: int) -> None:
    _close(_waiting(decision, number), Verdict.WITHDRAWN)
    tell(decision, note("news_erratum_withdrawn", number=number), from_regulator=False)


def _request(decision: Decision, copies: Sequence[Copy], reason: str) -> Submission:
    today = timezone.localdate()
    erratum = file_copies(decision, copies, kind=Kind.ERRATUM, day=today, comment=reason)
    new_stages = decision.tariffs.filter(pk__in=[copy.id for copy in copies], lock="")
    new_stages.update(submitted_on=today)
    tell(decision, note("news_erratum", number=erratum.number, reason=reason), from_regulator=False)
    return erratum


def _waiting(decision: Decision, number: int) -> Submission:
    lock(Decision.objects.filter(pk=decision.pk))
    erratum = submissions_of(decision).erratum
    if erratum is None or erratum.number != number:
        raise ImpossibleStep(
            _("This erratum is no longer waiting, or a newer one has come. Review the case again.")
        )
    return erratum


def _close(erratum: Submission, verdict: str, grounds: str = "") -> None:
    erratum.settle(verdict, grounds)
    erratum.decision.tariffs.filter(lock="").exclude(follows=None).update(submitted_on=None)


def _reconstruct(decision: Decision, before: Mapping[int, Copy]) -> Submission:
    """For a version that a program locked without submitting it."""
    version = decision.tariffs.filter(lock=TariffVersion.Lock.APPROVED).earliest("pk")
    return file_copies(
        decision,
        with_stages(version.pk, dict(before)),
        kind=Kind.APPLICATION,
        day=version.submitted_on,
        reconstructed=True,
        verdict=Verdict.ACCEPTED,
    )
