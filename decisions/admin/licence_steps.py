"""The short forms behind the buttons of a licence."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.admin.pages import Button, register_page
from common.forms import DayField
from decisions.admin.steps import DayForm, StepPage
from decisions.models.licences import Licence
from decisions.operations import licences


class ChangeForm(DayForm):
    number = forms.CharField(label=_("Number of the decision"), max_length=100, required=False)
    description = forms.CharField(label=_("Description"), max_length=500, required=False)


class LicenceStep(StepPage):
    model = Licence
    permission = "decisions.change_licence"
    day_label = _("Date of the decision")

    @classmethod
    def offered_for(cls, user: Any, row: Licence) -> bool:
        return not row.revoked_on


@register_page
class ExtensionApplicationPage(LicenceStep):
    route, name = "licences/<int:pk>/application/", "apply_for_extension"
    title = _("Record an application to extend")
    button = Button("outgoing_mail", 10)
    intro = _("It is due 18 months before the licence's last day.")
    day_label = _("Date of the application")

    @classmethod
    def offered_for(cls, user: Any, row: Licence) -> bool:
        return bool(row.valid_until) and not (row.revoked_on or row.extension_applied_on)

    def take(self, **values: Any) -> None:
        licences.apply_for_extension(licence=self.object, **values)


class ExtensionForm(ChangeForm):
    valid_until = DayField(label=_("New last day"))
    field_order = ["day", "valid_until"]


@register_page
class ExtensionPage(LicenceStep):
    route, name = "licences/<int:pk>/extension/", "extend_licence"
    title = _("Record an extension")
    button = Button("more_time", 20)
    form_class = ExtensionForm

    @classmethod
    def offered_for(cls, user: Any, row: Licence) -> bool:
        return not row.revoked_on and "valid_until" not in row.fields_closed_to(user)

    def take(self, **values: Any) -> None:
        licences.extend_licence(licence=self.object, **values)


class AmendmentForm(ChangeForm):
    description = forms.CharField(label=_("What changed"), max_length=500)


@register_page
class AmendmentPage(LicenceStep):
    route, name = "licences/<int:pk>/amendment/", "amend_licence"
    title = _("Record an amendment")
    button = Button("edit_note", 30)
    form_class = AmendmentForm

    def take(self, **values: Any) -> None:
        licences.amend_licence(licence=self.object, **values)


class RevocationForm(ChangeForm):
    revoked_on = DayField(
        label=_("First day without the licence"),
        required=False,
        help_text=_("Leave empty if it is the day of the decision."),
    )
    field_order = ["day", "revoked_on"]


@register_page
class RevocationPage(LicenceStep):
    route, name = "licences/<int:pk>/revocation/", "revoke_licence"
    title = _("Record a revocation")
    button = Button("block", 40)
    form_class = RevocationForm

    def take(self, **values: Any) -> None:
        licences.revoke_licence(licence=self.object, **values)
