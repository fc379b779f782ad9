"""Prices that a group should have, by the rules or by the rest of the document, but lacks."""

from collections.abc import Iterable
from dataclasses import replace

from tariffs.bulletins.draft import Fact, Reason
from tariffs.bulletins.groups import Group
from tariffs.bulletins.labels import GENERATION, MONTH, PER_MW, TRANSMISSION, YEAR
from tariffs.bulletins.links import Links


def add_missing_prices(groups: Iterable[Group], links: Links, *, mentions_carrier: bool) -> None:
    groups = [group for group in groups if group.doubt is not Reason.NOT_PRICED]
    paired = any(_periods(group, charge) == 2 for group in groups for charge in PER_MW)
    only_prices = _only_prices(groups)
    for group in groups:
        columns = [
            f"{charge}_{YEAR}" if charge in PER_MW else charge
            for charge in _expected(group, mentions_carrier)
            if not group.has(charge) and not _comes_from_elsewhere(group, charge, links)
        ]
        if paired and group.kind != "local":
            halves = [charge for charge in PER_MW if _periods(group, charge) == 1]
            columns += [f"{charge}_{period}" for charge in halves for period in (YEAR, MONTH)]
        if "heat" in columns and not group.prints_generation and not group.is_source:
            group.prices |= only_prices
        for column in columns:
            group.prices.setdefault(column, Fact(None, group.offset, Reason.NOT_FOUND))


def _only_prices(groups: Iterable[Group]) -> dict[str, Fact]:
    """A source's prices as suggestions, if the text has one set: its cells may be merged."""
    sets = [
        {c: fact for c, fact in group.prices.items() if c.startswith(GENERATION)}
        for group in groups
        if group.has("heat") and group.kind != "local"
    ]
    if len({prices["heat"].value for prices in sets}) != 1:
        return {}
    return {c: replace(fact, reason=Reason.MAY_BE_SHARED) for c, fact in sets[0].items()}


def _periods(group: Group, charge: str) -> int:
    return sum(f"{charge}_{period}" in group.prices for period in (YEAR, MONTH))


def _expected(group: Group, mentions_carrier: bool) -> list[str]:
    charges = ["capacity", "heat"]
    if group.kind != "network":
        return charges
    if mentions_carrier and group.has("heat"):
        charges.append("carrier")
    if group.definition and group.definition.is_direct:
        return charges
    if any(map(group.has, TRANSMISSION)) or (group.definition and group.definition.uses_network):
        charges += TRANSMISSION
    return charges


def _comes_from_elsewhere(group: Group, charge: str, links: Links) -> bool:
    sources = links.sources(group, charge)
    if charge in TRANSMISSION and any(map(group.has, TRANSMISSION)):
        return False
    return bool(sources) and group not in sources
