"""A scratch installation, of this checkout or of an earlier commit, and what its commands cost."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg

from benchmarks.utility import COMPANY, FIRST_MONTH, write_utility

#: A process's peak memory starts at its parent's, so a small one has to start it.
_STOPWATCH = """
import os, sys, time
began = time.perf_counter()
_pid, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as file:
    print(time.perf_counter() - began, usage.ru_maxrss, file=file)
sys.exit(bool(status))
"""


def of_month(month: date) -> list[str]:
    return [f"--company={COMPANY}", f"--month={month:%Y-%m}"]


class Cost(NamedTuple):
    seconds: float
    megabytes: int
    output: str


class Release(NamedTuple):
    """A tree of the product, and the interpreter that has its libraries."""

    root: Path = Path(__file__).parents[1]
    python: str = sys.executable


PRESENT = Release()


@contextmanager
def checked_out(commit: str) -> Iterator[Release]:
    with tempfile.TemporaryDirectory() as folder:
        root, python = Path(folder, "tree"), str(Path(folder, "venv", "bin", "python"))
        root.mkdir()
        tree = subprocess.check_output(["git", "archive", commit], cwd=PRESENT.root)
        subprocess.run(["tar", "-x"], input=tree, cwd=root, check=True)
        subprocess.run([sys.executable, "-m", "venv", Path(folder, "venv")], check=True)
        install = ["install", "--quiet", "--disable-pip-version-check", "-r", "requirements.txt"]
        subprocess.run([python, "-m", "pip", *install], cwd=root, check=True)
        yield Release(root, python)


class Installation:
    def __init__(self, folder: Path, database_url: str, release: Release = PRESENT) -> None:
        self.folder, self.release = folder, release
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "TARYFIKATOR_DATA": str(folder / "data"),
            "DATABASE_URL": database_url,
        }

    def python(self, *arguments: Any) -> Cost:
        with tempfile.NamedTemporaryFile("r") as usage:
            command = [self.release.python, *map(str, arguments)]
            done = subprocess.run(
                [sys.executable, "-I", "-S", "-c", _STOPWATCH, usage.name, *command],
                cwd=self.release.root,
                env=self.env,
                capture_output=True,
                text=True,
            )
            if done.returncode:
                sys.exit(f"{arguments} failed:\n{done.stderr}")
            seconds, kilobytes = usage.read().split()
        return Cost(float(seconds), int(kilobytes) // 1024, done.stdout)

    def load(self, points: int, months: int = 1) -> Cost:
        self.python("manage.py", "migrate")
        return self.python(
            "manage.py",
            "import_data",
            write_utility(self.folder / "tables", points=points, months=months),
        )

    def bill(self, month: date = FIRST_MONTH) -> Cost:
        return self.python("manage.py", "bill", *of_month(month), "--issue")

    def bill_with_review(self) -> Cost:
        """Drafts first and numbers afterwards, so every bill is computed twice."""
        drafts, issue = self.python("manage.py", "bill", *of_month(FIRST_MONTH)), self.bill()
        return Cost(
            drafts.seconds + issue.seconds,
            max(drafts.megabytes, issue.megabytes),
            issue.output,
        )

    def print(self) -> Cost:
        return self.python(
            "manage.py",
            "print_statements",
            *of_month(FIRST_MONTH),
            "--out",
            self.folder / "month.pdf",
        )

    def probe(self, *arguments: Any) -> Any:
        return json.loads(self.python("-m", "benchmarks.probes", *arguments).output)

    def present_probe(self, name: str) -> Any:
        """One of this checkout's, given as text, since an earlier commit may not have it."""
        source = Path(__file__).with_name(f"{name}_probe.py").read_text(encoding="utf-8")
        return json.loads(self.python("-c", source).output)


@contextmanager
def installation(release: Release = PRESENT) -> Iterator[Installation]:
    """A scratch one: on the server that DATABASE_URL names, or else on SQLite."""
    server = os.environ.get("DATABASE_URL")
    with tempfile.TemporaryDirectory() as folder:
        if not server:
            yield Installation(Path(folder), "", release)
            return
        name = f"taryfikator_benchmark_{uuid4().hex}"
        with psycopg.connect(server, autocommit=True) as database:
            database.execute(f"CREATE DATABASE {name}")
            try:
                yield Installation(
                    Path(folder), urlsplit(server)._replace(path=f"/{name}").geturl(), release
                )
            finally:
                database.execute(f"DROP DATABASE {name} WITH (FORCE)")


def report(label: str, text: str) -> None:
    print(f"{label:46}{text}", flush=True)
