"""Locks on steps that die with their process, so that no lease has to run out."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from django.core.files import locks
from django.db import Error, connection

from common.jobs.board import Board
from common.models.jobs import Step

_ADVISORY_CLASS = 0x4A4F42  # "JOB"


def claim(step: Step) -> AbstractContextManager[bool]:
    """Yields whether this process now holds the step. Never waits."""
    if connection.vendor == "postgresql":
        return _advisory_lock(step.pk % 2**31)
    return _file_lock(Board(step.job_id).lock_file(step.position))


@contextmanager
def _advisory_lock(key: int) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [_ADVISORY_CLASS, key])
        (held,) = cursor.fetchone()
    try:
        yield held
    finally:
        if held:
            # A lost connection has let go of the lock already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [_ADVISORY_CLASS, key])


@contextmanager
def _file_lock(path: Path) -> Iterator[bool]:
    with path.open("a") as file:
        yield locks.lock(file, locks.LOCK_EX | locks.LOCK_NB)
