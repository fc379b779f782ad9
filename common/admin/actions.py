"""Actions on a list's selected rows, declared beside the feature and not on the model's admin."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib import messages
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django_stubs_ext import StrOrPromise

from common.errors import Refused

Handler = Callable[[HttpRequest, Any], HttpResponseBase | None]
SomeHandler = TypeVar("SomeHandler", bound=Handler)


@dataclass(frozen=True)
class BulkAction:
    handler: Handler
    label: StrOrPromise
    permission: str

    def __call__(
        self, _admin: Any, request: HttpRequest, rows: QuerySet
    ) -> HttpResponseBase | None:
        try:
            return self.handler(request, rows)
        except Refused as refusal:
            messages.error(request, str(refusal))
            return None


_actions: defaultdict[type[Model], list[BulkAction]] = defaultdict(list)


def bulk_action(
    model: type[Model], *, label: StrOrPromise, permission: str
) -> Callable[[SomeHandler], SomeHandler]:
    def register(handler: SomeHandler) -> SomeHandler:
        _actions[model].append(BulkAction(handler, label, permission))
        return handler

    return register


def bulk_actions(model: type[Model], user: Any) -> dict[str, tuple[BulkAction, str, StrOrPromise]]:
    """The model's actions that the user may take, as `ModelAdmin.get_actions` lists them."""
    return {
        action.handler.__name__: (action, action.handler.__name__, action.label)
        for action in _actions[model]
        if user.has_perm(action.permission)
    }
