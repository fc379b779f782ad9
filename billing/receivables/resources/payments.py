from collections import Counter, defaultdict
from typing import Any

from billing.receivables.models import Payment
from billing.receivables.queries.matching import Evidence, find_matches
from billing.receivables.rules.matching import Match
from billing.receivables.rules.transfers import content_reference
from billing.statements.resources.documents import DOCUMENT_ALIASES, IssuedDocument
from billing.supply.models.customers import Customer
from billing.supply.resources.customers import CUSTOMER_ALIASES
from common.tables.codes import Reference
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.table import Column
from common.tables.widgets import Number, Text
from common.users import SiteUser
from decisions.resources.base import CompanyTable

_CONTENT = ("paid_on", "amount", "title", "payer", "payer_account")


@register
class Payments(CompanyTable):
    name = "payments"
    rank = 310
    in_workbook = False
    month_field = "paid_on"
    export_ordering = ("company_id", "paid_on", "pk")
    aliases = {
        "reference": (
            "identyfikator",
            "numer wpłaty",
            "nr wpłaty",
            "id wpłaty",
            "referencje",
            "nr transakcji",
        ),
        "paid_on": ("data", "data zapłaty", "data księgowania", "data operacji", "date"),
        "amount": ("kwota wpłaty", "wpłata", "wpłacono"),
        "customer": CUSTOMER_ALIASES,
        "document": DOCUMENT_ALIASES,
        "title": ("tytuł", "tytułem", "tytuł wpłaty", "opis"),
        "payer": ("nadawca", "kontrahent", "zleceniodawca"),
        "payer_account": ("rachunek", "rachunek nadawcy", "rachunek kontrahenta", "konto"),
    }

    reference = Column("reference", Text())
    amount = Column("amount", Number("zł"))
    customer = Column("customer", Reference(Customer))
    document = Column("statement", IssuedDocument())

    class Meta:
        model = Payment
        import_id_fields = ("company", "reference")
        fields = (
            *(*import_id_fields, "paid_on", "amount", "customer", "document"),
            *("title", "payer", "payer_account", "set_aside"),
        )

    def __init__(self, user: SiteUser | None = None) -> None:
        super().__init__(user)
        self.seen: Counter[str] = Counter()
        self.matches: dict[tuple[int, str], Match] = {}

    def complete(self, row: dict[str, Any]) -> None:
        """A row with no reference is known by its content, so importing it again adds nothing."""
        if not row.get("reference"):
            named = (
                getattr(row.get(name), "pk", "") for name in ("company", "customer", "document")
            )
            facts = (*named, *(row.get(name, "") for name in _CONTENT))
            row["reference"] = content_reference("T-", facts, self.seen)

    def arrange(self, entries: list[Entry]) -> list[Entry]:
        unnamed = defaultdict(list)
        for row in (entry.row for entry in entries if not entry.failed and "amount" in entry.row):
            if not row.get("customer") and not row.get("document"):
                unnamed[row["company"]].append(row)
        for company, rows in unnamed.items():
            evidence = [
                Evidence(row.get("title", ""), row.get("payer_account", ""), row["amount"])
                for row in rows
            ]
            for row, match in zip(rows, find_matches(company, evidence), strict=True):
                if match:
                    self.matches[company.pk, row["reference"]] = match
        return entries

    def import_instance(self, instance: Payment, row: dict[str, Any], **kwargs: Any) -> None:
        # An empty cell must not undo what a clerk has matched since the last import.
        said = {
            name: value
            for name, value in row.items()
            if value or name not in ("customer", "document", "set_aside")
        }
        super().import_instance(instance, said, **kwargs)

    def validate_instance(self, instance: Payment, *args: Any, **kwargs: Any) -> None:
        """Matches last, so that `clean` has no customer or document to fetch."""
        instance.clean()
        match = self.matches.get((instance.company_id, instance.reference))
        if match and not instance.customer_id and not instance.set_aside:
            instance.customer_id, instance.statement_id, instance.matched_by = match
