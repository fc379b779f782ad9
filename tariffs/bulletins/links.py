"""The draft's price links: formulas and references tied to the groups that they speak of."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from tariffs.bulletins.blends import Formula, Source
from tariffs.bulletins.companies import same_company
from tariffs.bulletins.draft import Fact, Reason
from tariffs.bulletins.groups import Group, Groups
from tariffs.bulletins.labels import GENERATION
from tariffs.bulletins.suppliers import Reference, Supplier
from tariffs.bulletins.symbols import GroupList, Mention, Vocabulary, key_of
from tariffs.bulletins.table import Table

_SOURCE_WORD = "źródło"
_INTRODUCTION_REACH = 900
_ONE_SENTENCE = 150
_WHOLE = Decimal(1)


@dataclass(frozen=True)
class Link:
    group: Group
    charge: str
    mode: str
    weight: Fact
    source: Group | Supplier
    origin: int  # the sentence that it was read from


@dataclass
class Links:
    links: list[Link] = field(default_factory=list)
    doubts: list[tuple[Reason, int, str]] = field(default_factory=list)
    _sources: dict[tuple[Group, str], list[Group | Supplier]] = field(default_factory=dict)

    def add(self, link: Link) -> None:
        self.links.append(link)
        self._sources.setdefault((link.group, link.charge), []).append(link.source)

    def sources(self, group: Group, charge: str) -> list[Group | Supplier]:
        return self._sources.get((group, charge), [])

    def names(self, supplier: Supplier) -> bool:
        return any(
            isinstance(link.source, Supplier) and same_company(supplier.name, link.source.name)
            for link in self.links
        )


def introduce(
    formulas: Sequence[Formula], tables: Sequence[Table], lists: Sequence[GroupList]
) -> list[tuple[Formula, GroupList | None]]:
    """Each formula with the groups listed above it, or above the formula that it follows."""
    introduced: list[tuple[Formula, GroupList | None]] = []
    for formula in formulas:
        start = max((table.end for table in tables if table.end < formula.start), default=0)
        listed = None
        if introduced and introduced[-1][0].start > start:
            start, listed = introduced[-1][0].legend_end, introduced[-1][1]
        start = max(start, formula.start - _INTRODUCTION_REACH)
        above = [found for found in lists if start < found.start and found.end <= formula.start]
        introduced.append((formula, above[-1] if above else listed))
    return introduced


def link_groups(
    groups: Groups,
    references: Sequence[Reference],
    formulas: Sequence[tuple[Formula, GroupList | None]],
) -> Links:
    """Also names the company's own sources, and adds those that no table prices."""
    links = Links()
    for reference in references:
        if reference.groups:
            members = _members(links, groups, reference.groups, reference.offset)
            _pass_on(links, groups, reference, members)
    for formula, listed in sorted(formulas, key=lambda pair: pair[1] is None):
        _blend(links, groups, formula, listed)
    for reference in references:
        if not reference.groups:
            _without_groups(links, groups, reference)
    _take_carrier_from_sources(links, groups)
    used = {link.source for link in links.links}
    for number, source in enumerate(groups.sources, start=1):
        source.symbol = source.symbol or f"{_SOURCE_WORD}-{number}"
        if source not in used:
            source.doubt = Reason.UNLINKED_SOURCE
    return links


def _without_groups(links: Links, groups: Groups, reference: Reference) -> None:
    supplier, offset = reference.supplier, reference.offset
    # A supplier that is already linked may be mentioned again, as in "if its prices change".
    if supplier and links.names(supplier):
        return
    if supplier and reference.charges and (members := _without_price(links, groups, "heat")):
        _pass_on(links, groups, reference, members)
        links.doubts.append((Reason.LINK_GROUPS, offset, ", ".join(g.symbol for g in members)))
    elif not any(abs(offset - other) < _ONE_SENTENCE for _, other, _ in links.doubts[-20:]):
        links.doubts.append((Reason.UNREAD_LINK, offset, supplier.name if supplier else ""))


def _members(links: Links, groups: Groups, mentions: Iterable[Mention], offset: int) -> list[Group]:
    """The groups that a sentence lists. A misspelt one is looked for among its table's others."""
    mentions = list(mentions)
    members = {m.key: groups.by_key[m.key] for m in mentions if m.key in groups.by_key}
    tables = {group.offset for group in members.values()}
    rest = [k for k, group in groups.by_key.items() if group.offset in tables and k not in members]
    for mention in mentions:
        if mention.key in groups.by_key:
            continue
        if match := Vocabulary((), rest).match(mention.spelling):
            members[match[0]] = groups.by_key[match[0]]
        else:
            links.doubts.append((Reason.UNREAD_LINK, offset, mention.spelling))
    return list(members.values())


