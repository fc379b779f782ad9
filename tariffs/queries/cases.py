"""Everything that the page and the printout of a case show."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from common.notes import note
from common.phrases import say
from decisions.instructions import appeal_instructions
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.rules import cases
from tariffs.models.versions import TariffVersion
from tariffs.queries.deadlines import Entry, load_records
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


def load_case_file(decision: Decision, *, user: Any, today: date) -> CaseFile:
    case = decision.as_case()
    rows = TariffVersion.objects.visible_to(user).filter(decision=decision)
    shown = {row.pk: row for row in rows.select_related("company")}
    (record,) = load_records([decision.company])
    docket = record.docket
    versions = [version for version in docket.history.versions if version.id in shown]
    documents = list(decision.documents.all())
    letters = [
        happened(each.kind, each.dated_on, today, note("verbatim", text=each.title))
        for each in documents
        if each.kind in LETTERS
    ]
    deadlines = [*docket.of_case(case)]
    for version in versions:
        deadlines += docket.of_version(version, today)
    return CaseFile(
        decision,
        list(shown.values()),
        documents,
        [_in_words(event, decision) for event in timeline(case, versions, today, letters)],
        [record.entry(deadline, today) for deadline in deadlines],
        appeal_instructions(decision) if cases.is_appealable(case) else [],
    )


def _in_words(event: Event, decision: Decision) -> Step:
    remarks = [say(event.remark) if event.remark else ""]
    if event.name == "publication":
        remarks.append(decision.published_in)
    elif event.name == "appeal_closed":
        remarks.append(decision.get_appeal_outcome_display())
    elif event.name in ("approval", "amendment", "refusal"):
        remarks.append(say(note("given_here" if decision.decided_by_id else "recorded")))
    return Step(say(event.title), event.day, event.status, list(filter(None, remarks)))
