"""Long lists in pieces."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

#: Customers per batch: one transaction, and one chunk of a job.
BATCH_SIZE = 1000

Key = TypeVar("Key")


def batches(ids: Sequence[Key]) -> Iterator[list[Key]]:
    return (list(ids[start : start + BATCH_SIZE]) for start in range(0, len(ids), BATCH_SIZE))


Item = TypeVar("Item")


def in_groups(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))


@contextmanager
def rarer_collections() -> Iterator[None]:
    """At its usual pace, Python spends a third of a batch searching live rows for garbage."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
