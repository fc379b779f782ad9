"""Every door that writes tariffs does it under a watch, which judges the result as a whole."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from django.db.models import QuerySet

from common.hooks import Hook
from common.locking import lock
from common.notes import note
from common.phrases import say
from decisions.models.decisions import Decision
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.operations.errata import hold_erratum
from tariffs.queries.books import load_histories
from tariffs.queries.copies import stored_copies
from tariffs.queries.reviews import load_review
from tariffs.rules.copies import Copy, differences
from tariffs.rules.decision_checks import borrowed_decision
from tariffs.rules.doubts import doubts_of_introduction, slips
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.review import Review
from tariffs.rules.succession import predecessor


@Hook
def groups_left_behind(review: Review, day: date) -> list[str]:
    """Those that have customers, and would have no prices if the version started on that day."""
    raise NotImplementedError


@dataclass
class Verdict:
    #: What a person has to confirm, by the version's id.
    doubts: dict[int, list[Finding]] = field(default_factory=dict)
    #: The errata that wait for the regulator instead of taking effect, by the version's id.
    held: dict[int, Submission] = field(default_factory=dict)


def in_words(doubt: Finding) -> str:
    return ": ".join(filter(None, [doubt.group, say(doubt.note)]))


class Watch:
    """Use it inside the writing transaction."""

    def __init__(self, company_ids: Iterable[int] = ()) -> None:
        self._company_ids: set[int] = set()
        self._before: dict[int, Copy] = {}
        self._was: dict[int, tuple[date | None, int | None]] = {}
        self.include(company_ids)

    def include(self, company_ids: Iterable[int]) -> None:
        """Before any of their rows is written."""
        if not (new := set(company_ids) - self._company_ids):
            return
        self._company_ids |= new
        # A ruling locks the case first, so the same order here avoids a deadlock.
        lock(Decision.objects.filter(company__in=new))
        versions = TariffVersion.objects.filter(company__in=new)
        lock(versions)
        self._before |= stored_copies(versions)
        for pk, day, case in versions.values_list("pk", "introduced_on", "decision"):
            self._was[pk] = day, case

    def conclude(self, reason: str = "") -> Verdict:
        """`reason` is the erratum's, if locked prices were changed."""
        versions = TariffVersion.objects.filter(company__in=self._company_ids)
        after = stored_copies(versions)
        verdict = Verdict(doubts=dict(self._doubts(versions, after)))
        for row in versions.filter(lock=TariffVersion.Lock.APPROVED).exclude(decision=None):
            before = self._before.get(row.pk)
            if not (row.decision and before and any(differences(before, after[row.pk]))):
                continue
            if erratum := hold_erratum(row.decision, self._before, after, reason):
                verdict.held[row.pk] = erratum
        return verdict

    def _doubts(
        self, versions: QuerySet[TariffVersion], after: dict[int, Copy]
    ) -> Iterator[tuple[int, list[Finding]]]:
        histories = load_histories(self._company_ids, with_groups=False)
        known = {version.id: version for each in histories.values() for version in each.versions}
        for row in versions.select_related("company"):
            version, history = known[row.pk], histories[row.company.code]
            previous = predecessor(version, history)
            day, case = self._was.get(row.pk, (None, None))
            earlier = after[previous.id] if previous else None
            found = slips(version, after[row.pk], self._before.get(row.pk), earlier)
            if row.introduced_on and not day:
                found += introduction_doubts(load_review(row, user=None), row.introduced_on)
            elif case != row.decision_id and (said := borrowed_decision(version, history)):
                found.append(Finding(Check.DECISION, Severity.ERROR, said))
            if found:
                yield row.pk, list(dict.fromkeys(found))


def introduction_doubts(review: Review, day: date) -> list[Finding]:
    doubts, series = doubts_of_introduction(review), review.version.series
    is_history = any(
        other.series == series and (other.introduced_on or day) > day
        for other in review.history.versions
    )
    if not is_history and (groups := groups_left_behind(review, day)):
        said = note("groups_left_behind", groups=", ".join(groups))
        doubts.append(Finding(Check.UNBILLABLE, Severity.WARNING, said))
    return doubts
