"""A case on paper: what its page shows, without the price tables."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common.pdf import page_frame, render_pdf
from decisions.labels import case_labels
from decisions.models.decisions import Decision
from tariffs.queries.cases import CaseFile, load_case_file
from tariffs.queries.reviews import findings_of
from tariffs.rules.timeline import Status
from tariffs.templatetags.tariffs import merged

#: A label or date, the text, and a remark set in grey.
Row = tuple[Any, Any, Any]


def summary_pdf(decision: Decision, *, user: Any, today: date) -> bytes:
    file = load_case_file(decision, user=user, today=today)
    title, company = _("Case summary"), decision.company
    parts = [
        ("", _facts(decision, today)),
        *_history(file),
        *_findings(file, user),
    ]
    data = {
        "frame": page_frame(
            f"{title} {decision.number}",
            footer=company.name,
            watermark=_("demonstration data") if company.is_demo else "",
        ),
        "number": decision.number,
        "subtitle": f"{title}, " + _("as of %(day)s") % {"day": date_format(today)},
        "parts": [{"heading": heading, "rows": rows} for heading, rows in parts if rows],
    }
    return render_pdf("case.typ", data, dated=today)


def _facts(decision: Decision, today: date) -> list[Row]:
    facts = [
        (_("Company"), decision.company.name),
        (_("URE office"), decision.office),
        (_("series"), decision.series),
        (
            _("State"),
            ", ".join(str(text) for text, _tone in case_labels(decision.as_case(), today)),
        ),
        (pgettext("decision", "Grounds"), decision.grounds),
    ]
    return [(capfirst(label), value, "") for label, value in facts if value]


def _history(file: CaseFile) -> list[tuple[str, list[Row]]]:
    steps: list[Row] = []
    for step in file.steps:
        ahead = [_("still to come")] if step.status in (Status.EXPECTED, Status.OVERDUE) else []
        steps.append((_day(step.day), step.title, "; ".join([*ahead, *step.remarks])))
    deadlines = [(_day(e.deadline.due_on), e.title, e.state_label) for e in file.deadlines]
    documents = [
        (_day(d.dated_on), capfirst(d.get_kind_display()), f"{d.title} {d.filename}".strip())
        for d in file.documents
    ]
    return [
        (_("Course of the case"), steps),
        (_("Deadlines"), deadlines),
        (_("How to appeal"), [(label, text, "") for label, text in file.appeal_instructions]),
        (_("Letters and files"), documents),
    ]


def _findings(file: CaseFile, user: Any) -> Iterator[tuple[str, list[Row]]]:
    for version in file.versions:
        rows = [
            (row["severity"], row["message"], ", ".join(row["groups"]))
            for row in merged(findings_of(version, user=user))
        ]
        heading = _("Tariff %(name)s") % {"name": version.name}
        yield heading, rows or [(_("Findings"), _("The checks found nothing."), "")]


def _day(day: date | None) -> str:
    return date_format(day) if day else "—"
