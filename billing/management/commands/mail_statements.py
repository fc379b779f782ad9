from typing import Any

from billing.letters.jobs.mailings import MailStatements
from billing.letters.queries.documents import mailable_ids
from billing.management.month_command import MonthCommand
from common.jobs.foreground import run_now
from decisions.models.companies import Company


class Command(MonthCommand):
    help = "E-mail a month's issued documents to customers who agreed. Skips those already sent."

    def handle(self, *args: Any, **options: Any) -> None:
        statements = Company.with_code(options["company"]).statements.filter(month=options["month"])
        outcome = run_now(MailStatements(ids=mailable_ids(statements)))
        for line in (*outcome.problems, outcome.message):
            self.say(line)
        if outcome.problems:
            self.exit_incomplete()
