"""Pages that show what would be charged or written, for a company or one customer, and do it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.arrears.jobs import InterestWorkbook, IssueNotes, WriteLetters
from billing.arrears.models.letters import DebtLetter
from billing.arrears.queries.addressees import Addressee, addressees
from billing.arrears.queries.interest import Accrued, accrued
from billing.arrears.rules.deadlines import DAYS_OVERDUE_FOR_CUT_OFF, days_to_confirm
from billing.receivables.admin.forms import CompanyForm
from billing.receivables.models import Payment
from billing.statements.queries.latest import default_scope
from billing.supply.admin.customers import customer_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.admin.staleness import STALE, fingerprint
from common.amounts import ZERO
from common.errors import Refused
from common.forms import DayField, NumberField
from common.jobs.views import start_and_show
from common.phrases import say

Kind = DebtLetter.Kind
#: A preview computes this many batches of customers, and lists this many of those found.
PREVIEWED, LISTED = 3, 200


class _RunForm(CompanyForm):
    day = DayField(label=_("As of"))
    days_overdue = forms.IntegerField(
        label=_("Days overdue, at least"), min_value=1, max_value=9999
    )
    minimum = NumberField(label=_("Amount, at least"), min_value=0, max_digits=12)

    def clean_day(self) -> date:
        if self.cleaned_data["day"] > timezone.localdate():
            raise forms.ValidationError(_("This date is in the future."))
        return self.cleaned_data["day"]


class _RunPage(Page):
    """The choices are in the address, and posting to that address acts on them."""

    #: The fields of `_RunForm` that it shows, beside the company.
    asks: ClassVar[tuple[str, ...]]

    def preview(self) -> dict[str, Any]:
        """Its `seen` is what the button promises."""
        raise NotImplementedError

    def act(self) -> HttpResponse:
        raise NotImplementedError

    def defaults(self) -> dict[str, Any]:
        return {"day": timezone.localdate(), "days_overdue": 1, "minimum": ZERO}

    @cached_property
    def form(self) -> _RunForm:
        user, defaults = self.request.user, self.defaults()
        company, _day = default_scope(user, timezone.localdate())
        given: dict[str, Any] = {"company": company}
        given |= self.request.GET.dict()
        if self.object:
            given["company"] = self.object.company_id
        form = _RunForm(defaults | given, user=user)
        for name in defaults.keys() - set(self.asks):
            del form.fields[name]
        if self.object:
            form.fields["company"].widget = forms.HiddenInput()
        return form

    @property
    def choices(self) -> dict[str, Any]:
        return self.defaults() | self.form.cleaned_data

    @property
    def whose(self) -> dict[str, Any]:
        return {
            "company_id": self.choices["company"].pk,
            "customer_id": self.object and self.object.pk,
            "minimum": str(self.choices["minimum"]),
        }

    def back_url(self) -> str:
        if self.request.method == "POST":
            return self.request.get_full_path()
        return customer_url(self.object) if self.object else super().back_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.form.is_valid():
            waiting = self.choices["company"].payments.filter(Payment.UNMATCHED)
            kwargs = self.preview() | {"unmatched": waiting.count()}
        return super().get_context_data(form=self.form, **kwargs)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not self.form.is_valid():
            return redirect(self.back_url())
        if "seen" in request.POST and request.POST["seen"] != self.preview()["seen"]:
            raise Refused(STALE)
        return self.act()


@register_page
class InterestPage(_RunPage):
    route = "arrears/interest/"
    name = "interest"
    title = _("Interest")
    menu: ClassVar[MenuEntry | None] = MenuEntry(Section.ACCOUNTS, "percent", 21)
    permission = "billing.add_interestnote"
    template_name = "billing/arrears/interest.html"
    asks: ClassVar[tuple[str, ...]] = ("day", "minimum")

    def preview(self) -> dict[str, Any]:
        company, day, minimum = (self.choices[name] for name in ("company", "day", "minimum"))
        chunks = InterestWorkbook(until=day, **self.whose).customers()
        found = [each for ids in chunks[:PREVIEWED] for each in accrued(company, ids, day)]
        owed = [each for each in found if each.is_worth_a_note(minimum)]
        total = sum((each.total for each in owed), ZERO)
        return {
            "owed": owed[:LISTED],
            "count": len(owed),
            "total": total,
            "is_partial": len(chunks) > PREVIEWED,
            "gaps": dict.fromkeys(say(gap) for each in found for gap in each.gaps),
            "warnings": list(islice(_said_once(found), 20)),
            "seen": fingerprint((len(owed), total)),
        }

    def act(self) -> HttpResponse:
        whose = self.whose | {"until": self.choices["day"]}
        if "issue" in self.request.POST:
            return start_and_show(self.request, IssueNotes(issued_on=timezone.localdate(), **whose))
        return start_and_show(self.request, InterestWorkbook(**whose))


def _said_once(found: list[Accrued]) -> Iterator[str]:
    return map(say, dict.fromkeys(warning for each in found for warning in each.warnings))


class _LettersPage(_RunPage):
    permission = "billing.add_debtletter"
    template_name = "billing/arrears/letters.html"
    kind: ClassVar[str]
    asks: ClassVar[tuple[str, ...]] = ("days_overdue", "minimum")

    @property
    def job(self) -> WriteLetters:
        day, days = self.choices["day"], self.choices["days_overdue"]
        return WriteLetters(kind=self.kind, day=day, days_overdue=days, **self.whose)

    def preview(self) -> dict[str, Any]:
        chunks, company = self.job.customers(), self.choices["company"]
        found: list[Addressee] = [
            each for ids in chunks[:PREVIEWED] for each in addressees(company, ids, self.job.wanted)
        ]
        total: Decimal = sum((each.amount for each in found), ZERO)
        return {
            "addressees": found[:LISTED],
            "count": len(found),
            "total": total,
            "is_partial": len(chunks) > PREVIEWED,
            "seen": fingerprint((len(found), total)),
        }

    def act(self) -> HttpResponse:
        return start_and_show(self.request, self.job)


@register_page
class RemindersPage(_LettersPage):
    route = "arrears/reminders/"
    name = "reminders"
    title = _("Reminders")
    menu: ClassVar[MenuEntry | None] = MenuEntry(Section.ACCOUNTS, "mail", 22)
    kind = Kind.REMINDER


@register_page
class CutOffNoticesPage(_LettersPage):
    route = "arrears/notices/"
    name = "cut_off_notices"
    title = _("Notices before a cut-off")
    menu: ClassVar[MenuEntry | None] = MenuEntry(Section.ACCOUNTS, "block", 23)
    kind = Kind.CUT_OFF

    def defaults(self) -> dict[str, Any]:
        return super().defaults() | {"days_overdue": DAYS_OVERDUE_FOR_CUT_OFF}


@register_page
class ConfirmationsPage(_LettersPage):
    route = "arrears/confirmations/"
    name = "balance_confirmations"
    title = _("Balance confirmations")
    menu: ClassVar[MenuEntry | None] = MenuEntry(Section.ACCOUNTS, "fact_check", 24)
    kind = Kind.CONFIRMATION
    asks = ("day",)

    def defaults(self) -> dict[str, Any]:
        today = timezone.localdate()
        is_new_year = today in days_to_confirm(today.year - 1)
        return super().defaults() | {"day": date(today.year - 1, 12, 31) if is_new_year else today}

    def preview(self) -> dict[str, Any]:
        window = days_to_confirm(self.choices["day"].year)
        return super().preview() | {"window": None if timezone.localdate() in window else window}
