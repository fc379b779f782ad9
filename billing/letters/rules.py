"""How a new version of a tariff changes what each group pays."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from common.amounts import ZERO
from common.notes import Note, note
from common.periods import DAY
from tariffs.rules.prices import Charge, GroupKind
from tariffs.rules.pricing import PriceBook, Quote, SupplierRow
from tariffs.rules.succession import predecessor
from tariffs.rules.validity import Version


@dataclass(frozen=True, slots=True)
class PriceChange:
    """The price of one line of a statement. `None` where there was or will be no such line."""

    charge: Charge
    company: str
    old: Decimal | None
    new: Decimal | None

    @property
    def percent(self) -> Decimal | None:
        return (self.new - self.old) * 100 / self.old if self.old and self.new is not None else None


@dataclass(frozen=True, slots=True)
class GroupChange:
    prices: tuple[PriceChange, ...] = ()
    #: What the new prices rest on.
    sources: tuple[Version | SupplierRow, ...] = ()
    #: Why the new prices cannot be told.
    problems: tuple[Note, ...] = ()


def group_changes(version: Version, book: PriceBook) -> dict[str, GroupChange]:
    """The groups whose customers must be told, by symbol, for an introduced version."""
    first_day = version.introduced_on
    assert first_day
    earlier = predecessor(version, book.history(version.company))
    old_groups = earlier.groups if earlier else {}
    changes = {}
    for symbol, group in ({**old_groups, **version.groups}).items():
        if group.kind == GroupKind.SOURCE:
            continue
        if symbol not in version.groups:
            if book.quote(symbol, first_day).problems:  # not merely moved to another series
                gone = note("unknown_group", group=symbol, tariff=version.name, day=first_day)
                changes[symbol] = GroupChange(problems=(gone,))
            continue
        if earlier and symbol in old_groups:
            old = book.quote_version(earlier, symbol, first_day - DAY)
        else:
            old = book.quote(symbol, first_day - DAY)
        new = book.quote_version(version, symbol, first_day)
        prices = _compare(old, new)
        if new.problems or any((price.old or ZERO) != (price.new or ZERO) for price in prices):
            changes[symbol] = GroupChange(prices, new.sources, new.problems)
    return changes


class _Priced(NamedTuple):
    charge: Charge
    company: str


def _compare(old: Quote, new: Quote) -> tuple[PriceChange, ...]:
    before, after = _prices(old), _prices(new)
    # A carrier price that is merely unknown has not been dropped.
    keys = [
        key
        for key in after | before
        if key in after or not (key.charge == Charge.CARRIER and new.carrier_problems)
    ]
    keys.sort(key=lambda key: list(Charge).index(key.charge))
    return tuple(PriceChange(*key, before.get(key), after.get(key)) for key in keys)


def _prices(quote: Quote) -> dict[_Priced, Decimal]:
    prices: dict[_Priced, Decimal] = {}
    for rate in quote.rates:
        key = _Priced(rate.charge, rate.company)
        prices[key] = prices.get(key, ZERO) + rate.price.billed
    return prices
