"""The reports as tables, shared by their pages and workbooks."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from billing.receivables.rules.debts import BAND_ENDS
from billing.reports.queries import RegisterTotals
from billing.reports.rules import ChargeSales, GroupSales, Sold, by_charge, by_group, group_total
from billing.rules.extras import PIECE
from billing.statements.phrases.charges import CHARGE_NAMES
from billing.statements.printouts.wording import charge_name, unit_name
from common import formatting
from common.amounts import THOUSANDTH, round_half_up
from common.sheets.writer import Sheet


def rate_name(rate: Decimal | None) -> str:
    return _("Outside VAT") if rate is None else f"{formatting.trimmed(rate)}%"


def band_names() -> list[str]:
    """The headings of `Arrears.amounts`."""
    spans = pairwise(BAND_ENDS)
    return [
        *(
            _("%(first)d–%(last)d days") % {"first": after + 1, "last": last}
            for after, last in spans
        ),
        _("Over %(last)d days") % {"last": BAND_ENDS[-1]},
        _("Overdue in all"),
        _("Not due yet"),
    ]


def vat_summary(totals: RegisterTotals) -> Sheet:
    rows = [(rate_name(rate), net, vat, net + vat) for rate, net, vat in totals.by_rate]
    return Sheet(
        _("By VAT rate"),
        [capfirst(_("VAT rate")), _("Net"), _("VAT"), _("Gross")],
        [*rows, (_("Total"), totals.net, totals.vat, totals.gross)],
    )


def sales_tables(sold: Sequence[Sold], *, in_full: bool = False) -> list[Sheet]:
    """Each ends in the same total. `in_full` adds the three cuts at once, for a pivot table."""
    total = group_total(sold, _("Total"))
    groups = Sheet(
        _("By tariff group"),
        [_("Tariff group"), _("Heat [GJ]"), _("Capacity [MW × months]"), _("Net [zł]")],
        [_group_row(row) for row in (*by_group(sold), total)],
    )
    cuts: list[tuple[str, list[str], Callable[[Sold], tuple[str, ...]]]] = [
        (_("By charge"), [], lambda part: ()),
        (_("By supplier and charge"), [_("Priced by")], lambda part: (part.supplier,)),
    ]
    if in_full:
        headings = [_("Tariff group"), _("Priced by")]
        cuts.append((_("In full"), headings, lambda part: (part.group, part.supplier)))
    tables = [groups]
    for name, headings, within in cuts:
        rows = by_charge(sold, order=list(CHARGE_NAMES), within=within)
        header = [*headings, _("Charge"), _("Quantity"), _("Unit"), _("Net [zł]")]
        last = (total.group, *[None] * (len(header) - 2), total.net)
        tables.append(Sheet(name, header, [*map(_charge_row, rows), last]))
    tables.insert(2, _supplier_totals(sold, total))
    return tables


def _supplier_totals(sold: Sequence[Sold], total: GroupSales) -> Sheet:
    suppliers = by_group(part._replace(group=part.supplier) for part in sold)
    return Sheet(
        _("By supplier"),
        [_("Priced by"), _("Net [zł]")],
        [(row.group, row.net) for row in (*suppliers, total)],
    )


def _group_row(row: GroupSales) -> tuple[str | Decimal, ...]:
    return (
        row.group or _("No group"),
        round_half_up(row.heat_gj, THOUSANDTH),
        row.capacity_mw,
        row.net,
    )


def _charge_row(row: ChargeSales) -> tuple[str | Decimal, ...]:
    quantity = row.quantity if row.unit == "MW" else round_half_up(row.quantity, THOUSANDTH)
    if row.unit == PIECE and quantity == int(quantity):
        quantity = round_half_up(quantity, Decimal(1))
    unit = _("MW × months") if row.unit == "MW" else unit_name(row.unit)
    return *row.within, charge_name(row.charge), quantity, unit, row.net
