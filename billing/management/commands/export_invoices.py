from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from billing.invoice_export import WriteInvoices, documents_to_export
from billing.management.month_command import MonthCommand
from common.errors import Refused
from common.jobs.foreground import run_now
from decisions.models.companies import Company


class Command(MonthCommand):
    help = "Write an FA(3) XML file for each issued statement and correction of a month."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--out", required=True, type=Path, metavar="DIR")
        parser.add_argument("--skip-consumers", action="store_true", help="businesses only")
        parser.add_argument(
            "--skip-lodged", action="store_true", help="only documents with no KSeF number yet"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        company = Company.with_code(options["company"])
        documents = documents_to_export(
            company.statements.filter(month=options["month"]),
            consumers=not options["skip_consumers"],
            lodged=not options["skip_lodged"],
        )
        try:
            outcome = run_now(WriteInvoices(documents), folder=options["out"])
        except OSError as error:
            raise Refused(
                _("Cannot write %(path)s: %(reason)s.")
                % {"path": options["out"], "reason": error.strerror}
            ) from error
        counts = " ".join(f"{label}: {count}." for label, count in outcome.counts.items())
        for message in filter(None, [*outcome.problems, outcome.message, counts]):
            self.say(message)
        if outcome.problems:
            self.exit_incomplete()
