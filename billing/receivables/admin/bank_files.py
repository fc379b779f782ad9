"""A bank's files: the upload, and the preview with a history's columns."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from unfold.widgets import UnfoldAdminSelectWidget

from billing.receivables.admin.forms import CompanyForm
from billing.receivables.admin.settling import SettlePayments
from billing.receivables.models import Payment
from billing.receivables.operations import uploads
from billing.receivables.operations.bank_files import import_bank_files, remember_columns
from billing.receivables.phrases import COLUMNS, WHY_SKIPPED
from billing.receivables.queries.bank_import import Plan, plan_import
from billing.receivables.resources.bank.layouts import Layout
from billing.receivables.resources.bank.refusals import NotABankStatement
from billing.receivables.resources.bank.summary import summary_of, warnings_of
from billing.receivables.resources.bank_files import BankReader
from billing.supply.models.customers import Customer
from common.admin.links import admin_url
from common.admin.pages import Button, FormPage, Page, register_page
from common.errors import Refused
from common.forms import AdminForm
from common.sheets.text import fold
from decisions.admin.documents import FilesField

MAX_FILE_MEGABYTES = 50
ROWS_SHOWN = 100


class BankFileForm(CompanyForm):
    file = FilesField(
        label=_("Files from the bank"),
        help_text=_("MT940, MT942, camt.052, 053 or 054, or a history in CSV or XLSX."),
    )
    other_account = forms.BooleanField(
        label=_("It is another account of this company"),
        help_text=_("Tick it if the account is not the one printed on documents."),
        required=False,
    )


@register_page
class ImportBankFile(FormPage):
    route = "payments/bank-statement/"
    name = "import_bank_file"
    title = _("Import a bank statement")
    permission = "billing.add_payment"
    list_model = Payment
    button = Button("account_balance", 10, primary=True)
    form_class = BankFileForm
    template_name = "billing/receivables/bank_file.html"
    intro = _(
        "Incoming transfers are matched by the document number in their title, or else by the "
        "customer's account. A transfer that was imported before is never taken again."
    )
    submit_label = pgettext_lazy("bank statement", "Import")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.request.user}

    def perform(self, form: BankFileForm) -> HttpResponse | None:
        data = form.cleaned_data
        if not data["file"]:
            raise Refused(_("Choose the company and its files."))
        if sum(upload.size for upload in data["file"]) > MAX_FILE_MEGABYTES * 2**20:
            raise Refused(
                _("The file is over %(size)d MB. Export a shorter period.")
                % {"size": MAX_FILE_MEGABYTES}
            )
        contents = [(upload.name, upload.read()) for upload in data["file"]]
        reader = BankReader(data["company"])
        try:
            if "preview" not in self.request.POST:
                return _import(self.request, reader, contents, vouched=data["other_account"])
            reader.read_all(contents)
        except NotABankStatement:
            if not reader.layouts:
                raise
        query = {"company": data["company"].pk, "files": uploads.keep(self.request.user, contents)}
        return redirect(PreviewBankFile.url(**query, vouched=int(data["other_account"])))


class ColumnsForm(AdminForm):
    """A field for each heading of the histories, named by the folded heading."""

    prefix = "column"

    def __init__(self, *args: Any, layouts: list[Layout]) -> None:
        super().__init__(*args)
        self.fields |= {
            fold(heading): forms.ChoiceField(
                label=heading,
                choices=COLUMNS.items(),
                initial=layout.role_at(index),
                help_text=next(layout.values(index), "")[:40],
                required=False,
                widget=UnfoldAdminSelectWidget,
            )
            for layout in layouts
            for index, heading in enumerate(layout.headings)
            if fold(heading)
        }


@register_page
class PreviewBankFile(Page):
    route = "payments/bank-statement/preview/"
    name = "preview_bank_file"
    title = _("Import a bank statement")
    permission = "billing.add_payment"
    template_name = "billing/receivables/bank_preview.html"

    def back_url(self) -> str:
        return ImportBankFile.url()

    @cached_property
    def reader(self) -> BankReader:
        form = CompanyForm(self.request.GET, user=self.request.user)
        if not form.is_valid():
            raise Refused(_("Choose the company and its files."))
        return BankReader(form.cleaned_data["company"])

    @property
    def token(self) -> str:
        return self.request.GET.get("files", "")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        reader, contents = self.reader, uploads.kept(self.request.user, self.token)
        try:
            shown = _shown(plan_import(reader.company, reader.read_all(contents)))
        except NotABankStatement as refusal:
            shown = {"refusal": refusal}
        columns = ColumnsForm(layouts=reader.layouts)
        return super().get_context_data(company=reader.company, columns=columns, **shown)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        reader, contents = self.reader, uploads.kept(request.user, self.token)
        try:
            if "columns" in request.POST:
                self._remember_columns(contents)
                return redirect(request.get_full_path())
            response = _import(request, reader, contents, vouched="other_account" in request.POST)
        except Refused as refusal:
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())
        uploads.discard(request.user, self.token)
        return response

    def _remember_columns(self, contents: list[tuple[str, bytes]]) -> None:
        form = ColumnsForm(self.request.POST, layouts=self.reader.layouts_of(contents))
        if form.is_valid():
            roles = {name: form.cleaned_data[name] for name in form.changed_data}
            remember_columns(company=self.reader.company, roles=roles)


def _import(
    request: HttpRequest, reader: BankReader, contents: list[tuple[str, bytes]], *, vouched: bool
) -> HttpResponse:
    files = reader.read_all(contents)
    plan = import_bank_files(
        company=reader.company, files=files, other_account=vouched, user=request.user
    )
    messages.success(request, summary_of(plan))
    for warning in warnings_of(plan):
        messages.warning(request, warning)
    if plan.unmatched and SettlePayments.permits(request.user):
        return redirect(SettlePayments.url())
    return redirect(admin_url(Payment, "changelist"))


def _shown(plan: Plan) -> dict[str, Any]:
    """What needs a look comes first."""
    receipts = sorted(plan.receipts, key=lambda each: each.match is not None)[:ROWS_SHOWN]
    customers = Customer.objects.in_bulk([r.match.customer_id for r in receipts if r.match])
    order = list(WHY_SKIPPED)
    skipped = sorted(plan.skipped, key=lambda each: order.index(each.reason))[:ROWS_SHOWN]
    return {
        "plan": plan,
        "warnings": warnings_of(plan),
        "receipts": [
            (each.record.transfer, each.match and customers[each.match.customer_id])
            for each in receipts
        ],
        "skipped": [(each, WHY_SKIPPED[each.reason]) for each in skipped],
        "reasons": [(WHY_SKIPPED[reason], count) for reason, count in plan.reasons.items()],
    }
