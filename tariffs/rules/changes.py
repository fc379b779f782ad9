"""How prices move: from one version to the next, and when raised by a percentage."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from common.amounts import ZERO, round_half_up
from common.notes import Note, note
from tariffs.rules.fees import Fee
from tariffs.rules.prices import PER_MW, PRICE_COLUMNS, Charge, PriceList

#: The yearly column of each per-MW charge, and its instalment's.
INSTALMENTS = {f"{charge}_year": f"{charge}_month" for charge in Charge if charge in PER_MW}
#: A price that moves by more than this many per cent is taken for a typing slip.
SLIP_PERCENT = 50


def column_name(column: str) -> Note:
    return note(f"column_{column}")


@dataclass(frozen=True, slots=True)
class Change:
    old: Decimal | None
    new: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.old is None or self.new is None else self.new - self.old

    @property
    def percent(self) -> Decimal | None:
        if not self.old or self.new is None:
            return None
        return round_half_up(100 * (self.new - self.old) / self.old)

    @property
    def size(self) -> Decimal:
        """In per cent, either way."""
        return abs(self.percent or ZERO)

    @property
    def is_real(self) -> bool:
        return self.old != self.new

    @property
    def looks_like_slip(self) -> bool:
        return self.percent is not None and abs(self.percent) > SLIP_PERCENT


def price_changes(old: PriceList, new: PriceList) -> dict[str, Change]:
    """By column, for each that either side prints."""
    pairs = {column: (getattr(old, column), getattr(new, column)) for column in PRICE_COLUMNS}
    return {column: Change(*pair) for column, pair in pairs.items() if pair != (None, None)}


def fee_changes(old: Sequence[Fee], new: Sequence[Fee]) -> dict[str, Change]:
    """By pipe, from the narrowest."""
    before, after = ({fee.pipe: fee.rate for fee in fees} for fees in (old, new))
    return {
        fee.pipe: Change(before.get(fee.pipe), after.get(fee.pipe))
        for fee in sorted([*old, *new], key=lambda fee: (fee.dn, fee.casing))
    }
