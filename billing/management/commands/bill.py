from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from billing.management.month_command import IssuingCommand
from billing.month_end.jobs import bill_month, check_month_can_be_issued
from billing.statements.jobs.checks import LookBack
from billing.statements.models.statements import Statement
from billing.statements.operations.drafts import unissued_customers
from billing.statements.operations.issuing import has_begun
from billing.statements.queries.first_month import check_billed_here
from billing.statements.queries.flags import flags_by_code, lacking_details
from billing.statements.queries.marks import marked_before
from billing.statements.queries.runs import run_totals
from common.formatting import money
from common.jobs.foreground import run_now
from common.phrases import say
from decisions.models.companies import Company


class Command(IssuingCommand):
    help = "Compute a month's statements and, with --issue, issue all that are not held."

    def handle(self, *args: Any, **options: Any) -> None:
        company, month = Company.with_code(options["company"]), options["month"]
        check_billed_here(company=company, month=month)
        if issued_on := self.issue_date(options):
            check_month_can_be_issued(company=company, month=month, issued_on=issued_on)
        problems = self._look_back(company, month)
        if not has_begun(month):
            self.say(_("This month has not begun yet. Its drafts cannot be issued until it does."))
        if customers := unissued_customers(company=company, month=month):
            problems += bill_month(
                company=company,
                month=month,
                issued_on=issued_on,
                with_helper=self._called_from_command_line,  # type: ignore[attr-defined]
            )
            self._say_doubts(company, month, set(customers))
        else:
            self.say(_("Nothing to do: nobody is left to bill for this month."))
        held = company.statements.filter(month=month, status=Statement.Status.HELD)
        for statement in held.select_related("customer").order_by("customer__code").iterator():
            whose = _whose(statement.customer.code, statement.invoice_group, statement.part)
            self.say(
                _("Held: %(customer)s. %(problem)s")
                % {"customer": whose, "problem": statement.problem}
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

    def _say_doubts(self, company: Company, month: date, customer_ids: set[int]) -> None:
        billed = company.statements.filter(month=month, revision=0).exclude(
            status=Statement.Status.HELD
        )
        flagged = _("Flagged: %(customer)s. %(flag)s")
        for (customer_id, code, group, part), flag in flags_by_code(billed):
            if customer_id in customer_ids:
                self.say(flagged % {"customer": _whose(code, group, part), "flag": say(flag)})
        lacking = lacking_details(billed)
        for heading, customers in (
            (_("These invoices lack the buyer's address:"), lacking.address),
            (
                _(
                    "The company has no bank account on record, so these invoices do not say "
                    "where to pay:"
                ),
                lacking.account,
            ),
        ):
            rows = customers.values_list("pk", "code")
            if codes := [code for pk, code in rows if pk in customer_ids]:
                self.say(f"{heading} {', '.join(codes)}")

    def _look_back(self, company: Company, month: date) -> list[str]:
        problems = run_now(LookBack(company.pk, month)).problems
        if marked := marked_before(company.pk, month):
            months = ", ".join(f"{each.month:%Y-%m} ({each.statements})" for each in marked)
            self.say(
                _(
                    "Statements of earlier months need a correction: %(months)s. Run correct "
                    "--company %(code)s --all-months --reason TEXT --issue."
                )
                % {"months": months, "code": company.code}
            )
        return problems


def _whose(code: str, invoice_group: str, part: str) -> str:
    return ", ".join(filter(None, (code, Statement.scope_of(invoice_group, part))))
