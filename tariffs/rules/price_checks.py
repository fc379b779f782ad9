"""Checks of a version's printed figures and of the shape of its links. No day matters to them."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product

from common.amounts import ZERO, twelfth
from common.notes import Note, note
from tariffs.rules.changes import INSTALMENTS, Change, column_name, fee_changes
from tariffs.rules.fees import Fee
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.prices import PRICE_COLUMNS, Charge, LinkMode
from tariffs.rules.pricing import price_name
from tariffs.rules.renames import renames
from tariffs.rules.validity import Version


def wrong_instalments(version: Version) -> Iterator[Finding]:
    for group, columns in product(version.groups.values(), INSTALMENTS.items()):
        yearly, monthly = (getattr(group.prices, column) for column in columns)
        if yearly is not None and monthly is not None and monthly != twelfth(yearly):
            said = note(
                "instalment_not_twelfth",
                price=column_name(columns[1]),
                printed=monthly,
                yearly=yearly,
                twelfth=twelfth(yearly),
            )
            yield Finding(Check.INSTALMENT, Severity.WARNING, said, group.symbol)


def wrong_weights(version: Version) -> Iterator[Finding]:
    for group, charge in product(version.groups.values(), Charge):
        links = group.links_of(charge, LinkMode.BLEND)
        total = sum((link.weight for link in links), ZERO)
        if links and total != 1:
            said = note(
                "wrong_weights",
                group=group.symbol,
                price=price_name(charge),
                total=total.normalize(),
            )
            yield Finding(Check.WEIGHTS, Severity.ERROR, said, group.symbol)


def cycles(version: Version) -> Iterator[Finding]:
    """Cycles within the version. Pricing would miss one that lies behind a missing price."""
    for charge, mode in product(Charge, LinkMode):
        sources = {
            symbol: [
                link.group
                for link in group.links_of(charge, mode)
                if link.company == version.company
                and (mode, link.group) != (LinkMode.BLEND, symbol)
            ]
            for symbol, group in version.groups.items()
        }
        try:
            TopologicalSorter(sources).prepare()
        except CycleError as cycle:
            path = cycle.args[1][::-1]
            said = note("price_cycle", price=price_name(charge), path=" → ".join(path))
            yield Finding(Check.CYCLE, Severity.ERROR, said, path[0])


def price_jumps(version: Version, previous: Version) -> Iterator[Finding]:
    """A renamed group is set against its old self, and a new one against the nearest old price."""
    renamed = renames(previous.groups, version.groups)
    for symbol, group in version.groups.items():
        earlier = previous.groups.get(renamed.get(symbol, symbol))
        alike = (
            [earlier] if earlier else [g for g in previous.groups.values() if g.kind == group.kind]
        )
        for column in PRICE_COLUMNS:
            changes = [
                Change(getattr(g.prices, column), getattr(group.prices, column)) for g in alike
            ]
            known = [change for change in changes if change.percent is not None]
            if known and all(change.looks_like_slip for change in known):
                nearest = min(known, key=lambda change: change.size)
                yield _jump(column_name(column), nearest, previous, symbol)


def fee_jumps(fees: Sequence[Fee], before: Sequence[Fee], previous: Version) -> Iterator[Finding]:
    for pipe, change in fee_changes(before, fees).items():
        if change.looks_like_slip:
            yield _jump(note("fee_of_pipe", pipe=pipe), change, previous)


def falling_fees(fees: Sequence[Fee]) -> Iterator[Finding]:
    """Each rate is set against the next narrower pipe, of the same casing where there is one."""
    for fee in fees:
        narrower = [other for other in fees if other.dn < fee.dn]
        alike = [other for other in narrower if other.casing == fee.casing] or narrower
        nearest = max(alike, key=lambda other: (other.dn, -other.rate), default=None)
        if nearest and fee.rate < nearest.rate:
            said = note(
                "fee_falls",
                pipe=fee.pipe,
                rate=fee.rate,
                narrower=nearest.pipe,
                narrower_rate=nearest.rate,
            )
            yield Finding(Check.CONNECTION_RATES, Severity.NOTE, said)


def _jump(price: Note, change: Change, previous: Version, group: str = "") -> Finding:
    assert change.old is not None and change.new is not None
    said = note("price_jump", price=price, new=change.new, old=change.old, tariff=previous.name)
    return Finding(Check.PRICE_JUMP, Severity.WARNING, said, group)
