from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from billing.management.month_command import IssuingCommand
from billing.month_end.jobs import correct_month
from billing.statements.models.marks import CorrectionMark
from billing.statements.operations.drafts import unissued_customers
from decisions.models.companies import Company


class Command(IssuingCommand):
    help = "Correct each issued statement of a month that today's data would bill differently."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--reason", required=True, help="printed on every correction")

    def handle(self, *args: Any, **options: Any) -> None:
        company, month = Company.with_code(options["company"]), options["month"]
        outcome = correct_month(
            company=company,
            month=month,
            reason=options["reason"],
            issued_on=self.issue_date(options),
        )
        for problem in outcome.problems:
            self.say(problem)
        self.say(outcome.message)
        if unbilled := unissued_customers(company=company, month=month):
            self.say(
                _("Customers with no issued statement for this month: %(count)s. Run bill.")
                % {"count": len(unbilled)}
            )
        marks = CorrectionMark.objects.filter(statement__company=company)
        others = marks.exclude(statement__month=month).dates("statement__month", "month")
        if months := ", ".join(f"{other:%Y-%m}" for other in others):
            self.say(
                _("Statements of other months are marked too: %(months)s.") % {"months": months}
            )
        if outcome.problems:
            self.exit_incomplete()
