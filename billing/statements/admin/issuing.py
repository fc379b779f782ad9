"""A page that issues documents first shows what it will issue."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django.forms import BaseForm, ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.statements.operations.issuing import check_issue_date
from billing.statements.queries.numbers import next_numbers
from common.admin.pages import FormPage
from common.errors import Refused
from common.forms import DayField
from decisions.models.companies import Company

ISSUE = "billing.issue_statement"


class ToIssue(NamedTuple):
    company: Company
    latest_month: date
    documents: int
    gross: Decimal


class _Summary(NamedTuple):
    of: ToIssue
    first_number: str = ""
    last_number: str = ""
    #: Why they cannot be issued on the day.
    refusal: str = ""


class IssuingPage(FormPage):
    """Its form has a field `issued_on`."""

    permission = ISSUE
    kind: ClassVar[str]

    def to_issue(self) -> list[ToIssue]:
        return []

    def require_as_shown(self) -> None:
        """Somebody may have issued or recomputed meanwhile, or the date is in another year."""
        for each in self._summaries:
            if each.refusal:
                raise Refused(each.refusal)
        if self._summaries and self.request.POST.get("shown", self._shown) != self._shown:
            raise Refused(
                _("The documents, their total or their numbers have changed. Check them again.")
            )

    def get_form(self, form_class: type[BaseForm] | None = None) -> BaseForm:
        form = super().get_form(form_class)
        form.fields["issued_on"].widget.attrs |= {
            "hx-get": self.request.get_full_path(),
            # The calendar sets the value and the focus, and sends no other event.
            "hx-trigger": "input delay:300ms, focus",
            "hx-target": "#to-issue",
            "hx-select": "#to-issue",
            "hx-swap": "outerHTML",
        }
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            issued_on=self._day, summaries=self._summaries, shown=self._shown, **kwargs
        )

    @cached_property
    def _day(self) -> date:
        typed = (self.request.POST or self.request.GET).get("issued_on")
        with suppress(ValidationError):
            return DayField().clean(typed)
        return timezone.localdate()

    @cached_property
    def _summaries(self) -> list[_Summary]:
        return [self._summary(each) for each in self.to_issue() if each.documents]

    @property
    def _shown(self) -> str:
        return " ".join(
            f"{each.of.documents} {each.of.gross:.2f} {each.first_number}"
            for each in self._summaries
        )

    def _summary(self, each: ToIssue) -> _Summary:
        try:
            check_issue_date(month=each.latest_month, issued_on=self._day)
            numbers = next_numbers(
                company=each.company, kind=self.kind, issued_on=self._day, count=each.documents
            )
        except Refused as refusal:
            return _Summary(each, refusal=str(refusal))
        return _Summary(each, numbers[min(numbers)], numbers[max(numbers)])
