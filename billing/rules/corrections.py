"""A correction: the latest state of a chain, the state that today's data gives, the difference."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from billing.rules.content import Buyer, Content
from billing.rules.lines import Line
from billing.rules.statement import Bill
from billing.rules.vat import VatTotal, highest_first, vat_totals
from common.amounts import ZERO
from common.periods import Period

# What identifies a party on an invoice. A new bank account or language corrects nothing.
_IDENTITY = (
    *("name", "nip", "street", "postcode", "city", "kind"),
    *("municipality", "internal_id", "country", "tax_id"),
)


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
    #: Its statement is in KSeF, or its company lodges invoices from here.
    is_lodged: bool = False
    is_rejected: bool = False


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
    return not all(
        is_same_party(old, new)
        for old, new in ((before["seller"], after["seller"]), (before["buyer"], after["buyer"]))
    )


def correction(chain: Chain, fresh: Bill) -> Bill | None:
    """The document that takes the chain to the fresh bill; `None` if nothing changed.

    Its VAT is the new VAT less the old, so a statement plus its corrections equals a fresh bill.
    """
    if chain.is_lodged and _is_another_buyer(chain.content["buyer"], fresh.content["buyer"]):
        return closing(chain) if chain.lines or fresh.lines else None
    if not supply_differs(chain, fresh) and not parties_differ(chain, fresh):
        return None
    return _correcting(chain, fresh)


def closing(chain: Chain) -> Bill:
    """Takes the chain to zero under the parties that it has, so that a new one can replace it."""
    content = chain.content.copy()
    content["slices"], content["basis"], content["blends"] = [], [], []
    bill = _correcting(chain, Bill(content))
    bill.content["corrected"]["closes"] = True
    return bill


def closes_chain(bill: Bill) -> bool:
    return "corrected" in bill.content and "closes" in bill.content["corrected"]


def _is_another_buyer(old: Buyer, new: Buyer) -> bool:
    """KSeF shows an invoice to whoever has its NIP, and no correction can move it to another."""
    # A business that lacks its NIP has no invoice file until a correction completes it.
    is_complete = [_tax_id(b) or b["kind"] == "consumer" or "country" in b for b in (old, new)]
    return all(is_complete) and _tax_id(old) != _tax_id(new)


def _tax_id(buyer: Buyer) -> str:
    if "municipality" in buyer:
        return buyer["municipality"]["nip"]
    return "" if buyer["kind"] == "consumer" else buyer["nip"] or buyer.get("tax_id", "")


def _correcting(chain: Chain, fresh: Bill) -> Bill:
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


def is_same_party(old: Mapping[str, object], new: Mapping[str, object]) -> bool:
    return _identity(old) == _identity(new)


def _identity(party: Mapping[str, object]) -> list[object]:
    return [party.get(key) for key in _IDENTITY]
