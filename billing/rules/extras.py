"""What rebates, penalties and other charges share: they are facts that price themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, Protocol

from billing.rules.lines import Line
from billing.rules.vat import VatTable
from common.amounts import GROSZ, ZERO, apportion, round_half_up
from common.formatting import money, trimmed
from common.notes import Obstacle
from common.periods import Period
from tariffs.rules.prices import Charge
from tariffs.rules.pricing import PriceBook, Quote
from tariffs.rules.validity import Version

PIECE = "szt."
# A line keeps its words in the language of its document.
_PROTOCOL = {"pl": "protokół", "en": "protocol"}


class Party(NamedTuple):
    """A customer whom an extra concerns, with its terms for some of the days."""

    customer: int
    period: Period
    point: str = ""
    group: str = ""
    capacity_mw: Decimal = ZERO


@dataclass(slots=True)
class Pricing:
    """What an extra is priced with. It notes the quotes consulted, for the statement's basis."""

    book: PriceBook
    vat: VatTable
    language: str = "pl"
    consulted: list[tuple[Quote, Period]] = field(default_factory=list)

    def pieces(self, group: str, period: Period) -> Iterator[tuple[Period, Quote]]:
        """The period, cut at each month's end and wherever prices or the VAT rate change."""
        for month in period.months():
            for stretch, quote in self.book.stretches(group, month.overlap(period) or month):
                if quote.problems:
                    raise Obstacle(*quote.problems)
                self.consulted.append((quote, stretch))
                for piece in self.vat.cut(stretch):
                    yield piece, quote

    def describe(self, protocol: str, *remarks: str) -> str:
        named = f"{_PROTOCOL[self.language]} {protocol}" if protocol else ""
        return "; ".join(filter(None, (named, *remarks)))

    def line(
        self,
        party: Party,
        period: Period,
        charge: str,
        net: Decimal,
        *,
        taxed: bool,
        quote: Quote | None = None,
        description: str = "",
        formula: str = "",
        legal_basis: str = "",
    ) -> Line:
        """A line of one piece, whose price is its whole amount."""
        version = quote.sources[0] if quote else None
        net = round_half_up(net)
        return Line(
            point=party.point,
            first_day=period.first,
            last_day=period.last,
            charge=charge,
            priced_by=self.book.buyer,
            tariff=version.name if isinstance(version, Version) else "",
            group=party.group,
            quantity=Decimal(1),
            unit=PIECE,
            unit_price=net,
            net=net,
            vat_rate=self.vat.rate_on(period.last) if taxed else None,
            description=description,
            formula=formula,
            legal_basis=legal_basis,
        )


class Extra(Protocol):
    """Something that stands on one month's statement beside the ordinary charges."""

    def lines(self, customer: int, pricing: Pricing) -> list[Line]:
        """That customer's part of it. Raises `Obstacle` where a price is missing."""


def monthly_prices(quote: Quote, *charges: Charge) -> list[Decimal]:
    """Own and passed-on prices alike: together they are what the customer pays."""
    return [rate.price.billed for rate in quote.rates if rate.charge in charges]


def written_sum(prices: Sequence[Decimal]) -> str:
    terms = " + ".join(trimmed(price, 2) for price in prices)
    return f"({terms})" if len(prices) > 1 else terms


class Portion(NamedTuple):
    party: Party
    amount: Decimal
    #: Empty where one point takes the whole.
    formula: str


def portions(amount: Decimal, parties: Sequence[Party], period: Period) -> list[Portion]:
    """An amount shared by ordered capacity, weighted by each party's days of the period."""
    weights: dict[tuple[int, str], Decimal] = {}
    latest: dict[tuple[int, str], Party] = {}
    by_capacity = any(party.capacity_mw for party in parties if party.period.overlap(period))
    for party in parties:
        if days := party.period.overlap(period):
            key = party.customer, party.point
            weight = days.days * (party.capacity_mw if by_capacity else Decimal(1))
            weights[key], latest[key] = weights.get(key, ZERO) + weight, party
    if len(weights) < 2:
        return [Portion(party, round_half_up(amount), "") for party in latest.values()]
    total = sum(weights.values(), ZERO)
    whole_days = all(party.period.overlap(period) in (None, period) for party in parties)
    scale, unit = (period.days, " MW") if whole_days else (1, " MW·d")
    if not by_capacity:
        scale, unit = 1, " d"
    return [
        Portion(
            latest[key],
            part,
            f"{money(amount)} × {trimmed(weight / scale)}/{trimmed(total / scale)}{unit}",
        )
        for (key, weight), part in zip(
            weights.items(), apportion(amount, list(weights.values()), GROSZ), strict=True
        )
    ]


@dataclass(frozen=True, slots=True)
class FixedAmount:
    """A charge that no tariff prices: a room, a connection, a free line, an agreed amount."""

    charge: str
    period: Period
    parties: Sequence[Party]
    unit_price: Decimal
    quantity: Decimal = Decimal(1)
    unit: str = PIECE
    taxed: bool = True
    #: Without it, the rate on heat.
    vat_rate: Decimal | None = None
    protocol: str = ""
    description: str = ""
    formula: str = ""
    legal_basis: str = ""

    def lines(self, customer: int, pricing: Pricing) -> list[Line]:
        amount = round_half_up(self.quantity * self.unit_price)
        lines = []
        for party, net, share in portions(amount, self.parties, self.period):
            if party.customer != customer or not net:
                continue
            line = pricing.line(
                party,
                self.period,
                self.charge,
                net,
                taxed=self.taxed and self.vat_rate is None,
                description=pricing.describe(self.protocol, self.description),
                formula=share or self.formula,
                legal_basis=self.legal_basis,
            )
            if self.taxed and self.vat_rate is not None:
                line = line._replace(vat_rate=self.vat_rate)
            if not share:
                line = line._replace(
                    quantity=self.quantity, unit=self.unit, unit_price=self.unit_price
                )
            lines.append(line)
        return lines
