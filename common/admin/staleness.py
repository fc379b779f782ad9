"""No form overwrites what somebody else changed after it was opened."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.locking import lock

SEEN = "seen"
STALE = _("Someone else has changed this since you opened it. Open it again to see how.")


def fingerprint(state: object) -> str:
    return sha256(repr(state).encode()).hexdigest()[:20]


class SeenField(forms.CharField):
    """Carries what the form showed. A program that posts without it is not checked."""

    widget = forms.HiddenInput

    def __init__(self, current: Callable[[], str], is_fresh: Callable[[str], bool]) -> None:
        super().__init__(required=False, initial=current)
        self._is_fresh = is_fresh

    def validate(self, value: str) -> None:
        if value and not self._is_fresh(value):
            raise forms.ValidationError(STALE)

    def has_changed(self, initial: object, data: object) -> bool:
        return False


class FreshFormAdmin(admin.ModelAdmin):
    """Watches the form's own fields and the inline rows that it showed."""

    change_form_before_template = "admin/parts/seen.html"

    def also_seen(self, row: Any) -> object:
        """Whatever else the user relies on when saving the row."""
        return None

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        if obj is not None and change:
            seen = _Seen(self, request, obj, set(form.base_fields))
            form.base_fields[SEEN] = SeenField(seen.current, seen.is_fresh)
        return form


class _Seen:
    def __init__(
        self, model_admin: FreshFormAdmin, request: HttpRequest, row: Model, names: set[str]
    ) -> None:
        self._admin, self._request, self._row, self._names = model_admin, request, row, names
        self._stored = type(row)._base_manager.filter(pk=row.pk)

    def current(self) -> str:
        return self._token(self._inline_rows())

    def is_fresh(self, token: str) -> bool:
        lock(self._stored)
        inlines = self._inline_rows()
        try:
            newest = [int(pk) for pk in token.split(".")[1:]]
        except ValueError:
            return False
        # A row added since is not on the form, so saving cannot harm it.
        shown = [
            [row for row in rows if row[0] <= pk] for rows, pk in zip(inlines, newest, strict=False)
        ]
        return token == self._token(shown)

    def _token(self, inlines: list[list[tuple[Any, ...]]]) -> str:
        options = self._row._meta
        own = [field.attname for field in options.concrete_fields if field.name in self._names]
        chosen = [
            list(self._stored.order_by(field.name).values_list(field.name))
            for field in options.many_to_many
            if field.name in self._names
        ]
        state = list(self._stored.values_list("pk", *own)), chosen, inlines
        newest = (str(rows[-1][0] if rows else 0) for rows in inlines)
        return ".".join([fingerprint((state, self._admin.also_seen(self._row))), *newest])

    def _inline_rows(self) -> list[list[tuple[Any, ...]]]:
        return [
            _values(formset.model._base_manager.filter(**{formset.fk.name: self._row}))
            for formset, _inline in self._admin.get_formsets_with_inlines(self._request, self._row)
        ]


def _values(rows: QuerySet) -> list[tuple[Any, ...]]:
    names = [field.attname for field in rows.model._meta.concrete_fields if field.editable]
    return list(rows.order_by("pk").values_list("pk", *names))
