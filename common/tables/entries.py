"""Rows on their way into the database, and those that repeat a key."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from common.released import keep_released_names
from common.tables.blocks import Block, Record


@dataclass(slots=True, eq=False)
class Entry:
    """One record on its way into the database."""

    block: Block
    record: Record
    row: dict[str, Any]
    key: tuple[Any, ...] = ()
    failed: bool = False
    reasons: tuple[str, ...] = ()
    pk: Any = None

    def fail(self, message: str, column: str = "") -> None:
        self.failed = True
        heading = self.block.headings.get(column)
        self.reasons += (f"{heading.text}: {message}" if heading else message,)
        self.block.report.errors.append(self.block.problem(message, self.record, column))

    def warn(self, message: str, column: str = "") -> None:
        self.block.report.warnings.append(self.block.problem(message, self.record, column))

    def place_for(self, other: "Entry") -> str:
        """Where this row is, as a message on the other row should put it."""
        row = _("row %(row)d") % {"row": self.record.number}
        return row if self.block is other.block else f"{self.block.report.name}, {row}"


def without_repeats(entries: list[Entry]) -> list[Entry]:
    """Identical rows count once. Rows that share a key and differ are both refused."""
    first_with: dict[tuple[Any, ...], Entry] = {}
    kept = []
    for entry in entries:
        first = entry if entry.failed else first_with.setdefault(entry.key, entry)
        if first is entry:
            kept.append(entry)
            continue
        differing = [
            name for name, value in entry.row.items() if first.row.get(name, value) != value
        ]
        if differing:
            message = _("Same key as %(other)s, but a different value. Keep one of the two.")
            entry.fail(message % {"other": first.place_for(entry)}, differing[0])
            if not first.failed:
                first.fail(message % {"other": entry.place_for(first)}, differing[0])
            kept.append(entry)
        else:
            first.row = entry.row | first.row
    return kept


keep_released_names(__name__)
