"""All-in prices across companies and over time, from the prices that a user may see."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from common.amounts import round_half_up
from common.periods import Period, add_months
from decisions.models.companies import Company
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_histories, load_supplier_rows
from tariffs.queries.reviews import works_for
from tariffs.rules.costs import Usage, all_in_price, cost_of
from tariffs.rules.prices import Charge, Group, GroupKind
from tariffs.rules.pricing import PriceBook, Quote
from tariffs.rules.review import Review
from tariffs.rules.validity import Version

LONGEST_HISTORY_MONTHS = 20 * 12


@dataclass(frozen=True, slots=True)
class Priced:
    """A group's prices on some day, per GJ of the stated usage."""

    version: Version
    group: Group
    quote: Quote
    usage: Usage
    area: str = ""

    @property
    def all_in(self) -> Decimal | None:
        return all_in_price(self.quote, self.usage)

    @property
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
    introduced = TariffVersion.objects.filter(introduced_on__lte=day)
    codes = dict(Company.objects.filter(tariffs__in=introduced).values_list("pk", "code"))
    histories = load_histories(codes)
    supplier_rows = load_supplier_rows([pk for pk in codes if works_for(user, pk)])
    areas = dict(TariffGroup.objects.filter(version__in=introduced).values_list("pk", "area"))
    priced = []
    for pk, code in codes.items():
        book = PriceBook(code, histories, supplier_rows[pk])
        for version in (now.version for now in book.history(code).standings(day) if now.applies):
            priced += [
                Priced(
                    version,
                    g,
                    book.quote_version(version, g.symbol, day),
                    usage,
                    areas.get(g.id, ""),
                )
                for g in version.groups.values()
                if g.kind != GroupKind.SOURCE
            ]
    return priced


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
