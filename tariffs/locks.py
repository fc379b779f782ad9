"""Locked prices change only as an erratum, which has a reason."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from common.errors import Refused

_reason: ContextVar[str] = ContextVar("erratum_reason", default="")


class PricesLocked(Refused):
    pass


@contextmanager
def erratum(reason: str) -> Iterator[None]:
    """Let validation accept changes to locked prices. An empty reason unlocks nothing."""
    token = _reason.set(reason.strip())
    try:
        yield
    finally:
        _reason.reset(token)


def erratum_reason() -> str:
    return _reason.get()
