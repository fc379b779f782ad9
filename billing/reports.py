"""The reports as tables, shared by their pages and workbooks, and the jobs that write those."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.text import capfirst, get_valid_filename
from django.utils.translation import gettext as _

from billing.charges import CHARGE_NAMES
from billing.models.customers import Customer
from billing.printing.wording import charge_name, unit_name
from billing.queries.debts import arrears_of, total_arrears
from billing.queries.reports import (
    RegisterRow,
    RegisterTotals,
    Scope,
    register_order,
    register_rows,
    register_totals,
    sold_in,
)
from billing.rules.debts import BAND_ENDS
from billing.rules.extras import PIECE
from billing.rules.sales import ChargeSales, GroupSales, Sold, by_charge, by_group, group_total
from common import formatting
from common.amounts import THOUSANDTH, round_half_up
from common.jobs.kinds import Context, JobKind, Outcome
from common.sheets.writer import Sheet, save
from decisions.models.companies import Company

#: A workbook of up to this many documents or customers is made while the user waits.
SMALL = 3000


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
    cuts: list[tuple[str, list[str], Any]] = [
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


def _group_row(row: GroupSales) -> tuple[Any, ...]:
    return (
        row.group or _("No group"),
        round_half_up(row.heat_gj, THOUSANDTH),
        row.capacity_mw,
        row.net,
    )


def _charge_row(row: ChargeSales) -> tuple[Any, ...]:
    quantity = row.quantity if row.unit == "MW" else round_half_up(row.quantity, THOUSANDTH)
    if row.unit == PIECE and quantity == int(quantity):
        quantity = round_half_up(quantity, Decimal(1))
    unit = _("MW × months") if row.unit == "MW" else unit_name(row.unit)
    return *row.within, charge_name(row.charge), quantity, unit, row.net


@dataclass(frozen=True)
class _Workbook(JobKind):
    company_id: int

    atomic = False

    def sheets(self, context: Context) -> Sequence[Sheet]:
        raise NotImplementedError

    def dates(self) -> str:
        raise NotImplementedError

    def run(self, chunk: None, context: Context) -> str:
        company = Company.objects.get(pk=self.company_id)
        name = get_valid_filename(f"{self.title()} {company.code} {self.dates()}.xlsx")
        save(self.sheets(context), context.folder / name)
        return name

    def finish(self, results: list[Any], context: Context) -> Outcome:
        return Outcome(files=results)


@dataclass(frozen=True)
class _PeriodWorkbook(_Workbook):
    first: date
    last: date
    basis: str

    @property
    def scope(self) -> Scope:
        return Scope(self.company_id, self.first, self.last, self.basis)

    def dates(self) -> str:
        return f"{self.first} {self.last}"

    def is_small(self, chunks: list[Any]) -> bool:
        return self.scope.documents().count() <= SMALL


@dataclass(frozen=True)
class RegisterWorkbook(_PeriodWorkbook):
    def title(self) -> str:
        return _("Sales and VAT register")

    def sheets(self, context: Context) -> list[Sheet]:
        totals = register_totals(self.scope)
        header = [
            *(_("Number"), _("Issue date"), _("Month"), _("Corrects"), _("KSeF number")),
            *(_("Customer"), _("Buyer"), _("NIP"), _("Net"), _("VAT"), _("Gross")),
        ]
        for rate, _net, _vat in totals.by_rate:
            name = rate_name(rate)
            header += [name] if rate is None else [f"{_('Net')} {name}", f"{_('VAT')} {name}"]
        rows = _register_cells(register_rows(register_order(self.scope)), totals, context)
        return [Sheet(_("Documents"), header, rows), vat_summary(totals)]


def _register_cells(
    rows: Iterable[RegisterRow], totals: RegisterTotals, context: Context
) -> Iterator[list[Any]]:
    for done, row in enumerate(rows):
        if done % SMALL == 0:
            context.progress(done, totals.documents)
        cells: list[Any] = [
            *(row.number, row.issued_on, f"{row.month:%Y-%m}", row.corrects, row.ksef_number),
            *(row.customer, row.buyer, row.nip, row.net, row.vat, row.gross),
        ]
        own = {rate: (net, vat) for rate, net, vat in row.by_rate}
        for rate, _net, _vat in totals.by_rate:
            cells += own.get(rate, (None, None))[: 1 if rate is None else 2]
        yield cells


@dataclass(frozen=True)
class SalesWorkbook(_PeriodWorkbook):
    def title(self) -> str:
        return _("Sales report")

    def sheets(self, context: Context) -> list[Sheet]:
        return sales_tables(sold_in(self.scope), in_full=True)


@dataclass(frozen=True)
class OverdueWorkbook(_Workbook):
    day: date

    def title(self) -> str:
        return _("Overdue amounts")

    def dates(self) -> str:
        return str(self.day)

    def is_small(self, chunks: list[Any]) -> bool:
        return Customer.objects.filter(company=self.company_id).count() <= SMALL

    def sheets(self, context: Context) -> list[Sheet]:
        arrears = arrears_of(self.company_id, self.day)
        customers = Customer.objects.filter(company=self.company_id)
        named = {pk: rest for pk, *rest in customers.values_list("pk", "code", "name", "nip")}
        header = [_("Customer"), _("Name"), _("NIP"), _("Days overdue"), *band_names()]
        rows = [[*named[row.customer_id], row.days, *row.amounts] for row in arrears]
        total = [_("Total"), None, None, None, *total_arrears(arrears).amounts]
        return [Sheet(self.title(), header, [*rows, total])]
