"""Everything that the page and the printout of a case show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from common.notes import note
from common.phrases import say
from decisions.instructions import appeal_instructions
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.rules import cases
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.queries.deadlines import Entry, load_records
from tariffs.queries.exhibits import Exhibit, exhibits_of
from tariffs.queries.submissions import Submissions, submissions_of
from tariffs.rules.timeline import Event, Status, happened, timeline

LETTERS = (Document.Kind.REQUEST, Document.Kind.SUPPLEMENT)


@dataclass(frozen=True)
class Step:
    """An event in words."""

    title: str
    day: date | None
    status: Status
    remarks: list[str]


@dataclass(frozen=True)
class CaseFile:
    decision: Decision
    #: Only those that the reader may see.
    versions: list[TariffVersion]
    documents: list[Document]
    steps: list[Step]
    deadlines: list[Entry]
    #: Pairs of a heading and a sentence; empty where there is nothing to appeal against.
    appeal_instructions: list[tuple[str, str]]
    submissions: Submissions = field(default_factory=lambda: Submissions([]))
    exhibits: Sequence[Exhibit] = ()

    @property
    def letters(self) -> list[tuple[Document, list[Document]]]:
        """Each with all its files."""
        return [
            (
                letter,
                [d for d in self.documents if d.file and letter.pk in (d.pk, d.enclosed_with_id)],
            )
            for letter in self.documents
            if letter.enclosed_with_id is None
        ]


def load_case_file(decision: Decision, *, user: Any, today: date) -> CaseFile:
    case = decision.as_case()
    rows = TariffVersion.objects.visible_to(user).filter(decision=decision)
    shown = {row.pk: row for row in rows.select_related("company", "decision").order_by("pk")}
    (record,) = load_records([decision.company])
    docket = record.docket
    versions = [version for version in docket.history.versions if version.id in shown]
    documents = list(decision.documents.select_related("added_by"))
    submissions = submissions_of(decision)
    letters = [
        happened(each.kind, each.dated_on, today, note("verbatim", text=each.title))
        for each in documents
        if each.kind in LETTERS and each.enclosed_with_id is None
    ]
    letters += [_filing(each, today) for each in submissions.all[1:] if not each.reconstructed]
    letters.sort(key=lambda event: event.day or date.max)
    deadlines = [*docket.of_case(case)]
    for version in versions:
        deadlines += docket.of_version(version, today)
    is_given_here = bool(decision.decided_by_id) or any(
        (each.kind, each.verdict) == (each.Kind.APPLICATION, each.Verdict.ACCEPTED)
        for each in submissions.all
    )
    return CaseFile(
        decision,
        list(shown.values()),
        documents,
        [
            _in_words(event, decision, is_given_here)
            for event in timeline(case, versions, today, letters)
        ],
        [record.entry(deadline, today) for deadline in deadlines],
        appeal_instructions(decision) if cases.is_appealable(case) else [],
        submissions,
        exhibits_of(decision, list(shown.values()), submissions, user=user),
    )


def _filing(submission: Submission, today: date) -> Event:
    remark = note("submission_numbered", number=submission.number)
    return happened(f"filed_{submission.kind}", submission.dated_on, today, remark)


def _in_words(event: Event, decision: Decision, is_given_here: bool) -> Step:
    remarks = [say(event.remark) if event.remark else ""]
    if event.name == "publication":
        remarks.append(decision.published_in)
    elif event.name == "appeal_closed":
        remarks.append(decision.get_appeal_outcome_display())
    elif event.name in ("approval", "amendment", "refusal"):
        remarks.append(say(note("given_here" if is_given_here else "recorded")))
    return Step(say(event.title), event.day, event.status, list(filter(None, remarks)))
