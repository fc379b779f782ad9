"""The process of `upgrade_aside`. Its database and files are scratch ones, beside its target."""

import sys
from pathlib import Path

import django
from django.conf import settings

from common.errors import Refused


def _upgrade(source: Path, target: Path) -> None:
    settings.DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": target.with_name("scratch.sqlite3"),
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF;"},
        }
    }
    settings.MEDIA_ROOT = target.with_name("files")
    django.setup()
    from config.backup.archive import upgrade_through_blank_database

    try:
        upgrade_through_blank_database(source, target)
    except Refused as refusal:
        sys.exit(str(refusal))


if __name__ == "__main__":
    _upgrade(*map(Path, sys.argv[1:]))
