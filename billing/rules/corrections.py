"""A correction: the latest state of a chain, the state that today's data gives, the difference."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from billing.rules.content import Content
from billing.rules.lines import Line
from billing.rules.statement import Bill
from billing.rules.vat import VatTotal, highest_first, vat_totals
from common.amounts import ZERO
from common.periods import Period

# What identifies a party on an invoice. A new bank account or language corrects nothing.
_IDENTITY = ("name", "nip", "street", "postcode", "city", "kind", "municipality")


@dataclass(frozen=True, slots=True)
class Chain:
    """An issued statement as its corrections have left it."""

    number: str
    issued_on: date
    latest_number: str
    content: Content
    lines: Sequence[Line]
    revision: int = 0
    id: int = 0
    #: The ids of its slices' points, by the codes that they had then. `None` if not known.
    point_ids: Mapping[str, int] | None = None


def amounts_differ(chain: Chain, fresh: Bill) -> bool:
    return _billed(chain.lines) != _billed(fresh.lines)


def days_billed(content: Content, point_ids: Mapping[str, int]) -> Iterator[tuple[int, Period]]:
    for part in content["slices"]:
        if part["point"] in point_ids:
            days = Period(date.fromisoformat(part["first"]), date.fromisoformat(part["last"]))
            yield point_ids[part["point"]], days


def supply_differs(chain: Chain, fresh: Bill) -> bool:
    """Another point is another supply even at the same amounts: the old one is someone else's."""
    if amounts_differ(chain, fresh):
        return True
    return chain.point_ids is not None and (
        set(days_billed(chain.content, chain.point_ids))
        != set(days_billed(fresh.content, fresh.point_ids))
    )


def parties_differ(chain: Chain, fresh: Bill) -> bool:
    before, after = chain.content, fresh.content
    return any(
        _identity(old) != _identity(new)
        for old, new in ((before["seller"], after["seller"]), (before["buyer"], after["buyer"]))
    )


def correction(chain: Chain, fresh: Bill) -> Bill | None:
    """The document that takes the chain to the fresh bill; `None` if nothing changed.

    Its VAT is the new VAT less the old, so a statement plus its corrections equals a fresh bill.
    """
    if not supply_differs(chain, fresh) and not parties_differ(chain, fresh):
        return None
    before = vat_totals((line.vat_rate, line.net) for line in chain.lines)
    content = fresh.content.copy()
    content["corrected"] = {
        "number": chain.number,
        "issued_on": chain.issued_on.isoformat(),
        "previous_number": chain.latest_number,
        "seller": chain.content["seller"],
        "buyer": chain.content["buyer"],
        "net": str(sum((total.net for total in before), ZERO)),
        "vat": str(sum((total.vat for total in before), ZERO)),
    }
    reversals = [
        line._replace(quantity=-line.quantity, net=-line.net, reversal=True) for line in chain.lines
    ]
    return replace(
        fresh,
        content=content,
        lines=[*reversals, *fresh.lines],
        totals=_difference(before, fresh.totals),
    )


def _difference(before: Sequence[VatTotal], after: Sequence[VatTotal]) -> list[VatTotal]:
    old, new = ({total.rate: total for total in totals} for totals in (before, after))
    nothing = VatTotal(None, ZERO, ZERO)
    return [
        VatTotal(
            rate,
            new.get(rate, nothing).net - old.get(rate, nothing).net,
            new.get(rate, nothing).vat - old.get(rate, nothing).vat,
        )
        for rate in highest_first(old.keys() | new.keys())
    ]


def _billed(lines: Sequence[Line]) -> Counter[tuple[object, ...]]:
    """Codes are left out: renaming a point or a tariff bills nothing differently."""
    return Counter(
        (
            line.first_day,
            line.last_day,
            line.charge,
            line.quantity,
            line.unit_price,
            line.net,
            line.vat_rate,
        )
        for line in lines
    )


def _identity(party: Mapping[str, object]) -> list[object]:
    return [party.get(key) for key in _IDENTITY]
