"""Which of a version's new groups are old ones under another symbol."""

from collections.abc import Mapping

from tariffs.rules.changes import price_changes
from tariffs.rules.prices import Group


def renames(before: Mapping[str, Group], after: Mapping[str, Group]) -> dict[str, str]:
    """From the new symbol to the old one. The likeliest pairs are taken first."""
    pairs = [
        (_likeness(old, new), new.symbol, old.symbol)
        for new in after.values()
        if new.symbol not in before
        for old in before.values()
        if old.symbol not in after
    ]
    found: dict[str, str] = {}
    for likeness, new_symbol, old_symbol in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness and new_symbol not in found and old_symbol not in found.values():
            found[new_symbol] = old_symbol
    return found


def _likeness(old: Group, new: Group) -> float:
    """The same row; or else every price kept, or a symbol that only grew or shrank."""
    if old.id and old.id == new.id:
        return 3
    changes = price_changes(old.prices, new.prices).values()
    kept = sum(not change.is_real for change in changes) / (len(changes) or 1)
    is_akin = old.symbol.startswith(new.symbol) or new.symbol.startswith(old.symbol)
    return kept + is_akin if old.kind == new.kind and (is_akin or kept == 1) else 0
