"""A month's books on one page: what is open, the figures, the files, closing and reopening."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.books.jobs import JournalFile, JpkFile
from billing.books.operations.closing import close_month, has_ended, reopen_month
from billing.books.queries.closing import Books
from billing.receivables.admin.forms import CompanyForm
from billing.receivables.models import Payment
from billing.reports.queries import BY_VAT
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run
from billing.statements.queries.latest import default_scope
from common.admin.links import admin_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.admin.staleness import STALE, fingerprint
from common.errors import Refused
from common.forms import AdminForm, DayField, MonthField
from common.jobs.views import start_and_show
from common.periods import add_months

CLOSE = "billing.add_closing"
CORRECTIONS_SHOWN = 50

MATTERS = {
    "unbilled": _("Customers with no invoice for the month before"),
    "unissued": _("Drafts and held invoices of earlier months"),
    "marked": _("Invoices that may need a correction"),
    "unreconciled": _("Differences between meters and invoices"),
    "unlodged": _("Invoices with no KSeF number yet"),
    "no_cause": _("Upward corrections with no cause given, counted in this month"),
    "unmatched": _("Payments with no customer"),
    "earlier": _("Earlier months that are not closed"),
}


class BooksForm(CompanyForm):
    month = MonthField(label=_("Month"))

    def clean_month(self) -> date:
        if not date(2000, 1, 1) <= self.cleaned_data["month"] <= timezone.localdate():
            raise forms.ValidationError(_("Give a month that has already begun."))
        return self.cleaned_data["month"]


class JpkForm(AdminForm):
    is_refiling = forms.BooleanField(label=_("This JPK replaces one already filed"), required=False)
    failure_from = DayField(label=_("Declared failure of KSeF: from"), required=False)
    failure_until = DayField(label=_("Until"), required=False)


class ReopenForm(AdminForm):
    reason = forms.CharField(label=_("Reason for reopening"), max_length=250, required=False)


@register_page
class CloseMonthPage(Page):
    route = "books/"
    name = "close_month"
    title = _("Month close and JPK")
    permission = "billing.view_closing"
    menu = MenuEntry(Section.ACCOUNTS, "lock_clock", 35)
    template_name = "billing/books/close.html"

    @cached_property
    def form(self) -> BooksForm:
        """By default, the latest month that has ended, or that of the latest document before it."""
        user, ended = self.request.user, add_months(timezone.localdate().replace(day=1), -1)
        company, day = default_scope(user, ended)
        defaults = {"company": company, "month": f"{min(day, ended):%Y-%m}"}
        return BooksForm(defaults | self.request.GET.dict(), user=user)

    @cached_property
    def books(self) -> Books:
        return Books(**self.form.cleaned_data)

    def back_url(self) -> str:
        return self.request.get_full_path()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        figures = self._figures() if self.form.is_valid() else {}
        return super().get_context_data(form=self.form, **figures)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not self.form.is_valid():
            return redirect(self.back_url())
        company, month = self.books.company, self.books.month
        if "journal" in request.POST:
            file_format = "xlsx" if request.POST["journal"] == "xlsx" else "csv"
            return start_and_show(request, JournalFile(company.pk, month, file_format))
        if "jpk" in request.POST:
            return start_and_show(request, JpkFile(company.pk, month, **self._posted(JpkForm)))
        if not request.user.has_perm(CLOSE):
            raise PermissionDenied
        if "reopen" in request.POST:
            reopen_month(
                company=company, month=month, user=request.user, **self._posted(ReopenForm)
            )
            messages.success(request, _("The month is open again."))
        elif "close" in request.POST:
            seen = fingerprint((self.books.open_matters(), self.books.turnover()))
            if request.POST.get("seen", seen) != seen:
                raise Refused(STALE)
            close_month(company=company, month=month, user=request.user)
            messages.success(request, _("The month is closed."))
        return redirect(self.back_url())

    def _posted(self, form_class: type[AdminForm]) -> dict[str, Any]:
        form = form_class(self.request.POST)
        if not form.is_valid():
            raise Refused(" ".join(str(e) for errors in form.errors.values() for e in errors))
        return form.cleaned_data

    def _figures(self) -> dict[str, Any]:
        books = self.books
        matters, turnover, refile = books.open_matters(), books.turnover(), books.needs_refiling()
        first, last = books.days
        register = f"{reverse('admin:vat_register')}?company={books.company.pk}"
        register += f"&first={first}&last={last}"
        return {
            "books": books,
            "standing": books.standing(),
            "closings": books.closings.select_related("closed_by", "reopened_by"),
            "has_ended": has_ended(books.month),
            "matters": list(self._matters(matters)),
            "turnover": turnover,
            "registers": [
                (_("Issued in the month: register and journal"), register, books.register()),
                (_("VAT of the month: JPK"), f"{register}&basis={BY_VAT}", books.vat()),
            ],
            "corrections": books.corrections_to_mind()[:CORRECTIONS_SHOWN],
            "needs_refiling": refile,
            "seen": fingerprint((matters, turnover)),
            "jpk_form": JpkForm(initial={"is_refiling": refile}),
            "reopen_form": ReopenForm(),
        }

    def _matters(self, counts: dict[str, int]) -> Iterator[tuple[object, int, str]]:
        company, previous = self.books.company.pk, f"{add_months(self.books.month, -1):%Y-%m}"
        months = admin_url(Run, "changelist", company__id__exact=company)
        links = {
            "marked": admin_url(CorrectionMark, "changelist"),
            "no_cause": "#corrections",
            "unmatched": admin_url(Payment, "changelist", state="unmatched"),
            "earlier": self.url(company=company, month=previous),
        }
        return ((MATTERS[name], count, links.get(name, months)) for name, count in counts.items())
