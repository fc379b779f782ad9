"""What the forms of cases and licences share where a regulator uses the installation."""

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from common.admin.history import shown_value
from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm
from common.notes import note
from common.phrases import say
from common.users import SiteUser
from decisions.access import REGULATE
from decisions.models.licences import Licence
from decisions.models.regulated import Confirmable
from decisions.operations.desk import confirm_record
from decisions.roles import regulator_has_account


def unconfirmed_facts(row: Confirmable) -> list[tuple[str, str]]:
    """Each one's name and value. Nothing waits where there is no regulator."""
    names = row.unconfirmed_names
    if not (names and regulator_has_account()):
        return []
    values = {
        name: shown_value(row._meta.get_field(name), getattr(row, name))  # type: ignore[arg-type]
        for name in row.facts
        if name in names
    } | dict.fromkeys(names - set(row.facts), "")
    return [(str(capfirst(say(note(f"fact_{name}")))), value) for name, value in values.items()]


class ConfirmableAdmin(admin.ModelAdmin):
    """The model refuses the changes; the form only does not offer them."""

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        for name in set(obj.fields_closed_to(request.user) if obj else ()) & set(form.base_fields):
            form.base_fields[name].disabled = True
            form.base_fields[name].help_text = _("Only the regulator changes this.")
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj and not obj.is_deletable_by(request.user):
            return False
        return super().has_delete_permission(request, obj)


class ConfirmPage(FormPage):
    title = submit_label = _("Confirm the record")
    permission = REGULATE
    edits = True
    button = Button("verified", 12, primary=True)
    intro = _(
        "The company recorded this itself. Once you confirm it, only the regulator can change it. "
        "If something is wrong, correct the record or send a request."
    )
    form_class = AdminForm
    template_name = "cases/confirm.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: Confirmable) -> bool:
        return bool(row.unconfirmed) and regulator_has_account()

    def overwrites(self) -> object:
        return self.object.unconfirmed, [getattr(self.object, name) for name in self.object.facts]

    def back_url(self) -> str:
        return self.object.get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(facts=unconfirmed_facts(self.object), **kwargs)

    def perform(self, form: AdminForm) -> None:
        self.confirm()
        messages.success(self.request, _("Confirmed."))

    def confirm(self) -> None:
        confirm_record(record=self.object, user=self.request.user)


@register_page
class ConfirmLicencePage(ConfirmPage):
    route, name = "licences/<int:pk>/confirm/", "confirm_licence"
    model = Licence
