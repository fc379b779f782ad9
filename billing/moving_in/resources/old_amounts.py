from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.moving_in.models import OldAmount
from billing.moving_in.operations import TABLE
from billing.statements.resources.documents import DOCUMENT_ALIASES
from billing.supply.models.customers import Customer
from billing.supply.resources.customers import CUSTOMER_ALIASES
from common.amounts import ZERO
from common.tables.codes import Reference
from common.tables.entries import Entry
from common.tables.registry import register
from common.tables.table import Column
from common.tables.widgets import Month, Number, Text
from decisions.resources.base import CompanyTable

_FIGURES = ("net", "gross", "heat_gj")


class _MonthColumn(Column):
    @property
    def accepts_default(self) -> bool:
        return True


@register
class OldAmounts(CompanyTable):
    name = TABLE
    rank = 320
    in_workbook = False
    month_field = "month"
    telltales = ({"customer", "net"}, {"customer", "gross"})
    export_ordering = ("company_id", "month", "customer__code")
    informative = ("nazwa", "nazwa odbiorcy", "name", "lp", "VAT", "kwota VAT", "data wystawienia")
    aliases = {
        "customer": CUSTOMER_ALIASES,
        "month": ("okres", "za miesiąc"),
        "net": ("kwota netto", "wartość netto", "razem netto", "net amount"),
        "gross": ("kwota brutto", "wartość brutto", "razem brutto", "gross amount"),
        "heat_gj": ("GJ", "zużycie", "zużycie ciepła", "ilość ciepła", "ilość GJ"),
        "document": (*DOCUMENT_ALIASES, "numer", "nr", "number"),
    }

    customer = Column("customer", Reference(Customer))
    month = _MonthColumn("month", Month())
    heat_gj = Column("heat_gj", Number("GJ", factors={"MWh": "3.6"}))
    document = Column(None, Text(), label=gettext_lazy("document"), exported=False)

    class Meta:
        model = OldAmount
        import_id_fields = ("company", "customer", "month")
        fields = (*import_id_fields, *_FIGURES, "document")

    def identify(self, entries: list[Entry]) -> None:
        """A customer's several invoices are added up. Identical rows count once, as anywhere."""
        by_customer = defaultdict(list)
        for entry in entries:
            by_customer[entry.key].append(entry)
        for first, *others in by_customer.values():
            rows = (each.row for each in (first, *others))
            invoices = {(row.pop("document", ""), *map(row.get, _FIGURES)) for row in rows}
            if len(invoices) > 1:
                _documents, *columns = zip(*invoices, strict=True)
                totals = {
                    name: _total(column)
                    for name, column in zip(_FIGURES, columns, strict=True)
                    if name in first.row
                }
                for entry in (first, *others):
                    entry.row.update(totals)
                first.warn(_("This customer has several rows, which were added up."), "customer")


def _total(figures: Sequence[Decimal | None]) -> Decimal | None:
    known = [figure for figure in figures if figure is not None]
    return sum(known, ZERO) if known else None
