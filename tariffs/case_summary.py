"""A case on paper, with the prices that it is about."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common import formatting
from common.pdf import page_frame, render_pdf
from decisions.labels import case_labels
from decisions.models.decisions import Decision
from tariffs.queries.cases import CaseFile, load_case_file
from tariffs.queries.exhibits import Exhibit
from tariffs.rules.changes import Change
from tariffs.rules.comparison import Comparison, on_its_own
from tariffs.rules.timeline import Status
from tariffs.templatetags.tariffs import charge_label, column_label, formula, merged

#: A label or date, the text, and a remark set in grey.
Row = tuple[Any, Any, Any]


def summary_pdf(decision: Decision, *, user: Any, today: date) -> bytes:
    file = load_case_file(decision, user=user, today=today)
    title, company = _("Case summary"), decision.company
    parts = [("", _facts(decision, today)), *_history(file)]
    data = {
        "frame": page_frame(
            f"{title} {decision.number}",
            footer=company.name,
            watermark=_("demonstration data") if company.is_demo else "",
        ),
        "number": decision.number,
        "subtitle": f"{title}, " + _("as of %(day)s") % {"day": date_format(today)},
        "parts": [{"heading": heading, "rows": rows} for heading, rows in parts if rows]
        + [_tariff(exhibit) for exhibit in file.exhibits],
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
        (
            _day(letter.dated_on),
            capfirst(letter.get_kind_display()),
            ", ".join(filter(None, [letter.title, *(each.filename for each in files)])),
        )
        for letter, files in file.letters
    ]
    return [
        (_("Course of the case"), steps),
        (_("Deadlines"), deadlines),
        (_("How to appeal"), [(label, text, "") for label, text in file.appeal_instructions]),
        (_("Letters and files"), documents),
    ]


def _tariff(exhibit: Exhibit) -> dict[str, Any]:
    prices, submission = on_its_own(exhibit.review), exhibit.submission
    heading = _("Tariff %(name)s") % {"name": prices.new.name}
    if submission:
        rebuilt = pgettext("submission", "reconstructed") if submission.reconstructed else ""
        marks = [str(submission).lower(), submission.get_verdict_display(), rebuilt]
        heading += f" ({', '.join(filter(None, marks))})"
    findings = [
        (row["severity"], row["message"], ", ".join(row["groups"]))
        for row in merged(exhibit.findings)
    ]
    return {
        "heading": heading,
        "tables": [table for table in _price_tables(prices) if table["rows"]],
        "rows": findings or [(_("Findings"), _("The checks found nothing."), "")],
    }


def _price_tables(prices: Comparison) -> Iterator[dict[str, Any]]:
    def price(change: Change | None) -> str:
        return formatting.number(change.new, 2) if change and change.new is not None else "—"

    yield {
        "header": [_("Net prices"), *(capfirst(column_label(name)) for name in prices.columns)],
        "rows": [
            [group.symbol, *(price(group.prices.get(name)) for name in prices.columns)]
            for group in prices.rows
        ],
        "figures": list(range(1, len(prices.columns) + 1)),
    }
    yield {
        "header": [_("Group"), _("Charge"), _("Formula")],
        "rows": [[s, charge_label(f.charge), formula(f.new)] for s, f in prices.formulas],
        "figures": [],
    }
    yield {
        "header": [_("Connection rates"), "zł/m"],
        "rows": [[pipe, price(change)] for pipe, change in prices.fees.items()],
        "figures": [1],
    }


def _day(day: date | None) -> str:
    return date_format(day) if day else "—"
