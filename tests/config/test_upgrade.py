"""The database of each release, as scripts/keep-release saved it, is brought up to this one."""

import csv
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.pdfs import pdf_text

RELEASES = sorted((Path(__file__).parents[1] / "data" / "releases").iterdir())


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.name)
def test_an_earlier_database_migrates_with_every_document_whole(release, settings, tmp_path):
    with tarfile.open(release) as archive:
        for member in archive:
            (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "TARYFIKATOR_DATA": str(tmp_path),
        "DATABASE_URL": "",
    }

    def manage(*arguments):
        command = [sys.executable, settings.BASE_DIR / "manage.py", *arguments]
        return subprocess.check_output(command, env=environment, encoding="utf-8")

    manage("migrate")
    manage("verify")

    for table in ("statement_lines", "statements"):
        kept = rows_of((tmp_path / f"{table}.csv").read_text(encoding="utf-8"))
        now = rows_of(manage("export_data", table))
        assert [{column: row[column] for column in kept[0]} for row in now] == kept

    manage(
        "print_statements", "--company=PRZYKLAD", "--month=2026-01", f"--out={tmp_path}/month.pdf"
    )
    printed = pdf_text((tmp_path / "month.pdf").read_bytes())
    numbers = [row["number"] for row in kept if row["company"] == "PRZYKLAD"]
    assert numbers and all(number in printed for number in numbers)