def _pass_on(links: Links, groups: Groups, reference: Reference, members: list[Group]) -> None:
    if not reference.supplier:
        return
    if not reference.charges:
        links.doubts.append((Reason.UNREAD_LINK, reference.offset, reference.supplier.name))
    elif reference.may_have_more:
        links.doubts.append((Reason.LINK_CHARGES, reference.offset, reference.supplier.name))
    weight = Fact(_WHOLE, reference.offset)
    for group in members:
        _doubt_merged_prices(groups, group, members)
        # A price of its own beside another company's is a blend, whose weights were not found.
        if any(group.has(charge) for charge in reference.charges if charge in GENERATION):
            links.doubts.append((Reason.UNREAD_LINK, reference.offset, group.symbol))
            continue
        for charge in reference.charges:
            if reference.supplier not in links.sources(group, charge):
                links.add(Link(group, charge, "add", weight, reference.supplier, reference.offset))


def _doubt_merged_prices(groups: Groups, group: Group, members: list[Group]) -> None:
    """What looked like a cell merged across a table may be blank for the groups that buy heat."""
    others = [other for other in groups if other not in members]
    cells = {fact.offset for other in others for fact in other.prices.values()}
    for column, fact in group.prices.items():
        if fact.offset in cells:
            group.prices[column] = replace(fact, reason=Reason.COLUMN_UNCLEAR)


def _blend(links: Links, groups: Groups, formula: Formula, listed: GroupList | None) -> None:
    charge = formula.charge
    if not charge or not formula.sources:
        links.doubts.append((Reason.UNREAD_LINK, formula.start, ""))
        return
    if listed:
        members = _members(links, groups, listed.mentions, listed.start)
    else:
        members = _without_price(links, groups, charge)
        symbols = ", ".join(group.symbol for group in members)
        links.doubts.append(
            (Reason.LINK_GROUPS if members else Reason.UNREAD_LINK, formula.start, symbols)
        )
    if any(links.sources(group, charge) for group in members):
        links.doubts.append((Reason.UNREAD_LINK, formula.start, ""))
        return
    reason = None if sum(formula.weights) == _WHOLE else Reason.WEIGHTS
    origin = listed.start if listed else formula.legend_end
    for group in members:
        for weight, source in zip(formula.weights, formula.sources, strict=True):
            target = source.supplier or _own_source(groups, source, formula, group, members)
            share = Fact(weight, formula.start, reason)
            links.add(Link(group, charge, "blend", share, target, origin))


def _without_price(links: Links, groups: Groups, charge: str) -> list[Group]:
    return [
        group
        for group in groups.by_key.values()
        if group.prices and not group.prints_generation and not links.sources(group, charge)
    ]


def _own_source(
    groups: Groups, source: Source, formula: Formula, group: Group, members: Sequence[Group]
) -> Group:
    """A source by its name; else the source table just above; else the group's own price."""
    name = source.own_name or _source_symbol(members)
    if known := next((s for s in groups.sources if key_of(s.symbol) == key_of(name)), None):
        return known
    if not source.own_name:
        above = [g for g in groups if g.prices and g.offset < formula.start]
        nearest = max(above, key=lambda other: other.offset, default=None)
        if nearest and nearest.is_source and not nearest.symbol:
            nearest.symbol = name
            return nearest
    if (group.prints_generation or not group.prices) and group.offset < formula.start:
        return group
    groups.sources.append(Group(name, formula.start, is_source=True))
    return groups.sources[-1]


def _source_symbol(members: Sequence[Group]) -> str:
    """`XY-źródło` for the source of the groups `XY-A1` and `XY-A2`."""
    families = {re.split(r"[-./\d]", group.symbol)[0] for group in members}
    family = families.pop() if len(families) == 1 else ""
    return f"{family or members[0].symbol}-{_SOURCE_WORD}"


def _take_carrier_from_sources(links: Links, groups: Groups) -> None:
    """With no formula for the carrier, a blend's only own source sets its price."""
    for group in _without_price(links, groups, "carrier"):
        own = {
            link.source: link
            for link in links.links
            if link.group is group and isinstance(link.source, Group)
        }
        if len(own) != 1:
            continue
        ((source, link),) = own.items()
        if source.has("carrier") or not source.prices:
            links.add(replace(link, charge="carrier", weight=Fact(_WHOLE, link.weight.offset)))
