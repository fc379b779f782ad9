from collections.abc import Iterable

from django.db.models import QuerySet

from billing.statements.models.statements import Statement
from common.batches import batches
from common.tables.codes import Reference
from decisions.models.companies import Company

DOCUMENT_ALIASES = (
    *("numer dokumentu", "nr dokumentu", "faktura", "numer faktury", "nr faktury"),
    *("rozliczenie", "document number", "invoice", "invoice number"),
)


class IssuedDocument(Reference):
    """A document by its number. There are too many to load any but those that the file names."""

    def __init__(self) -> None:
        super().__init__(Statement, "number")

    def records(self, scope: Company) -> QuerySet:
        issued = super().records(scope).filter(status=Statement.Status.ISSUED)
        return issued.only("company", "customer", "number", "issued_on")

    def known(self, scope: Company) -> Iterable[str]:
        self.loaded[scope] = {
            document.number: document
            for numbers in batches(list(self.written))
            for document in self.records(scope).filter(number__in=numbers)
        }
        return self.loaded[scope]
