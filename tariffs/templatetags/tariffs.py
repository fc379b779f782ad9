from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from common import formatting
from common.notes import note
from common.phrases import say
from tariffs.models.prices import PriceLink, TariffGroup
from tariffs.rules.changes import column_name
from tariffs.rules.findings import Finding, Severity
from tariffs.rules.formulas import Term

register = template.Library()

SEVERITIES = {
    Severity.ERROR: (pgettext_lazy("severity", "error"), "bad"),
    Severity.WARNING: (pgettext_lazy("severity", "warning"), "warning"),
    Severity.NOTE: (pgettext_lazy("severity", "note"), "info"),
}


@register.filter
def merged(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """One row for each message, with all the groups that it concerns."""
    rows: dict[tuple[Severity, str], dict[str, Any]] = {}
    for finding in findings:
        message = say(finding.note)
        severity, tone = SEVERITIES[finding.severity]
        check = say(note(f"check_{finding.check}"))
        row = rows.setdefault(
            (finding.severity, message),
            {"severity": severity, "tone": tone, "check": check, "message": message, "groups": []},
        )
        if finding.group:
            row["groups"].append(finding.group)
    return list(rows.values())


@register.filter
def column_label(column: str) -> str:
    return say(column_name(column))


@register.filter
def charge_label(charge: str) -> str:
    return str(PriceLink.Charge(charge).label)


@register.filter
def kind_label(kind: str) -> str:
    return str(TariffGroup.Kind(kind).label)


@register.filter
def formula(terms: Iterable[Term]) -> str:
    def written(term: Term) -> str:
        weight = "" if term.weight is None else f"{formatting.trimmed(term.weight, 4)} × "
        return weight + (term.source or _("own price"))

    return " + ".join(map(written, terms)) or "—"


@register.filter
def signed(value: Decimal | None, places: int = 2) -> str:
    if value is None:
        return ""
    sign = "+" if value > 0 else "−" if value < 0 else ""
    return sign + formatting.number(abs(value), places)


@register.filter
def at(mapping: Any, key: Any) -> Any:
    return mapping.get(key)
