from django.utils.translation import gettext

from common.tables.codes import Code
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.run import Run
from common.tables.table import Column
from common.tables.widgets import Choice
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.resources.base import CompanyTable


@register
class Licences(CompanyTable):
    name = "licences"
    rank = 20
    aliases = {
        "number": ("nr", "numer koncesji", "nr koncesji", "koncesja", "licence"),
        "kind": ("rodzaj koncesji", "typ"),
        "granted_on": ("data udzielenia", "data wydania"),
        "valid_until": ("ważna do", "ważne do", "data ważności"),
    }

    number = Column("number", Code())
    kind = Column(
        "kind",
        Choice(
            generation=["WCC", "wytwarzanie"],
            distribution=["PCC", "przesyłanie", "przesył", "dystrybucja"],
            trade=["OCC", "obrót"],
        ),
    )

    class Meta:
        model = Licence
        import_id_fields = ("company", "number")
        fields = (
            *("company", "number", "kind", "granted_on", "valid_until"),
            *("extension_applied_on", "revoked_on"),
        )


@register
class Decisions(CompanyTable):
    name = "decisions"
    rank = 30
    aliases = {
        "number": ("nr", "numer decyzji", "nr decyzji", "znak", "znak sprawy", "sygnatura"),
        "office": ("oddział", "oddział URE"),
        "opened_on": ("data wniosku", "data wszczęcia"),
        "outcome": ("wynik", "rozstrzygnięcie"),
        "decided_on": ("data decyzji",),
        "delivered_on": ("data doręczenia",),
        "published_on": ("data publikacji", "data ogłoszenia"),
        "published_in": ("biuletyn", "miejsce publikacji"),
        "valid_until": ("ważna do", "ważne do", "obowiązuje do"),
    }

    number = Column("number", Code())
    outcome = Column(
        "outcome",
        Choice(
            approved=["zatwierdzona", "zatwierdzono", "zatwierdzenie"],
            refused=["odmowa", "odmówiono"],
            withdrawn=["wycofany", "wycofana", "wycofano"],
        ),
    )

    class Meta:
        model = Decision
        import_id_fields = ("company", "number")
        fields = (
            *("company", "number", "series", "office", "opened_on", "outcome", "decided_on"),
            *("delivered_on", "published_on", "published_in", "valid_months", "valid_until"),
            *("not_before", "prices_must_fall", "waived_on", "appealed_on", "appeal_closed_on"),
            *("appeal_outcome", "grounds"),
        )

    def prepare(self, entries: list[Entry], run: Run) -> None:
        """An old export must not take a decision back unnoticed."""
        decided = Decision.objects.visible_to(run.options.user).exclude(outcome="")
        stored = {row[:2]: row[2] for row in decided.values_list("company", "number", "outcome")}
        for entry in entries:
            company = getattr(entry.row.get("company"), "pk", 0)
            was = stored.get((company, entry.row.get("number", "")))
            if was and entry.row.get("outcome", was) != was:
                entry.warn(
                    gettext("This takes back the outcome on record: %(outcome)s.")
                    % {"outcome": Decision.Outcome(was).label}
                )
