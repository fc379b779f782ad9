"""Changes to single prices: typed in the grid, or worked out by a percentage."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from common.amounts import round_half_up, twelfth
from tariffs.rules.changes import INSTALMENTS, Change
from tariffs.rules.fees import Fee
from tariffs.rules.formulas import charge_of
from tariffs.rules.prices import PRICE_COLUMNS, Group

#: The one column of a connection fee, and of a link. Every other column is a group's.
RATE, WEIGHT = "rate", "weight"
_YEARLY_OF = {monthly: yearly for yearly, monthly in INSTALMENTS.items()}


@dataclass(frozen=True, slots=True)
class Address:
    row: int
    column: str

    def __str__(self) -> str:
        return f"{self.row}.{self.column}"


#: For each cell, the value that its editor saw and the one that they want.
Edits = dict[Address, Change]


def raised_prices(groups: Iterable[Group], charges: Collection[str], percent: Decimal) -> Edits:
    """An instalment becomes a twelfth of the raised yearly price, so that the two still agree."""
    return dict(pair for group in groups for pair in _raised_group(group, charges, percent))


def raised_fees(fees: Iterable[Fee], percent: Decimal) -> Edits:
    return {Address(fee.id, RATE): Change(fee.rate, _raised(fee.rate, percent)) for fee in fees}


def _raised_group(
    group: Group, charges: Collection[str], percent: Decimal
) -> Iterator[tuple[Address, Change]]:
    for column in PRICE_COLUMNS:
        old = getattr(group.prices, column)
        if old is None or charge_of(column) not in charges:
            continue
        yearly = getattr(group.prices, _YEARLY_OF[column]) if column in _YEARLY_OF else None
        new = _raised(old, percent) if yearly is None else twelfth(_raised(yearly, percent))
        yield Address(group.id, column), Change(old, new)


def _raised(price: Decimal, percent: Decimal) -> Decimal:
    return round_half_up(price * (100 + percent) / 100)
