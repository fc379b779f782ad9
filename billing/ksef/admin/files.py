"""FA(3) files of a month, a selection or one document, and the KSeF numbers that come back."""

from datetime import date
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.ksef.jobs.exports import ZipInvoices, file_name
from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.ksef.operations.files import invoice_files, record_ksef_number
from billing.ksef.queries.invoices import documents_to_export, load_invoices, lodged_invoices
from billing.ksef.queries.sending import STATE, going, hindrances, is_replaceable, rejections
from billing.ksef.rules.states import State, last_day_to_send
from billing.statements.models.statements import Run, Statement
from billing.statements.queries.runs import statements_of
from common.admin.actions import bulk_action
from common.admin.display import link
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, Page, register_page
from common.errors import Refused
from common.forms import AdminForm
from common.jobs.views import start_and_show
from common.notes import Obstacle, note
from common.phrases import say
from common.users import SiteUser
from decisions.admin.base import TrackedAdmin

MAKE_FILES = "billing.add_invoicefile"
SEE_FILES = "billing.view_invoicefile"


class MonthInvoicesForm(AdminForm):
    consumers = forms.BooleanField(
        label=_("Include consumers"),
        help_text=_("Their invoices need not go to KSeF."),
        required=False,
        initial=True,
    )
    lodged = forms.BooleanField(
        label=_("Include documents that already have a KSeF number"), required=False
    )


@register_page
class MonthInvoices(FormPage):
    route = "months/<int:pk>/invoices/"
    name = "month_invoices"
    title = _("FA(3) invoice files")
    permission = MAKE_FILES
    model = Run
    button = Button("code", 62)
    form_class = MonthInvoicesForm
    intro = _(
        "You get a ZIP with one file for each issued document, and a spreadsheet for their KSeF "
        "numbers. Lodge the files with your own tool, then import the numbers. To send them from "
        "here instead, connect the company to KSeF on its page."
    )
    submit_label = pgettext_lazy("invoices", "Export")

    @classmethod
    def offered_for(cls, user: SiteUser, row: Run) -> bool:
        return statements_of(row).filter(status=Statement.Status.ISSUED).exists()

    def perform(self, form: MonthInvoicesForm) -> HttpResponse:
        documents = documents_to_export(statements_of(self.object), **form.cleaned_data)
        return start_and_show(self.request, ZipInvoices(documents))


@bulk_action(Statement, label=_("Export FA(3) invoice files"), permission=MAKE_FILES)
def export_invoices(request: HttpRequest, statements: QuerySet[Statement]) -> HttpResponse:
    return start_and_show(request, ZipInvoices(documents_to_export(statements)))


@register_page
class InvoicePage(Page):
    route = "statements/<int:pk>/invoice/"
    name = "invoice"
    title = _("FA(3) and KSeF")
    permission = SEE_FILES
    model = Statement
    button = Button("code", 62)
    template_name = "billing/ksef/invoice.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: Statement) -> bool:
        return row.is_issued

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        pk = self.object.pk
        if (invoice := load_invoices([pk]).get(pk)) is None:
            raise Refused(_("Only an issued document has an invoice file."))
        obstacles = invoice.notes if isinstance(invoice, Obstacle) else ()
        is_final = KsefNumber.objects.filter(statement=pk).exclude(environment="").exists()
        return super().get_context_data(
            obstacles=obstacles,
            corrected=None if isinstance(invoice, Obstacle) else invoice.corrected,
            files=self.object.invoice_files.defer("compressed").order_by("-pk"),
            lodged=lodged_invoices([pk]).get(pk),
            lodged_file=KsefNumber.objects.filter(statement=pk)
            .values_list("file", flat=True)
            .first(),
            may_make=not obstacles and MakeInvoice.permits(self.request.user),
            may_record=RecordKsefNumber.permits(self.request.user) and not is_final,
            **self._sending(),
        )

    def _sending(self) -> dict[str, Any]:
        """Empty for a document that is not sent from here."""
        document, itself = self.object, Statement.objects.filter(pk=self.object.pk)
        if (state := going(itself).values_list(STATE, flat=True).first()) is None:
            return {}
        access = document.company.ksef_access
        rejection = rejections(itself).first()
        return {
            "state": state,
            "state_name": note(f"ksef_state_{state}"),
            "due_on": last_day_to_send(document.issued_on),
            "rejection": rejection,
            "hindrance": None if rejection else hindrances(access, document.month).get(document.pk),
            "run": Run.objects.filter(company=document.company_id, month=document.month).first(),
            "is_replaceable": state != State.ACCEPTED and is_replaceable(access, document),
            "may_send": self.request.user.has_perm("billing.add_ksefnumber"),
        }


