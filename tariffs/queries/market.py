"""All-in prices across companies and over time, from the prices that a user may see."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from common.amounts import round_half_up
from common.periods import Period, add_months
from tariffs.queries.books import load_supplier_rows
from tariffs.queries.offers import Offer, offers_on
from tariffs.queries.reviews import works_for
from tariffs.rules.costs import Usage, all_in_price, cost_of
from tariffs.rules.prices import Charge, Group, GroupKind
from tariffs.rules.pricing import PriceBook, Quote, SupplierRow
from tariffs.rules.review import Review
from tariffs.rules.validity import TariffHistory, Version

LONGEST_HISTORY_MONTHS = 20 * 12


@dataclass(frozen=True)
class Priced:
    """A group's prices on some day, per GJ of the stated usage."""

    version: Version
    group: Group
    quote: Quote
    usage: Usage
    area: str = ""

    @cached_property
    def all_in(self) -> Decimal | None:
        return all_in_price(self.quote, self.usage)

    @cached_property
    def supply(self) -> Decimal | None:
        return self._per_gj(Charge.CAPACITY, Charge.HEAT)

    @property
    def transmission(self) -> Decimal | None:
        """With the customer service rate. Taken as the rest, so that the two parts add up."""
        whole, supply = self.all_in, self.supply
        return None if whole is None or supply is None else whole - supply

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(source.note for source in self.quote.sources if source.note))

    def _per_gj(self, *charges: Charge) -> Decimal | None:
        if not all(self.quote.rates_of(charge) for charge in charges):
            return None
        return round_half_up(cost_of(self.quote, self.usage, *charges) / self.usage.yearly_gj)


def prices_in_force(*, day: date, usage: Usage, user: Any) -> list[Priced]:
    """An introduced tariff is public. A company's supplier prices serve only its own staff."""
    offers = offers_on(day)
    supplier_rows = load_supplier_rows(
        [each.company_id for each in offers.values() if works_for(user, each.company_id)]
    )
    known, priced = _price_lists(day, usage), []
    histories = {code: offer.history for code, offer in offers.items()}
    for code, offer in offers.items():
        rows, listed = supplier_rows[offer.company_id], known.get(code)
        if not (listed and listed.is_current(offers, rows)):
            book = _WatchedBook(code, histories, rows)
            own = list(_priced(book, offer, day, usage))
            listed = known[code] = _PriceList(own, {e: offers.get(e) for e in book.consulted}, rows)
        priced += listed.rows
    return priced


class _PriceList(NamedTuple):
    """A company's prices, with all that they were worked out from."""

    rows: list[Priced]
    offers: dict[str, Offer | None]
    supplier_rows: list[SupplierRow]

    def is_current(self, offers: dict[str, Offer], supplier_rows: list[SupplierRow]) -> bool:
        is_same = all(offers.get(code) is offer for code, offer in self.offers.items())
        return is_same and supplier_rows == self.supplier_rows


@dataclass
class _WatchedBook(PriceBook):
    consulted: set[str] = field(default_factory=set)

    def history(self, company: str) -> TariffHistory:
        self.consulted.add(company)
        return super().history(company)


@lru_cache(maxsize=2)
def _price_lists(day: date, usage: Usage) -> dict[str, _PriceList]:
    return {}


def _priced(book: PriceBook, offer: Offer, day: date, usage: Usage) -> Iterator[Priced]:
    for version in (now.version for now in book.history(book.buyer).standings(day) if now.applies):
        for group in version.groups.values():
            if group.kind != GroupKind.SOURCE:
                quote = book.quote_version(version, group.symbol, day)
                yield Priced(version, group, quote, usage, offer.areas.get(group.id, ""))


def price_history(review: Review, symbol: str, usage: Usage) -> list[tuple[Period, Priced]]:
    """Each stretch of unchanged prices, up to today or into a version still to come."""
    starts = [v.introduced_on for v in review.history.versions if v.introduced_on]
    if not starts:
        return []
    last = max(review.today, add_months(max(starts), 1))
    period = Period(max(min(starts), add_months(last, -LONGEST_HISTORY_MONTHS)), last)
    return [
        (stretch, Priced(version, version.groups[symbol], quote, usage))
        for stretch, quote in review.book.stretches(symbol, period)
        if quote.sources and isinstance(version := quote.sources[0], Version)
    ]
