"""Kinds of job for the tests. A chunk's effect is a group named after it."""

import os
import signal
import time
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from django.contrib.auth.models import Group
from django.utils.translation import get_language

from common.errors import Refused
from common.jobs.kinds import JobKind, Outcome


def made():
    return list(
        Group.objects.filter(name__startswith="#").order_by("pk").values_list("name", flat=True)
    )


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


@dataclass(frozen=True)
class MakeGroups(JobKind):
    """Each chunk writes, and then does what its name says."""

    names: list[str]
    link: str = ""
    files: list[str] = field(default_factory=list)
    day: date | None = None

    def title(self):
        return "Making <b>groups</b>"

    def plan(self):
        if "unplannable" in self.names:
            raise Refused("Nothing to plan.")
        return self.names

    def run(self, chunk, context):
        Group.objects.create(name=f"#{chunk}")
        tried = context.folder / f"{chunk}.tried"
        is_first_try = not tried.exists()
        tried.touch()
        if chunk == "refused":
            raise Refused("Not allowed.")
        if chunk == "broken" or (chunk == "flaky" and is_first_try):
            raise ValueError("Jan Przykładowy")
        if chunk == "deadly" or (chunk == "killed" and is_first_try):
            os.kill(os.getpid(), signal.SIGKILL)
        if chunk == "endless":
            wait_until(lambda: context.progress(1, 4, "Reading rows"))
        return chunk

    def finish(self, results, context):
        if "unsummable" in results:
            raise Refused("No sum.")
        for name in self.files:
            (context.folder / name).write_text(",".join(results))
        return Outcome(
            message="Groups were made.",
            counts={"Made groups": len(results), "All": len(self.names)},
            files=self.files,
            link=self.link,
            data=[results, get_language(), self.day and self.day.year],
        )


class MakeGroupsInOrder(MakeGroups):
    ordered = True


class MakeGroupsInBackground(MakeGroups):
    def is_small(self, chunks):
        return False


@dataclass(frozen=True)
class Rendezvous(JobKind):
    """Ends only if its two chunks run at the same time."""

    atomic = False
    threads = 2

    def title(self):
        return "Meeting"

    def plan(self):
        return ["a", "b"]

    def run(self, chunk, context):
        (context.folder / chunk).touch()
        wait_until(lambda: len(list(Path(context.folder).iterdir())) == 2)
        return os.getpid()

    def finish(self, results, context):
        return Outcome(data=results)
