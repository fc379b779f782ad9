from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from billing.statements.models.statements import Statement, StatementLine
from common.amounts import THOUSANDTH
from common.notes import Note
from common.phrases import say
from common.tables.registry import register
from common.tables.table import Column
from common.tables.widgets import Cell, Month, Number, Text
from common.users import SiteUser
from decisions.resources.base import CompanyTable, owner

_UNDER_WAY = ("sending", "unknown", "rejected")


@register
class Statements(CompanyTable):
    name = "statements"
    rank = 900
    importable = False
    month_field = "month"
    extra_values = ("problems", "ksef__number", "dispatch__state")
    export_ordering = (
        *("company_id", "month", "customer__code", "invoice_group", "part"),
        *("edition", "revision"),
    )

    customer = Column("customer__code", label=_("customer"))
    month = Column("month", Month())
    problem = Column(None, Text(), label=_("problem"))
    ksef_state = Column(None, Text(), label=_("state in KSeF"))

    class Meta:
        model = Statement
        fields = (
            *("company", "number", "kind", "customer", "month", "status", "issued_on"),
            *("net", "vat", "gross", "problem", "due_on", "invoice_group", "part", "ksef_state"),
        )

    def dehydrate_problem(self, values: dict[str, Any]) -> str:
        return " ".join(say(Note.from_json(stored)) for stored in values["problems"])

    def dehydrate_ksef_state(self, values: dict[str, Any]) -> str:
        """A number alone makes a document accepted, however it came."""
        if values["ksef__number"]:
            return "accepted"
        return values["dispatch__state"] if values["dispatch__state"] in _UNDER_WAY else "not_sent"


@register
class StatementLines(CompanyTable):
    name = "statement_lines"
    rank = 910
    importable = False
    month_field = "statement__month"
    lists = {Statement: "statement"}
    export_ordering = (*(f"statement__{name}" for name in Statements.export_ordering), "pk")

    company = owner("statement__company")
    number = Column("statement__number")
    customer = Column("statement__customer__code", label=_("customer"))
    month = Column("statement__month", Month())
    first_day = Column("first_day", column_name="from")
    until = Column("last_day")
    quantity = Column("quantity", Cell())
    vat_rate = Column("vat_rate", Number(shown=0))

    class Meta:
        model = StatementLine
        fields = (
            *("company", "number", "customer", "month", "point", "from", "until", "charge"),
            *("priced_by", "tariff", "group", "quantity", "unit", "unit_price", "net", "vat_rate"),
        )

    @classmethod
    def permits(cls, user: SiteUser | None, *actions: str) -> bool:
        return Statements.permits(user, *actions)

    def dehydrate_quantity(self, values: dict[str, Any]) -> Decimal:
        """Megawatts keep their six decimals; metered quantities have three."""
        quantity = values["quantity"]
        short = quantity.quantize(THOUSANDTH)
        return short if values["unit"] != "MW" and short == quantity else quantity