class _InvoiceStep(Page):
    model = Statement
    edits = True

    def back_url(self) -> str:
        return InvoicePage.url(self.object) if self.object.is_issued else super().back_url()


@register_page
class MakeInvoice(_InvoiceStep):
    route = "statements/<int:pk>/invoice/make/"
    name = "make_invoice"
    title = _("Make the file")
    permission = MAKE_FILES

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(self.back_url())

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        for notes in invoice_files(statement_ids=[self.object.pk]).left_out.values():
            raise Refused(" ".join(map(say, notes)))
        return redirect(self.back_url())


@register_page
class DownloadInvoice(Page):
    route = "invoice-files/<int:pk>/"
    name = "invoice_file"
    title = _("invoice file")
    permission = SEE_FILES
    model = InvoiceFile

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        document = self.object.statement
        name = file_name(document.company.code, document.number)
        return FileResponse(BytesIO(self.object.xml), as_attachment=True, filename=name)


class KsefNumberForm(AdminForm):
    number = forms.CharField(label=_("KSeF number"), max_length=60)
    file = forms.TypedChoiceField(label=_("The file that was lodged"), coerce=int)

    def __init__(self, *, files: list[InvoiceFile], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["file"]
        field.choices = [
            (file.pk, f"{date_format(timezone.localtime(file.made_at), 'DATETIME_FORMAT')}, {file}")
            for file in files
        ]
        if len(files) == 1:
            field.widget, field.initial = forms.HiddenInput(), files[0].pk


@register_page
class RecordKsefNumber(_InvoiceStep, FormPage):
    route = "statements/<int:pk>/ksef/"
    name = "record_ksef_number"
    title = _("Enter the KSeF number")
    permission = "billing.change_ksefnumber"
    form_class = KsefNumberForm

    def get_form_kwargs(self) -> dict[str, Any]:
        files = list(self.object.invoice_files.defer("compressed").order_by("-pk"))
        if not files:
            raise Refused(_("This document has no invoice file yet. Export it first."))
        recorded = KsefNumber.objects.filter(statement=self.object).values("number", "file").first()
        return super().get_form_kwargs() | {"files": files, "initial": recorded}

    def overwrites(self) -> list[tuple[str, int]]:
        return list(KsefNumber.objects.filter(statement=self.object).values_list("number", "file"))

    def perform(self, form: KsefNumberForm) -> None:
        file = self.object.invoice_files.get(pk=form.cleaned_data["file"])
        record_ksef_number(file=file, number=form.cleaned_data["number"])
        messages.success(self.request, _("The KSeF number is recorded. Printouts now show it."))


@admin.register(KsefNumber)
class KsefNumberAdmin(TrackedAdmin):
    """The list to import into. A single number is entered on its document's page."""

    menu = MenuEntry(Section.BILLING, "verified", 60)
    list_display = ["number", "document", "customer", "issued_on"]
    list_filter = ["company"]
    list_select_related = ["statement__customer"]
    search_fields = ["number", "statement__number", "statement__customer__name"]
    fields = ("number", "document", "customer", "issued_on")
    readonly_fields = fields

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.environment)

    @admin.display(description=_("document"), ordering="statement__number")
    def document(self, record: KsefNumber) -> str:
        return link(InvoicePage.url(record.statement), record.statement.number)

    @admin.display(description=_("customer"))
    def customer(self, record: KsefNumber) -> str:
        return str(record.statement.customer)

    @admin.display(description=_("issued on"), ordering="statement__issued_on")
    def issued_on(self, record: KsefNumber) -> date | None:
        return record.statement.issued_on
