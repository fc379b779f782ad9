"""What each release stored, as scripts/keep-release saved it, is brought up to this one."""

import csv
import json
import os
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4
from zipfile import ZipFile

import psycopg
import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection

from billing.statements.models.guards import missing_guards
from billing.supply.models.customers import Customer
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.queries.submissions import has_unsent_changes
from tests.factories import CustomerFactory
from tests.pdfs import pdf_text
from tests.releases.schema import schema

DATA = Path(__file__).parents[1] / "data"
VERSIONS = sorted(file.stem for file in (DATA / "backups").iterdir())
RUN_THE_QUEUE = """
from django_tasks_db.models import DBTaskResult
from common.models.jobs import Job
assert Job.objects.get().is_active
for waiting in DBTaskResult.objects.all():
    waiting.task.call(*waiting.args_kwargs["args"])
print(Job.objects.get().state)
"""

SCHEMA = "from tests.releases.schema import schema; print(schema())"

HAS_STATISTICS = """
from django.db import connection
table = "sqlite_stat1 WHERE tbl" if connection.vendor == "sqlite" else "pg_stats WHERE tablename"
with connection.cursor() as cursor:
    cursor.execute(f"SELECT count(*) FROM {table} = 'billing_statement'")
    print(cursor.fetchone()[0] > 0)
"""

FOUND_IN_ORDER = """
from common.admin.search import search
from common.finding.alphabet import order_key
from common.finding.order import in_polish_order

found = in_polish_order(search(Customer.objects.all(), ["name"], "WSPOLNOTA"), "name")
names = [each.name for each in Customer.objects.all() if "wspólnota" in each.name.lower()]
print(len(names) > 9 and [each.name for each in found] == sorted(names, key=order_key))
"""
NEWLY_MARKED = """
from billing.statements.models.marks import CorrectionMark
from billing.statements.operations.look_back import look_back_on_all
from decisions.models.companies import Company
before = set(CorrectionMark.objects.values_list("statement"))
for company in Company.objects.all():
    look_back_on_all(company=company)
print(len(set(CorrectionMark.objects.values_list("statement")) - before))
"""

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("version", VERSIONS)]


@pytest.fixture
def kept(version, tmp_path):
    with tarfile.open(DATA / "releases" / f"{version}.tar.xz") as archive:
        for member in archive:
            (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    return tmp_path


@contextmanager
def released_database(kept):
    """Its address on the suite's kind of database; none for the SQLite file in the folder."""
    if connection.vendor == "sqlite":
        yield ""
        return
    server, name = os.environ["DATABASE_URL"], f"released_{uuid4().hex}"
    url = urlsplit(server)._replace(path=f"/{name}").geturl()
    with psycopg.connect(server, autocommit=True) as administration:
        administration.execute(f"CREATE DATABASE {name}")
        try:
            with psycopg.connect(url) as database:
                database.execute((kept / "postgresql.sql").read_text(encoding="utf-8"))
            yield url
        finally:
            administration.execute(f"DROP DATABASE {name} WITH (FORCE)")


def manager(environment):
    def manage(*arguments):
        command = [sys.executable, settings.BASE_DIR / "manage.py", *arguments]
        return subprocess.check_output(command, env=environment, encoding="utf-8")

    return manage


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


def check_documents(manage, kept):
    manage("verify")
    assert manage("shell", "--verbosity=0", "--command", FOUND_IN_ORDER).strip() == "True"
    for table in ("statement_lines", "statements"):
        then = rows_of((kept / f"{table}.csv").read_text(encoding="utf-8"))
        now = rows_of(manage("export_data", table))
        for row in (*then, *now):  # why a statement is held may be worded anew
            row["problem"] = bool(row.get("problem"))
        assert [{column: row[column] for column in then[0]} for row in now] == then


def test_a_database_migrates_with_every_document_whole_and_its_waiting_job_runs(kept, db):
    with released_database(kept) as url:
        manage = manager(
            os.environ
            | {
                "DJANGO_SETTINGS_MODULE": "config.settings",
                "TARYFIKATOR_DATA": str(kept),
                "DATABASE_URL": url,
            }
        )
        manage("migrate")
        # A new installation, such as this suite's, takes none of those steps.
        assert manage("shell", "--verbosity=0", "--command", SCHEMA).strip() == schema()
        assert manage("shell", "--verbosity=0", "--command", HAS_STATISTICS).strip() == "True"
        check_documents(manage, kept)
        assert manage("shell", "--verbosity=0", "--command", NEWLY_MARKED).strip() == "0"
        manage("reconcile", "--company=PRZYKLAD")
        assert manage("shell", "--verbosity=0", "--command", RUN_THE_QUEUE).strip() == "done"

    (printout,) = kept.rglob("waiting.pdf")
    printed = pdf_text(printout.read_bytes())
    statements = rows_of((kept / "statements.csv").read_text(encoding="utf-8"))
    numbers = [row["number"] for row in statements if row["company"] == "PRZYKLAD"]
    assert numbers and all(number in printed for number in numbers)


def check_submissions():
    """Each case has one, made from its version as it stands."""
    submissions = Submission.objects.filter(reconstructed=True)
    submitted = TariffVersion.objects.exclude(submitted_on=None)
    assert {each.decision_id for each in submitted} <= {each.decision_id for each in submissions}
    assert submissions.count() == submissions.values("decision").distinct().count() > 4
    assert not any(map(has_unsent_changes, submissions))


def test_a_backup_is_restored_whole(version, kept, process_env, settings):
    backup = DATA / "backups" / f"{version}.zip"
    CustomerFactory(name="Added since")

    call_command("restore", backup, "--replace")

    check_documents(manager(process_env), kept)
    if version == "0.1.0":
        check_submissions()
    assert not missing_guards()
    assert not Customer.objects.filter(name="Added since").exists()
    with ZipFile(backup) as archive:
        counts = json.loads(archive.read("manifest.json"))["rows"]
        files = [name for name in archive.namelist() if name.startswith("files/")]
        for name in files:
            restored = settings.MEDIA_ROOT / name.removeprefix("files/")
            assert restored.read_bytes() == archive.read(name)
    assert Customer.objects.count() == counts["billing.customer"]


def test_a_damaged_backup_changes_nothing(version, db, settings, tmp_path):
    CustomerFactory(name="Kept")
    connection.check_constraints()  # as a commit would
    damaged = tmp_path / "damaged.zip"
    with ZipFile(DATA / "backups" / f"{version}.zip") as whole, ZipFile(damaged, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, b"" if name == "tables/billing.reading.jsonl" else whole.read(name))

    with pytest.raises(CommandError, match=r"rows of billing\.reading are missing"):
        call_command("restore", damaged, "--replace")

    assert Customer.objects.get().name == "Kept"
    assert list(settings.MEDIA_ROOT.iterdir()) == []
