from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from billing.receivables.operations.bank_files import ForeignAccount, check_plan, import_bank_files
from billing.receivables.phrases import WHY_SKIPPED
from billing.receivables.queries.bank_import import plan_import
from billing.receivables.resources.bank.summary import summary_of, warnings_of
from billing.receivables.resources.bank_files import BankReader
from common.commands import Command as BaseCommand
from common.errors import Refused
from common.sheets.grid import check_size
from decisions.models.companies import Company


class Command(BaseCommand):
    help = "Import customers' payments from MT940, MT942, camt, CSV or XLSX files, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--company", required=True, metavar="C")
        parser.add_argument("--dry-run", action="store_true", help="check, and store nothing")
        parser.add_argument(
            "--other-account", action="store_true", help="the account is the company's too"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        company, vouched = Company.with_code(options["company"]), options["other_account"]
        files = BankReader(company).read_all(_content(Path(path)) for path in options["files"])
        try:
            if options["dry_run"]:
                plan = plan_import(company, files)
                check_plan(company, plan, other_account=vouched)
            else:
                plan = import_bank_files(company=company, files=files, other_account=vouched)
        except ForeignAccount as refusal:
            advice = _("If it is the company's too, add --other-account.")
            raise Refused(f"{refusal} {advice}") from None
        self.say(summary_of(plan))
        for reason, count in plan.reasons.items():
            self.say(f"  {WHY_SKIPPED[reason]}: {count}")
        for warning in warnings_of(plan):
            self.say(f"{_('Warning')}: {warning}")
        if options["dry_run"]:
            self.say(_("This was a dry run: nothing was stored."))
        if any(file.unbalanced for file in files):
            self.exit_incomplete()


def _content(path: Path) -> tuple[str, bytes]:
    try:
        check_size(path.stat().st_size)
        return path.name, path.read_bytes()
    except OSError as error:
        reason = _("Cannot read it: %(reason)s.") % {"reason": error.strerror}
        raise Refused(f"{path}: {reason}") from None
