"""The tariffs that a case shows: as they were submitted, or as they stand where nothing binds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from common.users import SiteUser
from decisions.models.decisions import Decision
from decisions.roles import regulator_has_account
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.queries.copies import content_of
from tariffs.queries.reviews import load_reviews
from tariffs.queries.submissions import Submissions, against_previous, findings_in, reviews_of
from tariffs.rules.comparison import Comparison
from tariffs.rules.copies import Copy
from tariffs.rules.findings import Check, Finding
from tariffs.rules.review import Review


@dataclass(frozen=True)
class Exhibit:
    review: Review
    findings: list[Finding]
    #: `None` for a version as it stands.
    submission: Submission | None = None
    #: `None` once the version has left the case.
    row: TariffVersion | None = None

    @cached_property
    def comparison(self) -> Comparison:
        return against_previous(self.review)


def exhibits_in(submission: Submission, *, user: SiteUser | None) -> list[Exhibit]:
    return [
        Exhibit(review, findings_in(review), submission)
        for review in reviews_of(submission, user=user)
    ]


def exhibits_of(
    decision: Decision,
    rows: Sequence[TariffVersion],
    submissions: Submissions,
    *,
    user: SiteUser | None,
) -> list[Exhibit]:
    """`rows` are the case's versions that the user may see."""
    reviews = load_reviews(decision.company, rows, user=user) if rows else []
    standing = {
        row.pk: Exhibit(review, review.findings(), row=row)
        for row, review in zip(rows, reviews, strict=True)
    }
    submission = submissions.decided
    if submission is None or (rows and not _is_fixed(decision, submission)):
        return list(standing.values())
    kept = [
        _with_standing(each, standing.pop(each.review.version.id, None))
        for each in exhibits_in(submission, user=user)
    ]
    return [*kept, *standing.values()]


def unfiled(decision: Decision, copies: Sequence[Copy]) -> Submission:
    """What filing these copies would give, to be looked at first."""
    return Submission(decision=decision, content=content_of(copies))


def _is_fixed(decision: Decision, submission: Submission) -> bool:
    return bool(submission.verdict) or (not decision.outcome and regulator_has_account())


def _with_standing(kept: Exhibit, standing: Exhibit | None) -> Exhibit:
    """An approved version is priced from its submission, so its own findings are the fuller."""
    if standing is None:
        return kept
    if kept.submission and kept.submission.verdict == Submission.Verdict.ACCEPTED:
        return replace(kept, findings=standing.findings, row=standing.row)
    on_record = [f for f in standing.findings if f.check in (Check.APPROVAL, Check.UNCONFIRMED)]
    return replace(kept, findings=[*on_record, *kept.findings], row=standing.row)
