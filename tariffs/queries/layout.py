"""A version laid out as tariffs are printed: by area, groups across, prices down."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from tariffs.models.prices import TariffGroup
from tariffs.rules.changes import INSTALMENTS, Change
from tariffs.rules.edits import RATE, Address
from tariffs.rules.formulas import Formula, charge_of, formula_of
from tariffs.rules.prices import PRICE_COLUMNS, UNITS, Charge, Group, PriceList
from tariffs.rules.pricing import Quote, SupplierRow
from tariffs.rules.review import Review


@dataclass(frozen=True, slots=True)
class Heading:
    group: Group
    description: str


@dataclass(frozen=True, slots=True)
class Cell:
    group: Group
    address: Address
    printed: Decimal | None
    previous: Decimal | None
    formula: Formula | None

    @property
    def change(self) -> Change:
        return Change(self.previous, self.printed)


@dataclass(frozen=True, slots=True)
class Row:
    column: str
    cells: list[Cell]

    @property
    def unit(self) -> str:
        return f"zł/{UNITS[charge_of(self.column)]}".replace("m3", "m³")

    @property
    def instalment_column(self) -> str:
        return INSTALMENTS.get(self.column, "")

    @property
    def is_used(self) -> bool:
        return any(cell.printed is not None or cell.formula for cell in self.cells)


@dataclass(frozen=True, slots=True)
class Area:
    name: str
    headings: list[Heading]
    rows: list[Row]

    @property
    def columns_to_edit(self) -> list[str]:
        """Those in use, each with its instalment. While a group has no prices, all usual ones."""
        used = [r.column for r in self.rows if any(cell.printed is not None for cell in r.cells)]
        if any(h.group.prices == PriceList() and not h.group.links for h in self.headings):
            used += [column for column in PRICE_COLUMNS if charge_of(column) != Charge.SERVICE]
        return used + [INSTALMENTS[column] for column in used if column in INSTALMENTS]

    def split(self, most: int) -> list["Area"]:
        """Even parts of at most this many groups, each with only the rows that it uses."""
        count = len(self.headings)
        width = -(-count // -(-count // most))
        parts = []
        for start in range(0, count, width):
            rows = [Row(row.column, row.cells[start : start + width]) for row in self.rows]
            headings = self.headings[start : start + width]
            parts.append(Area(self.name, headings, [row for row in rows if row.is_used]))
        return parts


def load_areas(review: Review, quotes: Mapping[str, Quote]) -> list[Area]:
    version, earlier = review.version, previous_prices(review)
    by_area = defaultdict(list)
    stored = TariffGroup.objects.filter(version=version.id, symbol__in=version.groups)
    for symbol, area, description in stored.values_list("symbol", "area", "description"):
        by_area[area].append(Heading(version.groups[symbol], description))

    def cell(group: Group, column: str) -> Cell:
        address = Address(group.id, column)
        formula = formula_of(version.company, group, column, quotes[group.symbol])
        return Cell(group, address, getattr(group.prices, column), earlier.get(address), formula)

    return [
        Area(name, headings, [Row(c, [cell(h.group, c) for h in headings]) for c in PRICE_COLUMNS])
        for name, headings in by_area.items()
    ]


def source_notes(quotes: Mapping[str, Quote]) -> list[tuple[str, str, str]]:
    """The company, name and note of each noted source that linked prices come from."""
    borrowed = {source: None for quote in quotes.values() for source in quote.sources[1:]}
    return [
        (s.company, s.group if isinstance(s, SupplierRow) else s.name, s.note)
        for s in borrowed
        if s.note
    ]


def previous_prices(review: Review) -> dict[Address, Decimal]:
    """What the previous version printed in each of this one's cells."""
    previous = review.previous
    if previous is None:
        return {}
    rates = {fee.pipe: fee.rate for fee in previous.fees}
    prices = {Address(fee.id, RATE): rates.get(fee.pipe) for fee in review.fees}
    for symbol, group in review.version.groups.items():
        if before := previous.version.groups.get(symbol):
            prices |= {Address(group.id, c): getattr(before.prices, c) for c in PRICE_COLUMNS}
    return {address: price for address, price in prices.items() if price is not None}
