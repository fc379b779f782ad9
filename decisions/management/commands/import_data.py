from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from tqdm import tqdm

from common.commands import Command as BaseCommand
from common.errors import Refused
from common.tables.importing import Importer
from common.tables.report import Report
from common.tables.run import Options
from decisions.models.companies import Company
from decisions.operations.imports import log_command, read_files

MOST_WARNINGS = 50
MOST_ERRORS = 1000


class Command(BaseCommand):
    help = "Import files, workbooks and folders: in dependency order, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="check, and store nothing")
        parser.add_argument("--erratum", metavar="REASON", default="", help="change locked prices")
        parser.add_argument("--company", metavar="C", help="for sheets with no company column")
        parser.add_argument("--tariff", metavar="T", help="for sheets with no tariff column")
        parser.add_argument(
            "--take-good-rows", action="store_true", help="store the readings that have no error"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["company"]:
            options["company"] = Company.with_code(options["company"]).code

        def add_paths(importer: Importer) -> None:
            for path in options["paths"]:
                importer.add_path(Path(path))

        with tqdm(disable=None, leave=False, bar_format="{desc} {percentage:3.0f}%|{bar}|") as bar:

            def progress(done: int, total: int, stage: str) -> None:
                bar.total, bar.desc = total, stage
                bar.update(done - bar.n)

            settings = Options(
                dry_run=options["dry_run"],
                partial=options["take_good_rows"],
                erratum=options["erratum"],
                defaults={key: options[key] for key in ("company", "tariff") if options[key]},
                progress=progress,
            )
            report = read_files(settings, add_paths).run()
        log_command(report, paths=options["paths"], erratum=options["erratum"])
        self._tell(report, dry_run=options["dry_run"])

    def _tell(self, report: Report, *, dry_run: bool) -> None:
        self._say_some(_("Warning"), report.warnings, MOST_WARNINGS)
        self._say_some(_("Error"), report.errors, MOST_ERRORS)
        if report.errors and not report.stored:
            raise Refused(
                _("Nothing was stored. Errors: %(count)d.") % {"count": len(report.errors)}
            )
        for sheet in report.sheets:
            if sheet.table:
                self.say(sheet.summary())
        if dry_run:
            self.say(_("This was a dry run: nothing was stored."))
        if report.errors:
            self.exit_incomplete()

    def _say_some(self, kind: str, messages: list[str], most: int) -> None:
        for message in messages[:most]:
            self.say(f"{kind}: {message}")
        if len(messages) > most:
            self.say(_("…and %(count)d more.") % {"count": len(messages) - most})
