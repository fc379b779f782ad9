"""Long lists in pieces."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

#: Customers per batch: one transaction, and one chunk of a job.
BATCH_SIZE = 1000

Key = TypeVar("Key", int, str)


def batches(ids: Sequence[Key]) -> Iterator[list[Key]]:
    return (list(ids[start : start + BATCH_SIZE]) for start in range(0, len(ids), BATCH_SIZE))


Item = TypeVar("Item")


def in_groups(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))
