"""Real processes that die, race or lose their database, on whichever database the suite uses."""

import csv
import os
import signal
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
from django.conf import settings
from django.db import connection

from benchmarks.utility import COMPANY, write_utility
from billing.month_end.jobs import ComputeMonth, IssueMonth
from billing.statements.models.statements import Statement
from billing.statements.queries.verification import company_faults
from billing.supply.models.customers import Customer
from billing.supply.models.meters import Reading
from common.jobs.background import start
from common.models.jobs import Job
from common.tables.importing import import_paths
from decisions.models.companies import Company
from tests.billing.helpers import FEBRUARY, ISSUE_DAY, JANUARY
from tests.factories import UserFactory

CUSTOMERS = 18
# Read between writing a batch's statements and its lines.
STORING = '"billing_statement"."id" AS "pk" FROM'
NUMBERING = 'UPDATE "billing_statement" SET "status" = %s, "year"'

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs PostgreSQL")


def compute(month=JANUARY):
    return "bill", f"--company={COMPANY}", f"--month={month:%Y-%m}"


def bill(month=JANUARY):
    return *compute(month), "--issue", f"--date={ISSUE_DAY}"


@pytest.fixture
def spawn(process_env):
    started = []

    def run(*command, action="slow", after="(never)", count=1, env=process_env):
        script = Path(__file__).with_name("interrupted.py")
        started.append(
            subprocess.Popen(
                [sys.executable, script, action, after, str(count), *command],
                env=env | {"PYTHONPATH": str(settings.BASE_DIR)},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
        )
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def tables(tmp_path):
    return write_utility(tmp_path / "utility", points=CUSTOMERS, months=2)


@pytest.fixture
def utility(transactional_db, tables):
    import_paths([tables])
    return Company.objects.get(code=COMPANY)


@pytest.fixture
def enqueue(monkeypatch, settings):
    """Starts a job in small chunks and leaves it to worker processes."""
    monkeypatch.setattr("common.batches.BATCH_SIZE", 5)
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    return lambda kind: start(kind, user=UserFactory())


def assert_whole(company, months=1):
    """One issued statement per customer and month, gapless numbers, totals that add up."""
    sequences = Statement.objects.order_by("sequence").values_list("sequence", flat=True)
    assert list(sequences) == list(range(1, months * CUSTOMERS + 1))
    assert list(company_faults(company)) == []


@pytest.mark.parametrize(
    "command, step, status",
    [(compute(), STORING, "draft"), (bill(), NUMBERING, "issued")],
    ids=["run", "issue"],
)
def test_a_killed_command_keeps_whole_batches_and_a_repeat_finishes(
    utility, spawn, command, step, status
):
    assert spawn(*command, action="kill", after=step, count=2).wait() == -signal.SIGKILL
    assert Statement.objects.filter(status=status).count() == 5

    assert spawn(*bill()).wait() == 0
    assert_whole(utility)


def test_a_killed_import_leaves_nothing(spawn, tables):
    # The rows themselves reach PostgreSQL by COPY, which cannot be interrupted from here.
    last_written = 'INSERT INTO "billing_historicalterms"'
    killed = spawn("import_data", str(tables), action="kill", after=last_written)

    assert killed.wait() == -signal.SIGKILL
    assert (Company.objects.count(), Customer.objects.count(), Reading.objects.count()) == (0, 0, 0)


def test_two_runs_of_one_month_at_once_give_one_statement_per_customer(utility, spawn):
    rivals = [spawn(*command, after=STORING) for command in (compute(), bill(), bill())]

    assert [rival.wait() for rival in rivals] == [0, 0, 0]
    assert_whole(utility)


def test_two_issuers_at_once_one_rolled_back_give_consecutive_numbers(utility, spawn):
    doomed = spawn(*bill(), action="pause", after=NUMBERING, count=2)
    assert doomed.stdout.readline() == "paused\n"
    rival = spawn(*bill(FEBRUARY))
    with pytest.raises(subprocess.TimeoutExpired):
        rival.wait(timeout=2)
    doomed.kill()

    assert rival.wait() == 0
    assert spawn(*bill()).wait() == 0
    assert_whole(utility, months=2)


@on_postgresql
def test_without_the_lock_two_issuers_reach_for_the_same_number(utility, spawn):
    # The first issuer has read that no number is taken, and is about to give number 1.
    reading_last_number = "ORDER BY 1 DESC LIMIT 1"
    first = spawn(*bill(), action="pause-unlocked", after=reading_last_number, count=2)
    assert first.stdout.readline() == "paused\n"

    assert spawn(*bill(FEBRUARY), action="slow-unlocked").wait() == 0
    assert Statement.objects.get(sequence=1).month == FEBRUARY


def test_workers_share_a_month_and_take_up_what_a_killed_one_dropped(utility, spawn, enqueue):
    for kind, step in (
        (ComputeMonth(utility.pk, JANUARY), STORING),
        (IssueMonth(utility.pk, JANUARY, ISSUE_DAY), NUMBERING),
    ):
        job = enqueue(kind)
        assert spawn("worker", action="kill", after=step, count=2).wait() == -signal.SIGKILL

        workers = [spawn("worker", "--until-idle", after=step) for _ in range(2)]

        assert [worker.wait() for worker in workers] == [0, 0]
        assert Job.objects.get(pk=job.pk).state == Job.State.DONE
    assert_whole(utility)


@pytest.fixture
def own_cluster(process_env):
    """A second PostgreSQL, so that restarting it disturbs no other test."""
    with subprocess.Popen(
        [settings.BASE_DIR / "scripts" / "with-postgres", "sh", "-c", 'echo "$DATABASE_URL"; cat'],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as cluster:
        yield process_env | {"DATABASE_URL": cluster.stdout.readline().strip()}


def restart(url):
    with psycopg.connect(url) as server:
        [folder] = server.execute("SHOW data_directory").fetchone()
    data = Path(folder)
    postgres = Path((data / "postmaster.opts").read_text().split()[0])
    subprocess.run(
        [
            postgres.with_name("pg_ctl"),
            "restart",
            "-D",
            data,
            "-m",
            "immediate",
            "-l",
            data / "log",
        ],
        user=data.stat().st_uid if os.geteuid() == 0 else None,
        cwd=data,
        check=True,
    )


@on_postgresql
def test_a_restart_of_postgresql_mid_run_loses_and_repeats_nothing(own_cluster, spawn, tables):
    def manage(*command):
        process = spawn(*command, env=own_cluster)
        output, _ = process.communicate()
        assert process.returncode == 0
        return output.splitlines()

    manage("migrate")
    manage("import_data", str(tables))
    issuer = spawn(*bill(), action="pause", after=NUMBERING, count=2, env=own_cluster)
    assert issuer.stdout.readline() == "paused\n"

    restart(own_cluster["DATABASE_URL"])
    issuer.communicate("\n")

    assert issuer.returncode == 0
    numbers = [row["number"] for row in csv.DictReader(manage("export_data", "statements"))]
    assert sorted(numbers) == [f"2026/{number:06}" for number in range(1, CUSTOMERS + 1)]
    manage("verify")
