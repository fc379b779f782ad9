from functools import lru_cache
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest
from django.urls import get_script_prefix, reverse

#: In a form's address: the page to return to after saving.
BACK = "back"


def route_url(name: str, *args: Any) -> str:
    """The address of one of the admin's routes. Remembered, since a list asks for hundreds."""
    return _reversed(name, tuple(map(str, args)), get_script_prefix())


@lru_cache(maxsize=10_000)
def _reversed(name: str, args: tuple[str, ...], _prefix: str) -> str:
    return reverse(f"admin:{name}", args=args)


def admin_url(model: type[Model] | Model, view: str, *args: Any, **query: Any) -> str:
    """The address of one of a model's admin views: `changelist`, `add`, `change`..."""
    url = route_url(f"{model._meta.app_label}_{model._meta.model_name}_{view}", *args)
    return f"{url}?{urlencode(query)}" if query else url


def change_url(row: Model) -> str:
    return admin_url(row, "change", row.pk)


def returning_to(url: str, back: str) -> str:
    """The address of an add or change form that leads back when saved. Others pass unchanged."""
    path, _mark, query = url.partition("?")
    if not path.endswith(("/add/", "/change/")):
        return url
    return f"{url}{'&' if query else '?'}{urlencode({BACK: back})}"


def may_open(request: HttpRequest, row: Model) -> bool:
    """Whether the row's form or page would answer this user."""
    if not admin.site.is_registered(type(row)):
        return False
    model_admin = admin.site.get_model_admin(type(row))
    return (
        model_admin.has_view_or_change_permission(request, row)
        and model_admin.get_queryset(request).filter(pk=row.pk).exists()
    )
