"""What the preview shows of each sheet, and the choices that its form sends back."""

from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import QueryDict

from common.sheets.text import fold
from common.tables.registry import all_tables
from common.tables.report import SheetReport
from common.tables.run import SKIP
from common.tables.table import Column, Table
from decisions.models.imports import Import


@dataclass
class SheetView:
    number: int
    report: SheetReport

    @cached_property
    def table(self) -> type[Table] | None:
        return next((table for table in all_tables() if table.name == self.report.table), None)

    @cached_property
    def columns(self) -> dict[str, Column]:
        return self.table().columns if self.table else {}

    @property
    def is_skipped(self) -> bool:
        return self.report.table == SKIP

    @property
    def headings(self) -> list[dict[str, Any]]:
        return [
            {
                "text": text,
                "column": column,
                "label": getattr(self.columns.get(column), "heading", ""),
            }
            for text, column in self.report.headings
        ]

    @property
    def needs_mapping(self) -> bool:
        return any(not column for _text, column in self.report.headings)

    @property
    def changes_left_out(self) -> int:
        return self.report.new + self.report.changed - len(self.report.changes)

    def is_shown_to(self, user: Any) -> bool:
        return self.table is not None and self.table.permits(user, "view", "change")


def sheets_of(entry: Import) -> list[SheetView]:
    return [SheetView(number, sheet) for number, sheet in enumerate(entry.report.sheets)]


def missing_columns(sheets: list[SheetView]) -> dict[str, Column]:
    """The key columns that some sheet lacks, for which the user may give one value."""
    return {name: sheet.columns[name] for sheet in sheets for name in sheet.report.missing}


def revised_choices(entry: Import, posted: QueryDict) -> dict[str, Any]:
    """The import's choices after the user's changes. Whatever was not offered is ignored."""
    choices, sheets = deepcopy(entry.choices), sheets_of(entry)
    tables = {SKIP, *(table.name for table in all_tables())}
    for sheet in sheets:
        chosen = posted.get(f"table-{sheet.number}", "")
        if chosen in tables and chosen != sheet.report.table:
            choices.setdefault("tables", {})[sheet.report.name] = chosen
        elif sheet.table and sheet.report.mappable:
            for position, (text, column) in enumerate(sheet.report.headings):
                mapped = posted.get(f"column-{sheet.number}-{position}", "")
                if mapped in (SKIP, *sheet.columns) and mapped != column:
                    mappings = choices.setdefault("mappings", {})
                    mappings.setdefault(sheet.table.name, {})[fold(text)] = mapped
    defaults = choices.get("defaults", {})
    for name in missing_columns(sheets):
        defaults[name] = _typed(posted, f"default-{name}", defaults.get(name, ""))
    choices["defaults"] = {name: value for name, value in defaults.items() if value}
    choices["erratum"] = _typed(posted, "erratum", choices.get("erratum", ""))
    return choices


def _typed(posted: QueryDict, name: str, otherwise: str) -> str:
    return " ".join(posted.get(name, otherwise).replace("\0", "").split())[:250]
