"""Locks on steps that die with their process, so that no lease has to run out."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from zlib import crc32

from django.core.files import locks
from django.db import Error, connection

from common.jobs.board import Board, jobs_folder
from common.models.jobs import Step

_ADVISORY_CLASS = 0x4A4F42  # "JOB"


def claim(step: Step) -> AbstractContextManager[bool]:
    """Yields whether this process now holds the step. Never waits."""
    if connection.vendor == "postgresql":
        return _advisory_lock(step.pk % 2**31)
    return _file_lock(Board(step.job_id).lock_file(step.position))


def claim_name(name: str, number: int) -> AbstractContextManager[bool]:
    """The same for work that is no step of a job, such as one company's sending."""
    if connection.vendor == "postgresql":
        return _advisory_lock(number % 2**31, crc32(name.encode()) % 2**31)
    folder = jobs_folder()
    folder.mkdir(parents=True, exist_ok=True)
    return _file_lock(folder / f"{name}-{number}.lock")


@contextmanager
def _advisory_lock(key: int, kind: int = _ADVISORY_CLASS) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [kind, key])
        (held,) = cursor.fetchone()
    try:
        yield held
    finally:
        if held:
            # A lost connection has let go of the lock already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [kind, key])


@contextmanager
def _file_lock(path: Path) -> Iterator[bool]:
    with path.open("a") as file:
        yield locks.lock(file, locks.LOCK_EX | locks.LOCK_NB)
