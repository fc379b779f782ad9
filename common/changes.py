"""Lets a higher app react when rows of a lower one are edited.

Forms, imports and operations call `announce` themselves, since bulk writes send no signals.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from common.discovery import load_listeners
from common.errors import Refused

Row = TypeVar("Row", bound=Model)
Listener = Callable[[Sequence[Any]], None]

_listeners: defaultdict[type, list[Listener]] = defaultdict(list)


def on_change(*models: type) -> Callable[[Listener], Listener]:
    def register(listener: Listener) -> Listener:
        for model in models:
            _listeners[model].append(listener)
        return listener

    return register


def announce(model: type, rows: Sequence[Any]) -> None:
    """Report rows that were just created, changed or deleted, inside the writing transaction.

    Listeners read only the rows' own columns, so a row may be an unsaved copy of an old state.
    """
    if rows:
        load_listeners()
        for listener in _listeners[model]:
            listener(rows)


@contextmanager
def refusing_invalid() -> Iterator[None]:
    """Turns what a model's own checks say into an operation's refusal."""
    try:
        yield
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from error


def save_and_announce(row: Row) -> Row:
    """Save one row as its form would: validated, with history, and announced."""
    with refusing_invalid():
        row.full_clean()
    model = type(row)
    before = list(model._base_manager.filter(pk=row.pk)) if row.pk else []
    row.save()
    announce(model, [*before, row])
    return row


def before_and_after(rows: Sequence[Row]) -> list[tuple[Row | None, Row]]:
    """Pairs the two states of each announced row. A new or a deleted row has only one."""
    states = defaultdict(list)
    for row in rows:
        states[row.pk].append(row)
    return [(each[0] if len(each) > 1 else None, each[-1]) for each in states.values()]
