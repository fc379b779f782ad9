"""Pages that start a draft and add groups to it."""

import re
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from common.admin.pages import Button, FormPage, register_page
from common.forms import AdminForm
from decisions.models.decisions import Decision
from tariffs.admin.base import VersionPage
from tariffs.admin.grid import GridPage
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.operations.drafts import add_groups, copy_version
from tariffs.rules.naming import amendment_name, next_name, stage_name


def unused_decisions(version: TariffVersion) -> QuerySet[Decision]:
    """Pending or approved cases of the version's series that no version rests on yet."""
    return version.company.decisions.filter(
        series=version.series, outcome__in=["", Decision.Outcome.APPROVED], tariffs=None
    )


class DecisionChoiceForm(AdminForm):
    """Asks for a decision only where there is one to choose."""

    decision = forms.ModelChoiceField(Decision.objects.none(), label=_("Decision"), required=False)

    def __init__(self, *args: Any, decisions: QuerySet[Decision], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if decisions.exists():
            self.fields["decision"].queryset = decisions  # type: ignore[attr-defined]
        else:
            del self.fields["decision"]


class CopyForm(DecisionChoiceForm):
    field_order = ["name"]
    name = forms.CharField(label=_("Name of the draft"), max_length=60)


@register_page
class NextVersionPage(VersionPage, FormPage):
    route = "tariffs/<int:pk>/next/"
    name = "next_tariff"
    title = _("Next version")
    intro = _(
        "The draft gets this tariff's groups, prices, links and connection fees. Nobody is billed"
        " from it until it is introduced."
    )
    submit_label = _("Create the draft")
    permission = "tariffs.add_tariffversion"
    edits = True
    button: ClassVar[Button | None] = Button("content_copy", 20)
    form_class = CopyForm
    is_amendment: ClassVar[bool] = False

    @classmethod
    def offered_for(cls, user: Any, row: TariffVersion) -> bool:
        return row.introduced_on is not None

    def get_form_kwargs(self) -> dict[str, Any]:
        taken = {version.name for version in self.review.history.versions}
        suggest = amendment_name if self.is_amendment else next_name
        return super().get_form_kwargs() | {
            "decisions": unused_decisions(self.object),
            "initial": {"name": suggest(self.review.version.original.name, taken)},
        }

    def copy(self, **values: Any) -> TariffVersion:
        return copy_version(source=self.object, amendment=self.is_amendment, **values)

    def perform(self, form: CopyForm) -> HttpResponse:
        draft = self.copy(**form.cleaned_data)
        messages.success(self.request, _("Draft %(tariff)s is ready.") % {"tariff": draft.name})
        return redirect(GridPage.url(draft))


@register_page
class AmendmentPage(NextVersionPage):
    route = "tariffs/<int:pk>/amend/"
    name = "amend_tariff"
    title = _("Amendment")
    intro = _(
        "An amendment is a whole copy of this tariff in which you change what the regulator "
        "changed. It keeps this tariff's last day, unless its decision gives another."
    )
    button = Button("difference", 21)
    is_amendment = True


@register_page
class StagePage(NextVersionPage):
    route = "tariffs/<int:pk>/stage/"
    name = "add_tariff_stage"
    title = _("Add a stage")
    intro = _(
        "A stage is a later price period of this tariff, under the same decision. It is submitted "
        "with the tariff, and keeps its last day."
    )
    button = None

    def get_form_kwargs(self) -> dict[str, Any]:
        taken = {version.name for version in self.review.history.versions}
        name = stage_name(self.review.version.first_stage.name, taken)
        return super().get_form_kwargs() | {
            "decisions": Decision.objects.none(),
            "initial": {"name": name},
        }

    def copy(self, **values: Any) -> TariffVersion:
        return copy_version(source=self.object, stage=True, **values)


class GroupsForm(AdminForm):
    area = forms.CharField(label=_("Area"), max_length=200, required=False)
    kind = forms.ChoiceField(label=_("Kind"), choices=TariffGroup.Kind.choices)
    symbols = forms.CharField(
        label=_("Symbols of the groups"),
        help_text=_("One on each line, or a row pasted from a spreadsheet."),
        widget=forms.Textarea({"rows": 5}),
    )

    def clean_symbols(self) -> list[str]:
        parts = re.split(r"[\n\t;]|, ", self.cleaned_data["symbols"])
        return [part.strip() for part in parts if part.strip()]


@register_page
class AddGroupsPage(VersionPage, FormPage):
    route = "tariffs/<int:pk>/groups/"
    name = "add_tariff_groups"
    title = submit_label = _("Add groups")
    intro = _("Name the groups of one area. Their prices come next, in the grid.")
    permission = "tariffs.add_tariffgroup"
    edits = True
    form_class = GroupsForm

    def perform(self, form: GroupsForm) -> HttpResponse:
        add_groups(version=self.object, **form.cleaned_data)
        return redirect(GridPage.url(self.object, area=form.cleaned_data["area"]))
