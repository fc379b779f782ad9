from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial
from pathlib import PurePath
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from common.actors import acting_as, actor
from common.changes import save_and_announce
from common.errors import Refused
from common.notes import note
from decisions.access import REGULATE
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.operations.news import tell
from decisions.operations.steps import require_past
from decisions.roles import regulators

SIZE_LIMIT_MB = 25
SUFFIXES = (
    *("pdf", "doc", "docx", "odt", "rtf", "txt", "xls", "xlsx", "ods", "csv", "xml"),
    *("jpg", "jpeg", "png", "tif", "tiff", "zip"),
)


_REGULATORS = (Document.Kind.REQUEST, Document.Kind.DECISION)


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
    reply_by: date | None = None,
    enclosures: Sequence[File] = (),
) -> Document:
    """`enclosures` are the letter's further files."""
    require_past(dated_on)
    for each in [*enclosures] if file is None else [file, *enclosures]:
        _require_fit(PurePath(each.name or ""), each.size)
    from_regulator = kind in _REGULATORS if user is None else user.has_perm(REGULATE)
    letter = Document(kind=kind, dated_on=dated_on, title=title, reply_by=reply_by)
    further = [Document(kind=kind, dated_on=dated_on, enclosed_with=letter) for _each in enclosures]
    with acting_as(user or actor()):
        for document, content in zip([letter, *further], [file, *enclosures], strict=True):
            document.decision, document.added_by = decision, user
            document.from_regulator = from_regulator
            if content is not None:
                name = PurePath(content.name or "")
                document.filename = name.name[-255:]
                document.file = File(content, name=f"upload{name.suffix}")
            save_and_announce(document)
        if kind == Document.Kind.REQUEST and user and regulators().filter(pk=user.pk).exists():
            Decision.objects.filter(pk=decision.pk, officer=None).update(officer=user)
        said = note("news_letter", kind=note(f"document_{kind}"))
        tell(
            decision,
            note("news_request", day=reply_by) if reply_by else said,
            from_regulator=from_regulator,
        )
    return letter


@transaction.atomic
def remove_document(*, document: Document) -> None:
    """With its enclosures."""
    if not document.is_removable_by(actor()):
        raise Refused(_("A document that was filed stays in the case."))
    said = note("news_removed", title=str(document))
    tell(document.decision, said, from_regulator=not document.from_regulator)
    discard_files([document, *document.enclosures.all()])
    document.delete()


def discard_files(documents: Iterable[Document]) -> None:
    """Once the transaction that deletes their rows is committed."""
    for document in documents:
        if name := document.file.name:
            transaction.on_commit(partial(document.file.storage.delete, name))


def _require_fit(name: PurePath, size: int) -> None:
    facts = {"name": name.name, "limit": SIZE_LIMIT_MB, "types": ", ".join(SUFFIXES)}
    if name.suffix.lower().lstrip(".") not in SUFFIXES:
        raise UnfitFile(_("%(name)s cannot be attached. A case keeps: %(types)s.") % facts)
    if size > SIZE_LIMIT_MB * 1024 * 1024:
        raise UnfitFile(_("%(name)s is larger than the limit of %(limit)s MB.") % facts)
    if not size:
        raise UnfitFile(_("%(name)s is empty.") % facts)
