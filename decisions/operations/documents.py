from datetime import date
from pathlib import PurePath
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from common.changes import save_and_announce
from common.errors import Refused
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.operations.steps import require_past

SIZE_LIMIT_MB = 25
SUFFIXES = (
    *("pdf", "doc", "docx", "odt", "rtf", "txt", "xls", "xlsx", "ods", "csv", "xml"),
    *("jpg", "jpeg", "png", "tif", "tiff", "zip"),
)


class UnfitFile(Refused):
    """The file is empty, too large, or of a type that a case does not keep."""


@transaction.atomic
def add_document(
    *,
    decision: Decision,
    kind: str,
    file: File | None = None,
    dated_on: date | None = None,
    title: str = "",
    user: Any = None,
) -> Document:
    require_past(dated_on)
    document = Document(decision=decision, kind=kind, dated_on=dated_on, title=title, added_by=user)
    if file is not None:
        name = PurePath(file.name or "")
        _require_fit(name, file.size)
        document.filename = name.name[-255:]
        document.file = File(file, name=f"upload{name.suffix}")
    save_and_announce(document)
    return document


@transaction.atomic
def remove_document(*, document: Document) -> None:
    storage, name = document.file.storage, document.file.name
    document.delete()
    if name:
        transaction.on_commit(lambda: storage.delete(name))


def _require_fit(name: PurePath, size: int) -> None:
    facts = {"name": name.name, "limit": SIZE_LIMIT_MB, "types": ", ".join(SUFFIXES)}
    if name.suffix.lower().lstrip(".") not in SUFFIXES:
        raise UnfitFile(_("%(name)s cannot be attached. A case keeps: %(types)s.") % facts)
    if size > SIZE_LIMIT_MB * 1024 * 1024:
        raise UnfitFile(_("%(name)s is larger than the limit of %(limit)s MB.") % facts)
    if not size:
        raise UnfitFile(_("%(name)s is empty.") % facts)
