"""Who is acting, for the checks that every door shares. `None` stands for a command."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponseBase

from common.users import SiteUser

_Handler = Callable[[HttpRequest], HttpResponseBase]

_actor: ContextVar[SiteUser | None] = ContextVar("actor", default=None)


def actor() -> SiteUser | None:
    return _actor.get()


@contextmanager
def acting_as(user: SiteUser | None) -> Iterator[None]:
    token = _actor.set(user)
    try:
        yield
    finally:
        _actor.reset(token)


def actor_middleware(get_response: _Handler) -> _Handler:
    def respond(request: HttpRequest) -> HttpResponseBase:
        with acting_as(request.user):
            return get_response(request)

    return respond
