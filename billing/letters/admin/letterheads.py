from base64 import b64encode
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from billing.letters.operations.letterheads import set_letterhead
from billing.statements.models.letterheads import Letterhead
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm
from decisions.models.companies import Company

CHANGE = "billing.add_letterhead"


def _picture(letterhead: Letterhead | None) -> str:
    """The logo as an address that holds it."""
    if not (letterhead and letterhead.logo):
        return ""
    return f"data:image/png;base64,{b64encode(letterhead.logo).decode()}"


@register_page
class LetterheadsPage(Page):
    route = "letterheads/"
    name = "letterheads"
    title = _("Logo and footer")
    permission = CHANGE
    menu = MenuEntry(Section.SETTINGS, "branding_watermark", 25)
    template_name = "billing/letters/letterheads.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        companies = Company.objects.staffed_by(self.request.user)
        latest = dict(companies.values_list("pk").annotate(latest=Max("letterheads")))
        letterheads = Letterhead.objects.in_bulk(set(latest.values()) - {None})
        rows = [(company, letterheads.get(latest[company.pk])) for company in companies]
        return super().get_context_data(**kwargs) | {
            "rows": [(company, current, _picture(current)) for company, current in rows]
        }


class LetterheadForm(AdminForm):
    logo = forms.FileField(
        label=_("New logo"),
        required=False,
        help_text=_("PNG or JPEG. It is fitted into 40 × 14 mm."),
    )
    remove_logo = forms.BooleanField(label=_("Remove the present logo"), required=False)
    footer = forms.CharField(
        label=_("Footer"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Up to three lines. If empty: the company's name, address and NIP."),
    )


@register_page
class ChangeLetterheadPage(FormPage):
    route = "companies/<int:pk>/letterhead/"
    name = "letterhead"
    title = _("Logo and footer")
    intro = _("They go on documents issued from now on. Those already issued keep theirs.")
    permission = CHANGE
    model = Company
    edits = True
    button = Button("branding_watermark", 40)
    form_class = LetterheadForm

    @cached_property
    def current(self) -> Letterhead | None:
        if not Company.objects.staffed_by(self.request.user).filter(pk=self.object.pk).exists():
            raise PermissionDenied
        return self.object.letterheads.first()

    def get_initial(self) -> dict[str, Any]:
        return {"footer": self.current.footer} if self.current else {}

    def overwrites(self) -> list[int]:
        return [self.current.pk] if self.current else []

    def get_form(self, form_class: type[AdminForm] | None = None) -> Any:
        form = super().get_form(form_class)
        if not (self.current and self.current.logo):
            del form.fields["remove_logo"]
        return form

    def back_url(self) -> str:
        return LetterheadsPage.url()

    def perform(self, form: LetterheadForm) -> None:
        set_letterhead(
            company=self.object,
            footer=form.cleaned_data["footer"],
            logo=form.cleaned_data["logo"],
            keep_logo=not form.cleaned_data.get("remove_logo"),
        )
        messages.success(self.request, _("The logo and footer are saved."))
