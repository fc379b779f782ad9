"""What the forms of lockable rows share: errata, confirmations, and no deletion."""

from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextInputWidget, UnfoldBooleanWidget

from common.notes import note
from common.phrases import say
from decisions.admin.base import OwnedInline, SiblingsFormSet, TrackedAdmin
from tariffs.locks import erratum, erratum_reason
from tariffs.models.submissions import Submission
from tariffs.operations.watch import Watch, in_words


@dataclass
class _Saving:
    """What one request has learnt from its watch."""

    watch: Watch = field(default_factory=Watch)
    doubts: list[str] = field(default_factory=list)
    held: Submission | None = None


_saving: ContextVar[_Saving | None] = ContextVar("saving", default=None)


class _Doubted(Exception):
    """Rolls the save back."""


class LockableForm(forms.ModelForm):
    erratum_reason = forms.CharField(
        label=_("Reason for the erratum"),
        help_text=_(
            "Needed to change locked prices. It goes into the history, and the statements "
            "affected are marked as needing a correction."
        ),
        required=False,
        max_length=500,
        widget=UnfoldAdminTextInputWidget,
    )
    confirmed = forms.BooleanField(
        label=_("I have read the warnings, and the prices are right"),
        required=False,
        widget=UnfoldBooleanWidget,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._doubts = saving.doubts if (saving := _saving.get()) else []

    def clean(self) -> dict[str, Any] | None:
        if self._doubts:
            raise forms.ValidationError(self._doubts)
        return super().clean()


class LockableAdmin(TrackedAdmin):
    form = LockableForm

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Doubts show only once all is written, so a doubted form is undone and shown again."""
        saving = _Saving()
        token = _saving.set(saving)
        try:
            with erratum(request.POST.get("erratum_reason", "")):
                try:
                    response = super().changeform_view(request, *args, **kwargs)
                except _Doubted:
                    return super().changeform_view(request, *args, **kwargs)
        finally:
            _saving.reset(token)
        if saving.held is None:
            return response
        messages.warning(request, say(note("erratum_waits", number=saving.held.number)))
        return redirect(saving.held.decision)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if saving := _saving.get():
            saving.watch.include([getattr(obj, "version", obj).company_id])
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if (saving := _saving.get()) is None:
            return
        verdict = saving.watch.conclude(erratum_reason())
        if verdict.doubts and not request.POST.get("confirmed"):
            saving.doubts = [in_words(each) for found in verdict.doubts.values() for each in found]
            raise _Doubted
        saving.held = next(iter(verdict.held.values()), None)

    def message_user(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        """A change that waits for the regulator is not reported as made."""
        if not ((saving := _saving.get()) and saving.held):
            super().message_user(request, *args, **kwargs)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fieldsets = list(super().get_fieldsets(request, obj))
        if obj is not None and not self.has_change_permission(request, obj):
            return fieldsets
        if self.may_need_erratum(request, obj):
            fieldsets.append((_("Erratum"), {"fields": ["erratum_reason"]}))
        if (saving := _saving.get()) and (saving.doubts or "confirmed" in request.POST):
            fieldsets.insert(0, (None, {"fields": ["confirmed"]}))
        return fieldsets

    def may_need_erratum(self, request: HttpRequest, row: Any) -> bool:
        # A new row's version is known only once its form comes back.
        return row.is_locked if row else request.method == "POST"

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not getattr(obj, "is_locked", False)


class LockableFormSet(SiblingsFormSet):
    def clean(self) -> None:
        super().clean()
        deletes = any(self._should_delete_form(form) for form in self.initial_forms)
        parent: Any = self.instance
        if deletes and parent.is_locked and not erratum_reason():
            raise forms.ValidationError(getattr(parent, "version", parent).lock_message)


class LockableInline(OwnedInline):
    formset = LockableFormSet
