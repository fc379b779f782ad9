"""Two versions side by side."""

from dataclasses import dataclass
from datetime import date

from tariffs.rules.changes import Change, fee_changes, price_changes
from tariffs.rules.costs import Usage, yearly_cost
from tariffs.rules.prices import PRICE_COLUMNS, Group, GroupKind
from tariffs.rules.review import Review
from tariffs.rules.validity import Version


@dataclass(frozen=True, slots=True)
class GroupChange:
    symbol: str
    prices: dict[str, Change]
    links_changed: bool
    #: The typical customer's year; `None` for a source, which has no customers.
    cost: Change | None

    @property
    def is_real(self) -> bool:
        changes = [*self.prices.values(), self.cost]
        return self.links_changed or any(change and change.is_real for change in changes)


@dataclass(frozen=True, slots=True)
class Comparison:
    old: Version
    new: Version
    #: The days on which each side's linked prices were taken.
    old_day: date
    new_day: date
    usage: Usage
    groups: list[GroupChange]
    added: list[Group]
    dropped: list[Group]
    fees: dict[str, Change]

    @property
    def columns(self) -> list[str]:
        return [name for name in PRICE_COLUMNS if any(name in g.prices for g in self.groups)]

    @property
    def changed(self) -> list[GroupChange]:
        return [group for group in self.groups if group.is_real]

    @property
    def costs(self) -> list[Change]:
        """The complete yearly costs, from the largest fall to the largest rise."""
        known = [g.cost for g in self.groups if g.cost and g.cost.percent is not None]
        return sorted(known, key=lambda cost: cost.percent or 0)


def compare(
    old: Review, new: Review, usage: Usage | None = None, day: date | None = None
) -> Comparison:
    """Without a day, each side takes linked prices from its own term."""
    usage = usage or Usage()
    old_day, new_day = day or old.pricing_day, day or new.pricing_day
    old_quotes, new_quotes = old.quotes(old_day), new.quotes(new_day)
    before, after = old.version.groups, new.version.groups

    def change_of(symbol: str) -> GroupChange:
        cost = Change(*(yearly_cost(quotes[symbol], usage) for quotes in (old_quotes, new_quotes)))
        return GroupChange(
            symbol,
            price_changes(before[symbol].prices, after[symbol].prices),
            links_changed=set(before[symbol].links) != set(after[symbol].links),
            cost=None if after[symbol].kind == GroupKind.SOURCE else cost,
        )

    return Comparison(
        old.version,
        new.version,
        old_day,
        new_day,
        usage,
        groups=[change_of(symbol) for symbol in after if symbol in before],
        added=[group for symbol, group in after.items() if symbol not in before],
        dropped=[group for symbol, group in before.items() if symbol not in after],
        fees=fee_changes(old.fees, new.fees),
    )
