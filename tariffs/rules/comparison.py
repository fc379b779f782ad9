"""Two versions side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.rules.changes import Change, fee_changes, price_changes
from tariffs.rules.costs import Usage, yearly_cost
from tariffs.rules.formulas import Term, written_formula
from tariffs.rules.prices import PRICE_COLUMNS, Charge, Group, GroupKind, Link, PriceList
from tariffs.rules.renames import renames
from tariffs.rules.review import Review
from tariffs.rules.validity import Version

#: A smaller change would be printed as 0,0%.
VISIBLE_PERCENT = Decimal("0.05")


class FormulaChange(NamedTuple):
    charge: Charge
    old: tuple[Term, ...]
    new: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class GroupChange:
    symbol: str
    prices: dict[str, Change]
    links_changed: bool
    #: The typical customer's year; `None` for a source, which has no customers.
    cost: Change | None
    formulas: tuple[FormulaChange, ...] = ()
    renamed_from: str = ""
    #: The old kind and the new, if they differ.
    kinds: tuple[str, str] | None = None

    @property
    def is_real(self) -> bool:
        """In the tariff itself. A supplier's new price changes only the cost."""
        is_repriced = any(change.is_real for change in self.prices.values())
        return is_repriced or self.links_changed or bool(self.renamed_from or self.kinds)


class Headline(NamedTuple):
    """The range of the typical yearly cost's change, in per cent."""

    #: `None` where any figure would mislead.
    lowest: Decimal | None
    highest: Decimal | None
    covered: list[str]
    #: Changed groups whose cost lacks a price.
    left_out: list[str]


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
    #: The added groups and the dropped ones, each against nothing.
    added_rows: Sequence[GroupChange] = ()
    dropped_rows: Sequence[GroupChange] = ()
    #: Pairs of an added and a dropped group that are taken for one. They have no rows above.
    renamed: Sequence[GroupChange] = ()

    @property
    def paired(self) -> list[GroupChange]:
        return [*self.groups, *self.renamed]

    @property
    def rows(self) -> list[GroupChange]:
        return [*self.paired, *self.added_rows, *self.dropped_rows]

    @property
    def formulas(self) -> list[tuple[str, FormulaChange]]:
        """Those that differ, each with its group."""
        return [(row.symbol, formula) for row in self.rows for formula in row.formulas]

    @property
    def columns(self) -> list[str]:
        rows = self.rows
        return [name for name in PRICE_COLUMNS if any(name in row.prices for row in rows)]

    @property
    def has_changes(self) -> bool:
        fees = any(change.is_real for change in self.fees.values())
        return bool(self.changed or self.added or self.dropped or fees)

    @property
    def headline(self) -> Headline:
        costed = [(g, g.cost.percent) for g in self.paired if g.cost]
        known = {g.symbol: percent for g, percent in costed if percent is not None}
        if self.has_changes:
            known = {name: p for name, p in known.items() if abs(p) >= VISIBLE_PERCENT}
        left_out = [g.symbol for g, percent in costed if percent is None and g.is_real]
        percents = known.values()
        return Headline(
            min(percents, default=None), max(percents, default=None), [*known], left_out
        )

    @property
    def largest(self) -> tuple[str, str, Change] | None:
        """The group or pipe, the column and the change of the price that moved most."""
        cells = [(g.symbol, column, c) for g in self.paired for column, c in g.prices.items()]
        cells += [(pipe, "", change) for pipe, change in self.fees.items()]
        moved = [cell for cell in cells if cell[2].size >= VISIBLE_PERCENT]
        return max(moved, key=lambda cell: cell[2].size, default=None)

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

    renamed = renames(before, after)
    added = [group for symbol, group in after.items() if symbol not in before]
    dropped = [group for symbol, group in before.items() if symbol not in after]

    def change_of(earlier: Group | None, later: Group | None) -> GroupChange:
        group = later or earlier
        assert group
        blank = Group(group.symbol, PriceList(), group.kind)
        first, second = earlier or blank, later or blank
        formulas = tuple(
            FormulaChange(
                charge,
                written_formula(old.version.company, first, charge),
                written_formula(new.version.company, second, charge),
            )
            for charge in Charge
            if _links(first, charge) != _links(second, charge)
        )
        cost = Change(
            yearly_cost(old_quotes[earlier.symbol], usage) if earlier else None,
            yearly_cost(new_quotes[later.symbol], usage) if later else None,
        )
        return GroupChange(
            group.symbol,
            price_changes(first.prices, second.prices),
            links_changed=bool(formulas),
            cost=None if group.kind == GroupKind.SOURCE else cost,
            formulas=formulas,
            renamed_from=renamed.get(group.symbol, ""),
            kinds=(first.kind, second.kind) if first.kind != second.kind else None,
        )

    return Comparison(
        old.version,
        new.version,
        old_day,
        new_day,
        usage,
        groups=[change_of(before[s], group) for s, group in after.items() if s in before],
        added=added,
        dropped=dropped,
        fees=fee_changes(old.fees, new.fees),
        added_rows=[change_of(None, group) for group in added if group.symbol not in renamed],
        dropped_rows=[
            change_of(group, None) for group in dropped if group.symbol not in renamed.values()
        ],
        renamed=[change_of(before[was], after[symbol]) for symbol, was in renamed.items()],
    )


def on_its_own(review: Review) -> Comparison:
    """A version with nothing before it: every group is an added one."""
    return compare(replace(review, version=Version(review.version.company, "")), review)


def _links(group: Group, charge: Charge) -> set[Link]:
    return {link for link in group.links if link.charge == charge}
