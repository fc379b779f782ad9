"""One customer's month in the old system, beside the same month here."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.rules.statement import Bill
from common.amounts import ZERO


class Amounts(NamedTuple):
    net: Decimal | None = None
    gross: Decimal | None = None
    heat_gj: Decimal | None = None


class Comparison(NamedTuple):
    """Each difference is ours less the old system's."""

    customer_id: int
    is_gross: bool
    #: `None` if the old system's sheet lacks the customer.
    old: Decimal | None
    #: `None` while any of the customer's statements would be held.
    ours: Decimal | None
    old_heat: Decimal | None
    our_heat: Decimal | None

    @property
    def difference(self) -> Decimal:
        return (self.ours or ZERO) - (self.old or ZERO)

    @property
    def heat_difference(self) -> Decimal | None:
        if self.old_heat is None or self.our_heat is None:
            return None
        return self.our_heat - self.old_heat

    @property
    def agrees(self) -> bool:
        return self.ours is not None and not (self.difference or self.heat_difference)


def goes_by_gross(sheet: Iterable[Amounts]) -> bool:
    """Net amounts are free of the rounding of VAT, so they are used if every row has one."""
    return any(row.net is None for row in sheet)


def compare(
    customer_id: int, old: Amounts | None, bills: Sequence[Bill], *, by_gross: bool
) -> Comparison:
    is_gross = by_gross and not (old and old.gross is None)
    ours = heat = None
    if not any(bill.problems for bill in bills):
        ours = sum((bill.net + (bill.vat if is_gross else 0) for bill in bills), ZERO)
        heat = sum((bill.heat_gj for bill in bills), ZERO)
    old = old or Amounts()
    return Comparison(
        customer_id, is_gross, old.gross if is_gross else old.net, ours, old.heat_gj, heat
    )


def largest_first(rows: Iterable[Comparison]) -> list[Comparison]:
    return sorted(
        rows, key=lambda row: (row.agrees, -abs(row.difference), -abs(row.heat_difference or ZERO))
    )
