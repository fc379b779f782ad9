"""What the forms of lockable rows share: errata, no deletion, and no silent overwriting."""

from hashlib import sha256
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextInputWidget

from decisions.admin.base import OwnedInline, SiblingsFormSet, TrackedAdmin
from tariffs.locks import erratum, erratum_reason


def _fingerprint(row: Any) -> str:
    values = [getattr(row, field.attname) for field in row._meta.concrete_fields if field.editable]
    return sha256(repr(values).encode()).hexdigest()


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
    #: The row as it was when the form was opened.
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen"] = _fingerprint(self.instance) if self.instance.pk else ""

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("seen") not in (None, "", self.initial["seen"]):
            raise forms.ValidationError(
                _("Someone else has changed this since you opened it. Open it again to see how.")
            )
        return super().clean()


class LockableAdmin(TrackedAdmin):
    form = LockableForm

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with erratum(request.POST.get("erratum_reason", "")):
            return super().changeform_view(request, *args, **kwargs)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fieldsets = list(super().get_fieldsets(request, obj))
        if obj is not None and not self.has_change_permission(request, obj):
            return fieldsets
        if self.may_need_erratum(request, obj):
            fieldsets.append((_("Erratum"), {"fields": ["erratum_reason"]}))
        return [*fieldsets, (None, {"fields": ["seen"], "classes": ["hidden"]})]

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
