from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from billing.statements.queries.reconciliation import findings_of
from billing.statements.queries.verification import company_faults, guard_faults
from common import commands
from decisions.models.companies import Company


class Command(commands.Command):
    help = "Check issued documents: numbering, totals and the continuity of readings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--company", help="the company's code; all by default")

    def handle(self, *args: Any, **options: Any) -> None:
        code = options["company"]
        companies = [Company.with_code(code)] if code else Company.objects.all()
        faults = [
            *guard_faults(),
            *(fault for company in companies for fault in company_faults(company)),
        ]
        for fault in faults:
            self.say(fault)
        for company in companies:
            if count := findings_of(company).count:
                self.say(
                    _(
                        "Note: %(company)s does not reconcile. Differences: %(count)s. Run "
                        "reconcile --company %(code)s."
                    )
                    % {"company": company, "code": company.code, "count": count}
                )
        if faults:
            self.exit_incomplete()
        self.say(_("Numbering, totals and readings are in order."))
