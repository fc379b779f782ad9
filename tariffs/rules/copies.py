"""A fixed copy of a version, as a submission keeps it."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, TypeVar

from common.notes import Note, note
from tariffs.rules.changes import column_name, fee_changes, price_changes
from tariffs.rules.fees import Fee
from tariffs.rules.prices import PRICE_COLUMNS, Charge, Group, Link, LinkMode, PriceList
from tariffs.rules.pricing import price_name

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Copy:
    #: The version's.
    id: int
    name: str
    series: str = ""
    amends: int | None = None
    follows: int | None = None
    groups: Mapping[str, Group] = field(default_factory=dict)
    fees: tuple[Fee, ...] = ()
    #: Each group's area and description. They bind nobody.
    texts: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "name": self.name,
            "series": self.series,
            "amends": self.amends,
            "follows": self.follows,
            "groups": [_group_to_json(g, self.texts[g.symbol]) for g in self.groups.values()],
            "fees": [[fee.dn, fee.casing, str(fee.rate)] for fee in self.fees],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], codes: Mapping[str, str]) -> "Copy":
        """`codes` lead from a supplier's code of that time to today's."""
        return cls(
            **{name: stored[name] for name in ("id", "name", "series", "amends", "follows")},
            groups={each["symbol"]: _group_from_json(each, codes) for each in stored["groups"]},
            fees=tuple(Fee(dn, casing, Decimal(rate)) for dn, casing, rate in stored["fees"]),
            texts={g["symbol"]: (g["area"], g["description"]) for g in stored["groups"]},
        )

    @property
    def suppliers(self) -> set[str]:
        return {link.company for group in self.groups.values() for link in group.links}


def differences(kept: Copy, now: Copy) -> Iterator[tuple[str, Note]]:
    """Whatever could change a bill, each with its group if it has one."""
    if (kept.series, kept.amends, kept.follows) != (now.series, now.amends, now.follows):
        yield "", note("differs_in_lineage")
    for symbol in dict.fromkeys([*kept.groups, *now.groups]):
        old, new = kept.groups.get(symbol), now.groups.get(symbol)
        if old is None or new is None:
            yield symbol, note("group_added" if new else "group_dropped")
            continue
        if old.kind != new.kind:
            yield symbol, note("differs_in_kind")
        for column, change in price_changes(old.prices, new.prices).items():
            if change.is_real:
                yield symbol, _other_price(column_name(column), change.old, change.new)
        for charge in Charge:
            if any(link.charge == charge for link in set(old.links) ^ set(new.links)):
                yield symbol, note("differs_in_formula", price=price_name(charge))
    for pipe, change in fee_changes(kept.fees, now.fees).items():
        if change.is_real:
            yield "", _other_price(note("fee_of_pipe", pipe=pipe), change.old, change.new)


def are_alike(first: Iterable[Copy], second: Iterable[Copy]) -> bool:
    ours, theirs = ({copy.id: copy for copy in each} for each in (first, second))
    return ours.keys() == theirs.keys() and not any(
        any(differences(copy, theirs[pk])) for pk, copy in ours.items()
    )


def with_changes(base: Copy, before: Copy, after: Copy) -> Copy:
    """`base`, with every price, link and rate that changed from `before` to `after`."""

    def merged(cells: Callable[[Copy], Mapping[_Key, _Value]]) -> dict[_Key, _Value]:
        return _merged(cells(base), cells(before), cells(after))

    def group(symbol: str) -> Group:
        kept, old, new = (each.groups.get(symbol) for each in (base, before, after))
        if kept and new and not old:
            # A group that only the waiting erratum has is entered anew, perhaps in part.
            old = Group(symbol, PriceList(), kept.kind)
        if not (kept and old and new):
            return (new if old is None and new else kept) or after.groups[symbol]
        prices = _merged(
            *({c: getattr(g.prices, c) for c in PRICE_COLUMNS} for g in (kept, old, new))
        )
        links = _merged(*({_link_key(x): x for x in g.links} for g in (kept, old, new)))
        kind = kept.kind if old.kind == new.kind else new.kind
        return replace(kept, prices=PriceList(**prices), links=tuple(links.values()), kind=kind)

    fees = merged(lambda copy: {(fee.dn, fee.casing): replace(fee, id=0) for fee in copy.fees})
    return replace(
        base,
        groups={symbol: group(symbol) for symbol in merged(lambda copy: copy.groups)},
        fees=tuple(fees[key] for key in sorted(fees)),
        texts={**base.texts, **after.texts},
    )


def _merged(
    base: Mapping[_Key, _Value], before: Mapping[_Key, _Value], after: Mapping[_Key, _Value]
) -> dict[_Key, _Value]:
    kept = {key: value for key, value in base.items() if key in after or key not in before}
    return kept | {k: v for k, v in after.items() if k not in before or before[k] != v}


def _link_key(link: Link) -> tuple[str, str, str]:
    return link.charge, link.company, link.group


def _other_price(price: Note, old: Decimal | None, new: Decimal | None) -> Note:
    old_text, new_text = ("—" if each is None else each for each in (old, new))
    return note("differs_in_price", price=price, old=old_text, new=new_text)


def _group_to_json(group: Group, texts: tuple[str, str]) -> dict[str, Any]:
    prices = {column: getattr(group.prices, column) for column in PRICE_COLUMNS}
    return {
        "id": group.id,
        "symbol": group.symbol,
        "kind": str(group.kind),
        "area": texts[0],
        "description": texts[1],
        "prices": {column: str(price) for column, price in prices.items() if price is not None},
        "links": [
            [str(x.charge), str(x.mode), x.company, x.group, str(x.weight)] for x in group.links
        ],
    }


def _group_from_json(stored: Mapping[str, Any], codes: Mapping[str, str]) -> Group:
    prices = PriceList(**{column: Decimal(price) for column, price in stored["prices"].items()})
    links = tuple(
        Link(Charge(charge), LinkMode(mode), codes.get(company, company), group, Decimal(weight))
        for charge, mode, company, group, weight in stored["links"]
    )
    return Group(stored["symbol"], prices, stored["kind"], links, stored["id"])
