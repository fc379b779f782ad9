from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from common.tables.codes import Code, Codes, Reference
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.table import Column
from decisions.models.decisions import Decision
from tariffs.models.versions import TariffVersion
from tariffs.resources.watched import WatchedTable

TARIFF_ALIASES = ("taryfa", "wersja", "wersja taryfy", "nazwa taryfy", "version")

_LINKS = ("amends", "follows")


class DecisionNumber(Reference):
    """A published tariff shows its decision's number to every company."""

    def __init__(self) -> None:
        super().__init__(Decision, "number")

    def records(self, scope: Any) -> QuerySet:
        shown = TariffVersion.objects.visible_to(self.source.user).values("decision")
        own = super().records(scope).values("pk")
        return Decision.objects.filter(Q(pk__in=own) | Q(pk__in=shown), company=scope)


@register
class Tariffs(WatchedTable):
    name = "tariffs"
    rank = 40
    aliases = {
        "tariff": TARIFF_ALIASES,
        "decision": ("numer decyzji", "nr decyzji"),
        "follows": ("etap po", "następuje po"),
        "introduced_on": ("data wprowadzenia", "obowiązuje od"),
        "valid_until": ("ważna do", "ważne do", "obowiązuje do"),
        "note": ("uwagi", "uwaga", "notatka"),
    }

    tariff = Column("name", Code())
    decision = Column("decision", DecisionNumber())
    # Looked up row by row, because the version that they name may come in the same file.
    amends = Column("amends__name", Code(), label=_("amends"), required=False)
    follows = Column("follows__name", Code(), label=_("stage that follows"), required=False)

    class Meta:
        model = TariffVersion
        import_id_fields = ("company", "tariff")
        batch_size = 1
        fields = (
            *("company", "tariff", "series", "decision", "amends", "introduced_on"),
            *(
                "valid_until",
                "notice_sent_on",
                "window_reason",
                "note",
                "follows",
                "no_decision_reason",
            ),
        )

    def arrange(self, entries: list[Entry]) -> list[Entry]:
        """A version goes before its amendments and stages."""
        by_key = {entry.key: entry for entry in entries if entry.key}
        graph = {entry: _named_by(entry, by_key) for entry in entries}
        try:
            depth: dict[Entry, int] = {}
            for entry in TopologicalSorter(graph).static_order():
                depth[entry] = max((depth[other] + 1 for other in graph[entry]), default=0)
        except CycleError:
            return entries
        return sorted(entries, key=depth.__getitem__)

    def import_instance(self, instance: Any, row: dict[str, Any], **kwargs: Any) -> None:
        super().import_instance(instance, row)
        versions = self.get_queryset().filter(company=row["company"])
        for link in (name for name in _LINKS if name in row):
            named = versions.filter(name=row[link]).first() if row[link] else None
            if row[link] and named is None:
                known = Codes(versions.values_list("name", flat=True))
                message = self.columns[link].widget.not_found(row[link], known)
                raise ValidationError({f"{link}__name": message})
            setattr(instance, link, named)
        instance.take_decision_of_followed()


def _named_by(entry: Entry, by_key: dict[tuple[Any, ...], Entry]) -> Iterable[Entry]:
    named = (by_key.get((*entry.key[:1], entry.row.get(link))) for link in _LINKS)
    return [other for other in named if other]
