"""A month in KSeF, and the steps that mend a rejection."""

from io import BytesIO
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.ksef.jobs.sending import SendInvoices
from billing.ksef.models.access import KsefAccess
from billing.ksef.models.sending import KsefReceipt
from billing.ksef.operations.mending import changed_parties, mend_rejection, replace_invoice
from billing.ksef.operations.setup import access_of_company
from billing.ksef.queries.sending import (
    backlogs,
    counts_by_state,
    reasons_unaccepted,
    rejections,
)
from billing.statements.admin.corrections import CorrectionForm
from billing.statements.models.statements import Run, Statement
from billing.statements.queries.runs import statements_of
from common.admin.links import change_url
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm
from common.jobs.views import start_and_show
from common.notes import note
from common.users import SiteUser

SEND = "billing.add_ksefnumber"
NAMED = 10


@register_page
class SendMonthPage(FormPage):
    route, name = "months/<int:pk>/ksef/", "send_invoices"
    title = submit_label = _("Send to KSeF")
    permission = (SEND, "billing.view_ksefnumber")
    model = Run
    button = Button("cloud_upload", 58, primary=True)
    form_class = AdminForm
    template_name = "billing/ksef/month.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: Run) -> bool:
        is_connected = KsefAccess.objects.filter(company=row.company_id).exists()
        issued = statements_of(row).filter(status=Statement.Status.ISSUED)
        return user.has_perm(SEND) and is_connected and issued.exists()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        run, access = self.object, access_of_company(self.object.company)
        documents = statements_of(run)
        reasons = reasons_unaccepted(access, run.month)
        reasons.pop(note("ksef_not_taken"), None)
        receipts = KsefReceipt.objects.filter(session__dispatches__statement__in=documents)
        return super().get_context_data(
            access=access,
            may_send=self.request.user.has_perm(SEND),
            counts=[
                (note(f"ksef_state_{state}"), state, count)
                for state, count in counts_by_state(documents).items()
            ],
            backlog=next(iter(backlogs(documents)), None),
            reasons=[(why, rows[:NAMED], len(rows[NAMED:])) for why, rows in reasons.items()],
            receipts=KsefReceipt.objects.filter(pk__in=receipts.values("pk"))
            .select_related("session")
            .defer("compressed"),
            **kwargs,
        )

    def perform(self, form: AdminForm) -> HttpResponse:
        if not self.request.user.has_perm(SEND):
            raise PermissionDenied
        job = SendInvoices(company_id=self.object.company_id, month=self.object.month)
        return start_and_show(self.request, job)


@register_page
class ReceiptPage(Page):
    route, name = "months/<int:pk>/ksef/receipt/", "ksef_receipt"
    title = _("official receipt (UPO)")
    permission = "billing.view_ksefnumber"
    model = Run

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        theirs = KsefReceipt.objects.filter(session__company=self.object.company_id)
        receipt = get_object_or_404(theirs, reference=request.GET.get("page", ""))
        name = f"UPO-{receipt.reference}.xml"
        return FileResponse(BytesIO(receipt.xml), as_attachment=True, filename=name)


@register_page
class SendAgainPage(FormPage):
    route, name = "statements/<int:pk>/ksef/again/", "send_invoice_again"
    title = submit_label = _("Send again")
    permission = SEND
    model, edits = Statement, True
    form_class = AdminForm
    template_name = "billing/ksef/again.html"

    def back_url(self) -> str:
        return reverse("admin:invoice", args=[self.object.pk])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        dispatch = rejections(Statement.objects.filter(pk=self.object.pk)).first()
        is_remade = dispatch and dispatch.needs_new_file
        parties = changed_parties(self.object) if is_remade else None
        return super().get_context_data(dispatch=dispatch, parties=parties, **kwargs)

    def perform(self, form: AdminForm) -> HttpResponse:
        document = self.object
        access_of_company(document.company)
        mend_rejection(statement=document)
        job = SendInvoices(company_id=document.company_id, month=document.month)
        return start_and_show(self.request, job)


@register_page
class ReplaceInvoicePage(FormPage):
    route, name = "statements/<int:pk>/ksef/replace/", "replace_invoice"
    title = submit_label = _("Replace with a new invoice")
    permission = "billing.issue_statement"
    model, edits = Statement, True
    intro = _(
        "A correction takes this document to zero, and neither goes to KSeF. The month gets a new "
        "draft, which takes the next number when you issue it."
    )
    form_class = CorrectionForm

    def back_url(self) -> str:
        return reverse("admin:invoice", args=[self.object.pk])

    def perform(self, form: CorrectionForm) -> HttpResponse:
        document = self.object
        replace_invoice(statement=document, **form.cleaned_data)
        messages.success(self.request, _("The new draft is ready. Issue it, then send it."))
        return redirect(change_url(document.company.runs.get(month=document.month)))
