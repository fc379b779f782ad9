"""Sales added up by tariff group, charge and supplier."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from common.amounts import ZERO, round_half_up
from common.periods import Period, month_end
from tariffs.rules.prices import PER_MW

MILLIONTH = Decimal("0.000001")


class Sold(NamedTuple):
    """The sum of all lines that differ only in document and delivery point."""

    group: str
    charge: str
    supplier: str
    unit: str
    first_day: date
    last_day: date
    reversal: bool
    is_usage: bool
    quantity: Decimal
    net: Decimal

    @property
    def weighted(self) -> Decimal:
        """Megawatts count by their share of the month, as they are billed."""
        if self.charge not in PER_MW:
            return self.quantity
        days = Period(self.first_day, self.last_day).days
        return self.quantity * days / month_end(self.first_day).day


class GroupSales(NamedTuple):
    group: str
    heat_gj: Decimal
    capacity_mw: Decimal
    net: Decimal


class ChargeSales(NamedTuple):
    #: A supplier, a group, both or nothing, whichever the table is cut by.
    within: tuple[str, ...]
    charge: str
    unit: str
    quantity: Decimal
    net: Decimal


def by_group(sold: Iterable[Sold]) -> list[GroupSales]:
    groups = defaultdict(list)
    for part in sold:
        groups[part.group].append(part)
    ungrouped_last = sorted(groups, key=lambda group: (not group, group))
    return [group_total(groups[group], group) for group in ungrouped_last]


def group_total(sold: Sequence[Sold], group: str = "") -> GroupSales:
    heat = sum((part.quantity for part in sold if part.is_usage), ZERO)
    return GroupSales(group, heat, _capacity(sold), sum((part.net for part in sold), ZERO))


def by_charge(
    sold: Iterable[Sold],
    *,
    order: Sequence[str],
    within: Callable[[Sold], tuple[str, ...]] = lambda part: (),
) -> list[ChargeSales]:
    """Each charge's quantity and net, with the charges in the given order."""
    alike = defaultdict(list)
    for part in sold:
        alike[within(part), part.charge, part.unit].append(part)
    rank = {charge: place for place, charge in enumerate(order)}
    rows = [
        ChargeSales(
            *key,
            quantity=round_half_up(sum((part.weighted for part in parts), ZERO), MILLIONTH),
            net=sum((part.net for part in parts), ZERO),
        )
        for key, parts in alike.items()
    ]
    return sorted(rows, key=lambda row: (row.within, rank.get(row.charge, len(rank)), row.unit))


def _capacity(sold: Iterable[Sold]) -> Decimal:
    """The same megawatts stand on several charges and suppliers' lines, and count once."""
    slices = defaultdict(list)
    for part in sold:
        if part.charge in PER_MW:
            slices[part.group, part.first_day, part.last_day, part.reversal].append(part.weighted)
    total = sum((max(amounts, key=abs) for amounts in slices.values()), ZERO)
    return round_half_up(total, MILLIONTH)
