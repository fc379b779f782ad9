"""The reports as workbooks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.text import get_valid_filename
from django.utils.translation import gettext as _

from billing.receivables.queries.debts import arrears_of, total_arrears
from billing.reports.printouts import (
    band_names,
    rate_name,
    sales_tables,
    vat_summary,
)
from billing.reports.queries import (
    RegisterRow,
    RegisterTotals,
    Scope,
    register_order,
    register_rows,
    register_totals,
    sold_in,
)
from billing.supply.models.customers import Customer
from common.jobs.kinds import Context, JobKind, Outcome
from common.sheets.writer import Sheet, save
from decisions.models.companies import Company

#: A workbook of up to this many documents or customers is made while the user waits.
SMALL = 3000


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

    def finish(self, results: list[str], context: Context) -> Outcome:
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

    def is_small(self, chunks: list[None]) -> bool:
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
) -> Iterator[list[object]]:
    for done, row in enumerate(rows):
        if done % SMALL == 0:
            context.progress(done, totals.documents)
        cells: list[object] = [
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

    def is_small(self, chunks: list[None]) -> bool:
        return Customer.objects.filter(company=self.company_id).count() <= SMALL

    def sheets(self, context: Context) -> list[Sheet]:
        arrears = arrears_of(self.company_id, self.day)
        customers = Customer.objects.filter(company=self.company_id)
        named = {pk: rest for pk, *rest in customers.values_list("pk", "code", "name", "nip")}
        header = [_("Customer"), _("Name"), _("NIP"), _("Days overdue"), *band_names()]
        rows = [[*named[row.customer_id], row.days, *row.amounts] for row in arrears]
        total = [_("Total"), None, None, None, *total_arrears(arrears).amounts]
        return [Sheet(self.title(), header, [*rows, total])]
