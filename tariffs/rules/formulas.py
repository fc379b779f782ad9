"""How a linked price comes about, in the shape in which a tariff prints it."""

from dataclasses import dataclass
from decimal import Decimal

from common.amounts import ZERO
from tariffs.rules.prices import Charge, Group, Link, LinkMode
from tariffs.rules.pricing import Quote
from tariffs.rules.validity import Version


@dataclass(frozen=True, slots=True)
class Term:
    #: Empty for the group's own printed price.
    source: str
    price: Decimal | None
    weight: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Formula:
    #: Empty for an instalment, which follows the formula of its yearly price.
    terms: tuple[Term, ...]
    #: With the passed-on prices. `None` where a price is missing.
    result: Decimal | None


def charge_of(column: str) -> Charge:
    return Charge(column.partition("_")[0])


def formula_of(company: str, group: Group, column: str, quote: Quote) -> Formula | None:
    charge = charge_of(column)
    if not any(link.charge == charge for link in group.links):
        return None
    rates = quote.rates_of(charge)
    if column.endswith("_month"):
        return Formula((), sum((rate.price.billed for rate in rates), ZERO) if rates else None)

    def name(owner: str, symbol: str) -> str:
        if owner != company:
            return f"{owner} {symbol}"
        return "" if symbol == group.symbol else symbol

    own = next((rate for rate in rates if not name(rate.company, rate.group)), None)
    inputs = (
        {(part.company, part.group): part.price for part in own.blend}
        if own
        else _printed_nearby(quote, charge)
    )
    if printed := group.prices.price(charge):
        inputs[company, group.symbol] = printed.full
    terms = [
        Term(name(link.company, link.group), inputs.get((link.company, link.group)), link.weight)
        for link in group.links_of(charge, LinkMode.BLEND)
    ]
    if printed and not terms:
        terms.append(Term("", printed.full))
    if not rates:
        passed_on = group.links_of(charge, LinkMode.ADD)
        return Formula((*terms, *(Term(name(x.company, x.group), None) for x in passed_on)), None)
    terms += [Term(name(r.company, r.group), r.price.full) for r in rates if r is not own]
    return Formula(tuple(terms), sum((rate.price.full for rate in rates), ZERO))


def _printed_nearby(quote: Quote, charge: Charge) -> dict[tuple[str, str], Decimal]:
    """What is known of a blend that cannot be computed: its own tariff's unblended prices."""
    version = quote.sources[0] if quote.sources else None
    if not isinstance(version, Version):
        return {}
    return {
        (version.company, symbol): price.full
        for symbol, group in version.groups.items()
        if not group.links_of(charge, LinkMode.BLEND) and (price := group.prices.price(charge))
    }


def written_formula(company: str, group: Group, charge: Charge) -> tuple[Term, ...]:
    """The links of one charge, with no prices. Empty for a charge that has none."""

    def source(link: Link) -> str:
        if link.company != company:
            return f"{link.company} {link.group}"
        return "" if link.group == group.symbol else link.group

    blend = [Term(source(x), None, x.weight) for x in group.links_of(charge, LinkMode.BLEND)]
    added = [Term(source(x), None) for x in group.links_of(charge, LinkMode.ADD)]
    own = [Term("", None)] if added and not blend and group.prices.price(charge) else []
    return (*blend, *own, *added)
