from billing.statements.models.series import NumberStart
from common.tables.registry import register
from common.tables.table import Column
from common.tables.widgets import Choice
from decisions.resources.base import CompanyTable


@register
class NumberStarts(CompanyTable):
    name = "number_starts"
    rank = 290
    # In another installation it would give numbers that this one has used since.
    in_workbook = False
    export_ordering = ("company_id", "year", "month", "-kind")
    aliases = {
        "kind": ("rodzaj", "typ", "rodzaj dokumentu"),
        "year": ("rok",),
        "month": ("miesiąc",),
        "first_number": ("następny numer", "numer początkowy", "next number"),
    }

    kind = Column(
        "kind", Choice(statement=["faktura", "invoice"], correction=["faktura korygująca"])
    )

    class Meta:
        model = NumberStart
        import_id_fields = ("company", "kind", "year", "month")
        fields = (*import_id_fields, "first_number")
