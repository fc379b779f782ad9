from typing import Any

from billing.ksef.jobs.sending import SendInvoices
from billing.management.month_command import MonthCommand
from common.jobs.foreground import run_now
from decisions.models.companies import Company


class Command(MonthCommand):
    help = "Lodge a month's invoices in KSeF. Exits with 3 if any is left unaccepted."

    def handle(self, *args: Any, **options: Any) -> None:
        company = Company.with_code(options["company"])
        outcome = run_now(SendInvoices(company_id=company.pk, month=options["month"]))
        self.report(outcome)
