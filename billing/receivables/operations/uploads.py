"""Keeps a user's bank files between the preview and the import."""

import re
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from django.utils.translation import gettext as _

from common.errors import Refused
from common.jobs.board import jobs_folder
from common.users import SiteUser

SECONDS_KEPT = 24 * 3600


def keep(user: SiteUser, files: Iterable[tuple[str, bytes]]) -> str:
    """Returns the token that leads back to them."""
    token = uuid4().hex
    folder = _folder(user, token)
    folder.mkdir(parents=True)
    for other in folder.parent.iterdir():
        with suppress(FileNotFoundError):
            if time.time() - other.stat().st_mtime > SECONDS_KEPT:
                shutil.rmtree(other, ignore_errors=True)
    for place, (name, data) in enumerate(files):
        safe_name = re.sub(r"[^\w. -]", "_", name)[-60:]
        (folder / f"{place:04}-{safe_name}").write_bytes(data)
    return token


def kept(user: SiteUser, token: str) -> list[tuple[str, bytes]]:
    try:
        files = sorted(_folder(user, token).iterdir())
        return [(file.name.partition("-")[2], file.read_bytes()) for file in files]
    except OSError:
        raise Refused(
            _("These files were imported, or are no longer kept. Choose them again.")
        ) from None


def discard(user: SiteUser, token: str) -> None:
    shutil.rmtree(_folder(user, token), ignore_errors=True)


def _folder(user: SiteUser, token: str) -> Path:
    return jobs_folder() / "bank" / f"{user.pk}-{re.sub('[^0-9a-f]', '', token)}"
