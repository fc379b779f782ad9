"""Month-end work as jobs. A chunk is a batch of customers."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from billing.models.marks import CorrectionMark
from billing.models.statements import Run, Statement
from billing.operations.corrections import checked_reason, correct_statements
from billing.operations.drafts import draft_statements, open_run, unissued_customers
from billing.operations.issuing import draft_and_issue, issue_statements, last_sequence
from billing.operations.marks import by_run, check_marks
from billing.queries.month import batches
from billing.queries.runs import run_totals
from common.admin.links import admin_url, change_url
from common.bulk import refresh_statistics
from common.jobs.kinds import Context, JobKind, Outcome
from decisions.models.companies import Company


@dataclass(frozen=True)
class _MonthJob(JobKind):
    company_id: int
    month: date

    @property
    def company(self) -> Company:
        return Company.objects.get(pk=self.company_id)

    def unfinished(self) -> Outcome:
        is_open = Run.objects.filter(company=self.company_id, month=self.month).exists()
        return self._outcome("", []) if is_open else Outcome()

    def _outcome(self, message: str, problems: list[str]) -> Outcome:
        totals = run_totals(self.company_id, self.month)
        run = Run.objects.get(company=self.company_id, month=self.month)
        return Outcome(
            message=message,
            counts={_("Issued"): totals.issued, _("Drafts"): totals.drafts, _("Held"): totals.held},
            problems=problems,
            link=change_url(run),
            link_label=_("Open the month"),
        )


@dataclass(frozen=True)
class ComputeMonth(_MonthJob):
    def title(self) -> str:
        return _("Computing %(company)s %(month)s") % {
            "company": self.company,
            "month": f"{self.month:%Y-%m}",
        }

    def plan(self) -> list[list[int]]:
        open_run(company=self.company, month=self.month)
        return list(batches(unissued_customers(company=self.company, month=self.month)))

    def run(self, chunk: list[int], context: Context) -> None:
        draft_statements(company=self.company, month=self.month, customer_ids=chunk)

    def finish(self, results: list[Any], context: Context) -> Outcome:
        if len(results) > 1:
            refresh_statistics()
        return self._outcome(_("The month is computed."), [])


@dataclass(frozen=True)
class ComputeAndIssueMonth(ComputeMonth):
    issued_on: date

    ordered = True

    def run(self, chunk: list[int], context: Context) -> None:
        draft_and_issue(
            company=self.company, month=self.month, customer_ids=chunk, issued_on=self.issued_on
        )


@dataclass(frozen=True)
class IssueMonth(_MonthJob):
    issued_on: date

    ordered = True

    def title(self) -> str:
        return _("Issuing %(company)s %(month)s") % {
            "company": self.company,
            "month": f"{self.month:%Y-%m}",
        }

    def plan(self) -> list[list[int]]:
        drafts = Statement.objects.filter(
            company=self.company_id, month=self.month, revision=0, status=Statement.Status.DRAFT
        )
        chunks = [customers for _company, _month, customers in by_run(drafts)]
        if chunks:
            last_sequence(
                company=self.company, kind=Statement.Kind.STATEMENT, issued_on=self.issued_on
            )
        return chunks

    def run(self, chunk: list[int], context: Context) -> dict[str, Any]:
        return issue_statements(
            company=self.company, month=self.month, customer_ids=chunk, issued_on=self.issued_on
        )._asdict()

    def finish(self, results: list[Any], context: Context) -> Outcome:
        stale = [
            _(
                "%(customer)s was not issued: its data changed after the draft was computed. "
                "Recompute the month."
            )
            % {"customer": code}
            for result in results
            for code in result["stale"]
        ]
        count = sum(result["total"] for result in results)
        return self._outcome(_("Statements issued: %(count)s.") % {"count": count}, stale)


@dataclass(frozen=True)
class CorrectStatements(JobKind):
    statement_ids: list[int]
    reason: str
    #: Without it the corrections stay drafts.
    issued_on: date | None = None

    ordered = True

    def title(self) -> str:
        return _("Correcting statements")

    def plan(self) -> list[Any]:
        checked_reason(self.reason)
        return [
            run
            for batch in batches(self.statement_ids)
            for run in by_run(Statement.objects.filter(pk__in=batch))
        ]

    def is_small(self, chunks: list[Any]) -> bool:
        return len(chunks) <= 24 and len(self.statement_ids) <= 1000

    def run(self, chunk: list[Any], context: Context) -> dict[str, Any]:
        company, month, customers = chunk
        return vars(
            correct_statements(
                company=Company.objects.get(pk=company),
                month=date.fromisoformat(month),
                customer_ids=customers,
                reason=self.reason,
                issued_on=self.issued_on,
            )
        )

    def finish(self, results: list[Any], context: Context) -> Outcome:
        drafted, issued = (sum(result[key] for result in results) for key in ("drafted", "issued"))
        held = [problem for result in results for problem in result["held"]]
        if issued:
            message = _("Corrections issued: %(count)s.") % {"count": issued}
        elif drafted:
            message = _("Corrections drafted: %(count)s.") % {"count": drafted}
        else:
            message = (
                _("No correction was made.")
                if held
                else _("Nothing has changed, so no correction was made.")
            )
        if successors := sum(result["successors"] for result in results):
            message += " " + _(
                "New statements for customers who took over a point: %(count)s. Issue them on "
                "their month's page."
            ) % {"count": successors}
        link = admin_url(Statement, "changelist", kind__exact=Statement.Kind.CORRECTION)
        return Outcome(
            message=message, problems=held, link=link, link_label=_("Open the corrections")
        )


@dataclass(frozen=True)
class CheckMarks(JobKind):
    company_ids: list[int]

    def title(self) -> str:
        return _("Checking which statements need a correction")

    def plan(self) -> list[Any]:
        return list(
            by_run(Statement.objects.filter(company__in=self.company_ids, mark__checked=False))
        )

    def run(self, chunk: list[Any], context: Context) -> None:
        company, month, customers = chunk
        check_marks(
            company=Company.objects.get(pk=company),
            month=date.fromisoformat(month),
            customer_ids=customers,
        )

    def finish(self, results: list[Any], context: Context) -> Outcome:
        link = admin_url(CorrectionMark, "changelist")
        return Outcome(
            message=_("The statements are checked."), link=link, link_label=_("Open the list")
        )
