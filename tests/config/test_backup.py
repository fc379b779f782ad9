import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from billing.statements.models.guards import missing_guards
from billing.supply.models.customers import Customer
from common.jobs.background import start
from common.models.jobs import Job
from tests.common.jobs.kinds import MakeGroups
from tests.factories import CustomerFactory

AWKWARD_NAME = 'Łąka\t"Śląska"\r\n\\N \u2028 %s'


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values_list())
        for model in apps.get_models(include_auto_created=True)
    }


@pytest.fixture
def backup(db, tmp_path):
    CustomerFactory(name="Before")
    call_command("backup", tmp_path / "backup.zip")
    Customer.objects.update(name="After")
    connection.check_constraints()  # as a commit would
    return tmp_path / "backup.zip"


def rewrite(backup, entry, change):
    with ZipFile(backup) as archive:
        contents = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(backup, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, change(content) if name == entry else content)


def test_the_demo_comes_back_whole_by_way_of_a_new_sqlite_installation(
    process_env, settings, tmp_path
):
    """In the PostgreSQL suite this moves the data to SQLite, and from SQLite to PostgreSQL."""
    call_command("demo")
    customer = CustomerFactory(name=AWKWARD_NAME)
    scan = settings.MEDIA_ROOT / "scans" / "żółć.pdf"
    scan.parent.mkdir()
    scan.write_bytes(b"%PDF\x00\xff")
    before = everything()
    call_command("backup", tmp_path / "first.zip")

    new = {"TARYFIKATOR_DATA": str(tmp_path / "new"), "DATABASE_URL": "", "TARYFIKATOR_FILES": ""}
    for command in [["restore", tmp_path / "first.zip"], ["backup", tmp_path / "second.zip"]]:
        manage = [sys.executable, settings.BASE_DIR / "manage.py"]
        subprocess.run([*manage, *command], env=process_env | new, check=True)
    scan.unlink()
    CustomerFactory(name="Added since")
    call_command("restore", tmp_path / "second.zip", "--replace")

    assert everything() == before
    assert not missing_guards()
    assert scan.read_bytes() == b"%PDF\x00\xff"
    assert CustomerFactory().pk > customer.pk


def test_present_data_is_replaced_only_on_request(backup):
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", backup)
    assert Customer.objects.get().name == "After"


@pytest.mark.parametrize(
    "entry, change, reason",
    [
        ("tables/billing.customer.jsonl", lambda content: b"", "rows of billing.customer"),
        ("tables/billing.customer.jsonl", lambda content: content[:9], "damaged"),
        ("tables/billing.customer.jsonl", lambda content: content * 2, "damaged"),
        ("manifest.json", lambda content: content.replace(b"0001_", b"0000_"), "Another release"),
    ],
)
def test_a_bad_backup_changes_nothing(backup, entry, change, reason):
    rewrite(backup, entry, change)
    with pytest.raises(CommandError, match=reason):
        call_command("restore", backup, "--replace")
    assert Customer.objects.get().name == "After"


def test_a_file_that_is_no_archive_is_named(backup):
    backup.write_text("not a ZIP")
    with pytest.raises(CommandError, match=r"backup\.zip is damaged or is not a backup"):
        call_command("restore", backup, "--replace")


def test_a_backup_is_private_and_never_overwrites_another(backup):
    assert backup.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", backup)


def test_unfinished_jobs_do_not_start_again_after_a_restore(transactional_db, queued, tmp_path):
    start(MakeGroups(["a", "b"]), user=None)
    call_command("backup", tmp_path)
    call_command("restore", next(tmp_path.glob("taryfikator-*.zip")))
    assert not Job.objects.exists()
