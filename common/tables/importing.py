"""Imports files or rows: in dependency order, in one transaction, all or nothing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from common.actors import acting_as
from common.batches import rarer_collections
from common.bulk import refresh_statistics
from common.errors import Refused
from common.sheets import reader
from common.sheets.grid import Grid, Unreadable, cell_text, check_size
from common.tables.blocks import Block
from common.tables.detection import Unrecognised, detect
from common.tables.headings import is_heading
from common.tables.loading import load
from common.tables.registry import all_tables
from common.tables.report import Problem, Report, SheetReport
from common.tables.run import SKIP, Options, Run
from common.tables.table import Table

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
#: Written beside the tables, for people to read.
COMPANION_FILES = ("doubts.csv", "readme.txt")
GUIDE_SHEETS = ("Guide", "Instrukcja")
#: From this many new rows on, the query planner's statistics are out of date.
LARGE_IMPORT = 5000


class ImportRefused(Refused):
    def __init__(self, report: Report) -> None:
        super().__init__("\n".join(report.errors[:20]))
        self.report = report


@dataclass
class Importer:
    """Takes sheets from any number of sources, then imports them together."""

    options: Options = field(default_factory=Options)
    report: Report = field(default_factory=Report)
    blocks: list[Block[Table]] = field(default_factory=list)

    def add_path(self, path: Path) -> None:
        """A file, or a folder with all the spreadsheets below it."""
        files = list(_spreadsheets_in(path)) if path.is_dir() else [path]
        if not files:
            self._refuse(str(path), _("The folder holds no spreadsheet."))
        for file in files:
            name = file.relative_to(path.parent).as_posix()
            try:
                check_size(file.stat().st_size)
                self.add_file(name, file.read_bytes())
            except Unreadable as refusal:
                self._refuse(name, str(refusal))
            except OSError as error:
                self._refuse(
                    str(file), _("Cannot read it: %(reason)s.") % {"reason": error.strerror}
                )

    @rarer_collections()
    def add_file(self, name: str, data: bytes) -> None:
        try:
            grids = reader.read(name, data, is_heading)
        except Unreadable as refusal:
            self._refuse(name, str(refusal))
        else:
            self.add_grids(grids)

    def add_grids(self, grids: Sequence[Grid]) -> None:
        """A sheet that is no table is an error only if its file has no table at all."""
        strangers = []
        known_before = len(self.blocks)
        for grid in grids:
            if grid.sheet in GUIDE_SHEETS and len(grids) > 1:
                continue
            report = SheetReport(grid.name, detected=_describe(grid))
            self.report.sheets.append(report)
            chosen = self.options.tables.get(grid.name)
            if chosen == SKIP:
                report.table = SKIP
            elif grid.hidden and not chosen:
                strangers.append((report, _("This sheet is hidden, and was left out.")))
            else:
                try:
                    self.blocks.append(detect(grid, self.options, report))
                except Unrecognised as reason:
                    strangers.append((report, str(reason)))
                except Unreadable as refusal:
                    report.errors.append(Problem(str(refusal)))
        for report, message in strangers:
            found_any = len(self.blocks) > known_before
            (report.warnings if found_any else report.errors).append(Problem(message))

    def written_in(self, column: str) -> set[str]:
        """The different texts of one column, in all the sheets that have it."""
        cells = {
            record.cells[heading.index]
            for block in self.blocks
            if (heading := block.headings.get(column))
            for record in block.records
        }
        return set(map(cell_text, cells)) - {""}

    @rarer_collections()
    def run(self) -> Report:
        options, report = self.options, self.report
        for block in self.blocks:
            if not block.table.permits(options.user, "view", "add", "change"):
                message = _("You may not import the table “%(table)s”.")
                block.report.errors.append(Problem(message % {"table": block.table.title()}))
        sound = [block for block in self.blocks if _has_only_row_errors(block)]
        run = Run(options, sum(len(b.records) * 2 * len(b.table.loaded_as()) for b in sound))
        with transaction.atomic(), acting_as(options.user):
            for table in all_tables():
                if blocks := [block for block in sound if block.table is table]:
                    load(table, blocks, run)
            for conclude in run.conclusions.values():
                conclude()
            for sheet in report.sheets:
                sheet.settle()
            report.basis = f"{run.replaced}.{report.total('warning_count')}"
            report.partial_possible = self._partial_possible()
            is_acceptable = not report.total("error_count") or (
                options.partial and report.partial_possible
            )
            report.outdated = is_acceptable and options.previewed not in ("", report.basis)
            report.stored = is_acceptable and not (options.dry_run or report.outdated)
            transaction.set_rollback(not report.stored)
        if report.stored and report.total("new") >= LARGE_IMPORT:
            transaction.on_commit(refresh_statistics, robust=True)
        report.company_ids = sorted(run.company_ids)
        return report

    def _partial_possible(self) -> bool:
        faulty = [block for block in self.blocks if block.report.errors]
        return (
            0 < len(faulty) == sum(bool(sheet.errors) for sheet in self.report.sheets)
            and all(block.table.allows_partial and _has_only_row_errors(block) for block in faulty)
            and self.report.total("new") + self.report.total("changed") > 0
        )

    def _refuse(self, name: str, message: str) -> None:
        self.report.sheets.append(SheetReport(name, errors=[Problem(message)]))


def import_paths(paths: Iterable[Path | str], **options: Any) -> Report:
    """Import files and folders. Raises `ImportRefused` on any error. See `Options`."""
    importer = Importer(Options(**options))
    for path in paths:
        importer.add_path(Path(path))
    return _accepted(importer.run())


def import_rows(
    tables: Mapping[str, Sequence[Mapping[str, Any]]], *, source: str = "", **options: Any
) -> Report:
    """Import rows held in memory, by table name. Raises `ImportRefused` on any error."""
    grids, chosen = [], {}
    for name, rows in tables.items():
        if header := list(dict.fromkeys(column for row in rows for column in row)):
            cells = [[_as_cell(row.get(column)) for column in header] for row in rows]
            # Text from a program has decimal points, which a comma as the separator stands for.
            numbered = list(enumerate([header, *cells], start=1))
            grids.append(Grid(source or name, numbered, name if source else "", delimiter=","))
            chosen[grids[-1].name] = name
    importer = Importer(Options(**options, tables=chosen))
    importer.add_grids(grids)
    return _accepted(importer.run())


def _accepted(report: Report) -> Report:
    if report.total("error_count") and not report.stored:
        raise ImportRefused(report)
    return report


def _as_cell(value: Any) -> Any:
    return "" if value is None else value.strip() if isinstance(value, str) else value


def _has_only_row_errors(block: Block[Table]) -> bool:
    return all(error.row > block.header.number for error in block.report.errors)


def _spreadsheets_in(folder: Path) -> Iterator[Path]:
    for file in sorted(folder.rglob("*")):
        is_scratch = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
        if (
            file.is_file()
            and file.suffix.lower() in SUFFIXES
            and file.name.lower() not in COMPANION_FILES
            and not is_scratch
        ):
            yield file


def _describe(grid: Grid) -> list[str]:
    facts = [grid.file_format, grid.encoding]
    if grid.file_format == "CSV":
        facts.append(_("separated by “%(mark)s”") % {"mark": grid.delimiter})
    return [fact for fact in facts if fact]
