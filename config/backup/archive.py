"""A backup is a ZIP of `manifest.json`, `tables/*.jsonl` and `files/`."""

import io
import json
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from billing.guards import guards_lifted
from common.errors import Refused
from common.jobs.board import jobs_folder
from config.backup import tables

FORMAT = "taryfikator-backup-1"
MANIFEST = "manifest.json"
FILES = "files"
_DAMAGE = (BadZipFile, zlib.error, KeyError, ValueError, ValidationError, DataError, IntegrityError)


@dataclass(frozen=True)
class Contents:
    rows: int
    files: int


def write_backup(path: Path) -> Contents:
    """The tables as they stood at one instant, while people go on working."""
    with TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch) / "backup.zip"
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            with _snapshot():
                counts = {
                    model._meta.label_lower: _write_table(archive, model)
                    for model in tables.lasting_models()
                }
            # After the snapshot, so that every file which a row names is there already.
            files = [file for file in _lasting_files() if not file.is_relative_to(scratch)]
            for file in files:
                archive.write(file, FILES / file.relative_to(settings.MEDIA_ROOT))
            manifest = {"format": FORMAT, "made_at": timezone.now().isoformat(), "rows": counts}
            archive.writestr(MANIFEST, json.dumps(manifest | {"schema": _schema()}, indent=1))
        draft.replace(path)
    return Contents(sum(counts.values()), len(files))


def restore_backup(path: Path) -> Contents:
    """Replaces all data in a migrated database, or changes nothing."""
    media = Path(settings.MEDIA_ROOT)
    media.mkdir(parents=True, exist_ok=True)
    try:
        with ZipFile(path) as archive, TemporaryDirectory(dir=media) as scratch:
            counts = _checked_manifest(archive)["rows"]
            files = [name for name in archive.namelist() if name.startswith(f"{FILES}/")]
            archive.extractall(scratch, files)
            with transaction.atomic(), guards_lifted():
                _replace_tables(archive, counts)
                if files:
                    shutil.copytree(Path(scratch) / FILES, media, dirs_exist_ok=True)
    except _DAMAGE as error:
        raise Refused(f"{path} is damaged or is not a backup: {error}") from error
    shutil.rmtree(jobs_folder(), ignore_errors=True)
    ContentType.objects.clear_cache()
    return Contents(sum(counts.values()), len(files))


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _entry(model: tables.Model) -> str:
    return f"tables/{model._meta.label_lower}.jsonl"


def _write_table(archive: ZipFile, model: tables.Model) -> int:
    with io.TextIOWrapper(archive.open(_entry(model), "w", force_zip64=True), "utf-8") as out:
        return tables.write_rows(model, out)


def _lasting_files() -> list[Path]:
    return sorted(
        file
        for file in Path(settings.MEDIA_ROOT).rglob("*")
        if file.is_file() and not file.is_relative_to(jobs_folder())
    )


def _schema() -> dict[str, Any]:
    return {
        "migrations": [".".join(node) for node in MigrationLoader(None).graph.leaf_nodes()],
        "columns": {m._meta.label_lower: tables.columns_of(m) for m in tables.lasting_models()},
    }


def _checked_manifest(archive: ZipFile) -> dict[str, Any]:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT or manifest["schema"] != _schema():
        raise Refused(
            "Another release made this backup. Restore it with that release, then upgrade."
        )
    return manifest


@transaction.atomic  # a savepoint, so that the guards can be put back after an error
def _replace_tables(archive: ZipFile, counts: dict[str, int]) -> None:
    names = [model._meta.db_table for model in tables.all_models()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))
    for model in tables.lasting_models():
        with io.TextIOWrapper(archive.open(_entry(model)), "utf-8") as lines:
            tables.insert_rows(model, lines)
        if model._base_manager.count() != counts[model._meta.label_lower]:
            raise ValueError(f"rows of {model._meta.label_lower} are missing")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), tables.lasting_models()):
            cursor.execute(statement)
