"""Imports and exports as jobs: at once when small, else in the background with progress."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common.jobs.kinds import Context, JobKind, Outcome
from common.sheets.text import plain
from common.sheets.writer import Sheet
from common.tables.exporting import export_sheet
from common.tables.jobs import SheetJob
from common.tables.lists import listed_rows
from common.tables.registry import table_named
from common.tables.table import Selection
from decisions.models.companies import Company
from decisions.models.imports import Import
from decisions.operations import imports

BYTES_AT_ONCE = 300_000


@dataclass(frozen=True)
class ImportFile(JobKind):
    import_id: int
    store: bool = False
    partial: bool = False

    # Reading a large file needs no write lock; the operation opens its own transaction.
    atomic = False

    @property
    def entry(self) -> Import:
        return Import.objects.get(pk=self.import_id)

    def title(self) -> str:
        title = _("Importing %(file)s") if self.store else _("Checking %(file)s")
        return title % {"file": self.entry.name}

    def is_small(self, chunks: list[Any]) -> bool:
        return self.entry.file.size <= BYTES_AT_ONCE

    def run(self, chunk: Any, context: Context) -> None:
        entry = self.entry
        if entry.is_stored:
            return
        if self.store:
            imports.confirm(entry=entry, partial=self.partial, progress=context.progress)
        else:
            imports.preview(entry=entry, progress=context.progress)

    def finish(self, results: list[Any], context: Context) -> Outcome:
        entry = self.entry
        counts = {
            pgettext("rows", "New"): "new",
            pgettext("rows", "Changed"): "changed",
            _("Errors"): "error_count",
        }
        return Outcome(
            counts={label: entry.report.total(name) for label, name in counts.items()},
            link=entry.get_absolute_url(),
            link_label=_("See the result") if entry.is_stored else _("See the preview"),
        )


@dataclass(frozen=True)
class ExportTables(SheetJob):
    user_id: int
    tables: list[str]
    file_format: str
    language: str
    company_id: int | None = None
    month: date | None = None
    #: The model and the query string of the admin list whose rows are wanted.
    list_model: str = ""
    filters: str = ""

    def title(self) -> str:
        return _("Export to %(file)s") % {"file": self.file_name()}

    def count_rows(self) -> int:
        selection = self._selection()
        tables = (table_named(name)(selection.user) for name in self.tables)
        return sum(table.select(selection).count() for table in tables)

    def file_name(self) -> str:
        with translation.override(self.language):
            subject = table_named(self.tables[0]).title() if len(self.tables) == 1 else _("Data")
        company = Company.objects.filter(pk=self.company_id or 0).first()
        parts = [
            subject,
            company.code if company else "",
            f"{self.month:%Y-%m}" if self.month else "",
        ]
        return f"{slugify(plain(' '.join(parts)))}.{self.file_format}"

    def run(self, chunk: int, context: Context) -> int:
        with translation.override(self.language):
            return super().run(chunk, context)

    def sheets(self) -> Sequence[Sheet]:
        selection, labelled = self._selection(), self.language == "pl"
        return [
            export_sheet(table_named(name), selection, labelled=labelled) for name in self.tables
        ]

    def _selection(self) -> Selection:
        user = User.objects.get(pk=self.user_id)
        return Selection(
            user=user,
            company=Company.objects.get(pk=self.company_id) if self.company_id else None,
            month=self.month,
            listed=listed_rows(self.list_model, self.filters, user) if self.list_model else None,
        )
