"""A case's files. They have no public address: each download checks who is asking."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, Http404, HttpRequest
from django.utils import timezone
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext_lazy as _

from common.admin.pages import Button, FormPage, Page, register_page
from common.errors import Refused
from common.forms import AdminForm, DayField
from decisions.access import REGULATE
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.operations.documents import SIZE_LIMIT_MB, add_document, remove_document
from decisions.roles import regulator_has_account

_FILE_HINT = format_lazy(
    _("A PDF, an office document, a scan or a ZIP archive, of at most {limit} MB."),
    limit=SIZE_LIMIT_MB,
)


def file_field(label: Any) -> forms.FileField:
    return forms.FileField(label=label, required=False, help_text=_FILE_HINT)


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = SeveralFilesInput({"class": "tf-files"})

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        return [clean_one(each, initial) for each in data or ()]


class DocumentForm(AdminForm):
    kind = forms.ChoiceField(
        label=_("Kind"), choices=lambda: [(k, capfirst(name)) for k, name in Document.Kind.choices]
    )
    dated_on = DayField(label=_("Date of the document"), required=False, initial=timezone.localdate)
    title = forms.CharField(label=_("What it concerns"), max_length=300, required=False)
    reply_by = DayField(label=_("Reply by"), required=False, help_text=_("Only for a request."))
    file = FilesField(label=_("Files"), required=False, help_text=_FILE_HINT)

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["file"] or self.cleaned_data["title"]):
            raise forms.ValidationError(_("Choose a file, or say what the letter concerns."))


@register_page
class AddDocumentPage(FormPage):
    route, name = "cases/<int:pk>/documents/add/", "add_case_document"
    title = _("Add a letter or file")
    permission = "decisions.add_document"
    model, edits = Decision, True
    button = Button("attach_file", 60)
    intro = _("Both the company and the regulator will see it.")
    form_class = DocumentForm

    def back_url(self) -> str:
        return self.object.get_absolute_url()

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        user = self.request.user
        kinds = Document.kinds_open_to(user, self.object)
        form.fields["kind"].choices = [(kind.value, capfirst(kind.label)) for kind in kinds]
        if not (user.has_perm(REGULATE) and regulator_has_account()):
            del form.fields["reply_by"]
        return form

    def get_initial(self) -> dict[str, Any]:
        kinds = Document.kinds_open_to(self.request.user, self.object)
        if self.object.outcome and Document.Kind.DECISION in kinds:
            return {"kind": Document.Kind.DECISION, "dated_on": self.object.decided_on}
        regulating = self.request.user.has_perm(REGULATE)
        return {"kind": Document.Kind.REQUEST if regulating else Document.Kind.SUPPLEMENT}

    def perform(self, form: DocumentForm) -> None:
        first, *further = form.cleaned_data.pop("file") or [None]
        add_document(
            decision=self.object,
            user=self.request.user,
            file=first,
            enclosures=further,
            **form.cleaned_data,
        )
        messages.success(self.request, _("Recorded."))


@register_page
class DownloadPage(Page):
    route, name = "case-documents/<int:pk>/", "case_document"
    title = _("File")
    permission = "decisions.view_document"
    model = Document

    def back_url(self) -> str:
        return self.object.decision.get_absolute_url()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.object.file:
            raise Http404
        try:
            content = self.object.file.open("rb")
        except FileNotFoundError:
            raise Refused(_("The file is missing from the server. Attach it again.")) from None
        # Always a download, so that nothing in a file can run as a page of this site.
        return FileResponse(content, as_attachment=True, filename=self.object.filename)


@register_page
class RemoveDocumentPage(FormPage):
    route, name = "case-documents/<int:pk>/remove/", "remove_case_document"
    title = _("Remove the document")
    permission = "decisions.delete_document"
    model, edits = Document, True
    intro = _("The document leaves the case, and its file is deleted for good.")
    submit_label = _("Remove the document")
    form_class = AdminForm

    @classmethod
    def offered_for(cls, user: Any, row: Document) -> bool:
        return cls.permits(user) and row.is_removable_by(user)

    def back_url(self) -> str:
        return self.object.decision.get_absolute_url()

    def get_form(self, form_class: Any = None) -> Any:
        if not self.offered_for(self.request.user, self.object):
            raise PermissionDenied
        return super().get_form(form_class)

    def perform(self, form: AdminForm) -> None:
        remove_document(document=self.object)
