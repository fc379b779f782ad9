from typing import Any

from django.utils.translation import gettext as _

from billing.management.month_command import IssuingCommand
from billing.month_end.jobs import bill_month
from billing.statements.models.statements import Statement
from billing.statements.queries.runs import run_totals
from common.formatting import money
from decisions.models.companies import Company


class Command(IssuingCommand):
    help = "Compute a month's statements and, with --issue, issue all that are not held."

    def handle(self, *args: Any, **options: Any) -> None:
        company, month = Company.with_code(options["company"]), options["month"]
        problems = bill_month(company=company, month=month, issued_on=self.issue_date(options))
        held = company.statements.filter(month=month, status=Statement.Status.HELD)
        for statement in held.select_related("customer").order_by("customer__code").iterator():
            self.say(
                _("Held: %(customer)s. %(problem)s")
                % {"customer": statement.customer.code, "problem": statement.problem}
            )
        for problem in problems:
            self.say(problem)
        totals = run_totals(company.pk, month)
        self.say(
            _(
                "%(company)s %(month)s. Issued: %(issued)s, drafts: %(drafts)s, held: %(held)s. "
                "Gross: %(gross)s."
            )
            % (
                vars(totals)
                | {"company": company, "month": f"{month:%Y-%m}", "gross": money(totals.gross)}
            )
        )
        if totals.held or problems:
            self.exit_incomplete()
