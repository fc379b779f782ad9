from base64 import b64encode
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.statements.resources.documents import DOCUMENT_ALIASES, IssuedDocument
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.table import Column
from common.tables.widgets import Text
from decisions.models.companies import Company
from decisions.resources.base import CompanyTable, owner


class InvoicedDocument(IssuedDocument):
    def records(self, scope: Company) -> QuerySet:
        files = Prefetch("invoice_files", InvoiceFile.objects.defer("compressed"))
        return super().records(scope).prefetch_related(files)


@register
class KsefNumbers(CompanyTable):
    name = "ksef_numbers"
    rank = 300
    in_workbook = False
    allows_partial = True
    month_field = "statement__month"
    informative = (gettext_lazy("file"), "file", "plik", "nazwa pliku")
    aliases = {
        "document": DOCUMENT_ALIASES,
        "ksef_number": ("KSeF", "nr KSeF", "numer KSeF dokumentu", "numer KSeF faktury"),
        "sha256": ("hash", "skrót", "skrót dokumentu"),
    }

    company = owner("statement__company")
    document = Column("statement", InvoicedDocument())
    ksef_number = Column("number", Text(), required=False)
    sha256 = Column("file__sha256", Text(), required=False)

    class Meta:
        model = KsefNumber
        import_id_fields = ("company", "document")
        fields = (*import_id_fields, "ksef_number", "sha256")

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().select_related("file").defer("file__compressed")

    def arrange(self, entries: list[Entry]) -> list[Entry]:
        """The sheet that comes with an export also lists documents that never go to KSeF."""
        return [entry for entry in entries if entry.failed or entry.row.get("ksef_number") != ""]

    def import_instance(self, instance: KsefNumber, row: dict[str, Any], **kwargs: Any) -> None:
        super().import_instance(instance, row, **kwargs)
        if not instance.number:
            raise ValidationError(_("The column with the KSeF number is missing."))
        if row.get("sha256") or not instance.file_id:
            instance.file = _lodged_file(
                list(row["document"].invoice_files.all()), row.get("sha256")
            )
        instance.clean()


def _lodged_file(files: list[InvoiceFile], digest: str | None) -> InvoiceFile:
    """The file with that hash, in hexadecimal or in KSeF's Base64; without one, the latest."""
    if not files:
        raise ValidationError(_("This document has no invoice file yet. Export it first."))
    if not digest:
        return files[-1]
    for file in files:
        if (
            digest.lower() == file.sha256
            or digest == b64encode(bytes.fromhex(file.sha256)).decode()
        ):
            return file
    raise ValidationError(_("No file of this document has that SHA-256."))
