from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.letters.jobs.printing import NothingToPrint, Packing, PrintStatements
from billing.letters.queries.documents import not_mailed, printable_ids
from billing.statements.models.statements import Run, Statement
from billing.statements.printouts.letters import render_letters
from billing.statements.printouts.statements import statement_letters
from billing.statements.queries.runs import statements_of
from common.admin.actions import bulk_action
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm
from common.jobs.views import start_and_show
from common.pdf import file_stem, pdf_response
from common.users import SiteUser

VIEW = "billing.view_statement"


@register_page
class PrintStatementPage(Page):
    route = "statements/<int:pk>/print/"
    name = "print_statement"
    title = _("Print (PDF)")
    permission = VIEW
    model = Statement
    button = Button("print", 8)

    @classmethod
    def offered_for(cls, user: SiteUser, row: Statement) -> bool:
        return row.status != Statement.Status.HELD

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not (letters := statement_letters([self.object.pk])):
            raise NothingToPrint(_("A held statement cannot be printed."))
        return pdf_response(render_letters(letters), letters[0].name)


class PrintMonthForm(AdminForm):
    packing = forms.ChoiceField(
        label=_("File"),
        choices=[
            (Packing.COMBINED.value, _("One PDF, in parts when large")),
            (Packing.ZIP.value, _("A ZIP with one PDF for each document")),
        ],
    )
    skip_mailed = forms.BooleanField(label=_("Leave out documents sent by e-mail"), required=False)
    drafts = forms.BooleanField(label=_("Include drafts, with a watermark"), required=False)


@register_page
class PrintMonthPage(FormPage):
    route = "months/<int:pk>/print/"
    name = "print_month"
    title = submit_label = _("Print the month")
    intro = _("Statements and corrections, in the order of customer codes. Held ones are left out.")
    permission = VIEW
    model = Run
    button = Button("print", 20)
    form_class = PrintMonthForm

    def get_initial(self) -> dict[str, Any]:
        issued = statements_of(self.object).filter(status=Statement.Status.ISSUED)
        return {"drafts": not issued.exists()}

    def perform(self, form: PrintMonthForm) -> HttpResponse:
        statements = statements_of(self.object)
        if not form.cleaned_data["drafts"]:
            statements = statements.filter(status=Statement.Status.ISSUED)
        if form.cleaned_data["skip_mailed"]:
            statements = not_mailed(statements)
        run = PrintStatements(
            ids=printable_ids(statements),
            name=file_stem(str(self.object)),
            packing=form.cleaned_data["packing"],
        )
        return start_and_show(self.request, run)


@bulk_action(Statement, label=_("Print as one PDF"), permission=VIEW)
def print_combined(request: HttpRequest, statements: QuerySet[Statement]) -> HttpResponse:
    return _print_selection(request, statements, Packing.COMBINED)


@bulk_action(Statement, label=_("Print as a ZIP of PDFs"), permission=VIEW)
def print_zipped(request: HttpRequest, statements: QuerySet[Statement]) -> HttpResponse:
    return _print_selection(request, statements, Packing.ZIP)


def _print_selection(
    request: HttpRequest, statements: QuerySet[Statement], packing: Packing
) -> HttpResponse:
    if held := statements.filter(status=Statement.Status.HELD).count():
        messages.warning(request, _("Held statements left out: %(count)s.") % {"count": held})
    name = file_stem(f"{Statement._meta.verbose_name_plural} {timezone.localdate()}")
    run = PrintStatements(ids=printable_ids(statements), name=name, packing=packing)
    return start_and_show(request, run)
