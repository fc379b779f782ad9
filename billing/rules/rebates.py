"""Rebates for heat that came late (§ 39) or with limited power (§ 43, § 44)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from billing.rules.extras import Party, Pricing, monthly_prices, portions, written_sum
from billing.rules.lines import Line, paragraph
from common.amounts import ZERO, round_half_up
from common.formatting import trimmed
from common.periods import Period
from tariffs.rules.prices import Charge
from tariffs.rules.pricing import Quote

LATE_BASIS, LIMITED_BASIS = paragraph("39"), paragraph("43, § 44")

#: § 42(5): a shortfall within this share of the due power is no limitation.
TOLERANCES = {
    "water": Decimal("0.10"),
    "steam": Decimal("0.17"),
    "water_network": Decimal("0.07"),
    "steam_network": Decimal("0.10"),
}
SEVERE_ABOVE = Decimal("0.4")
#: The factors of the capacity part and of the heat part.
MILD, SEVERE = (Decimal("0.25"), Decimal("0.4")), (Decimal("0.5"), Decimal("0.8"))


def started_days(hours: Decimal) -> int:
    return ceil(hours / 24)


def is_tolerated(*, due_mw: Decimal, actual_mw: Decimal, medium: str) -> bool:
    return due_mw - actual_mw <= due_mw * TOLERANCES[medium]


@dataclass(frozen=True, slots=True)
class LateHeating:
    """A thirtieth of the monthly capacity charge for each started day."""

    period: Period
    parties: Sequence[Party]
    taxed: bool = True
    protocol: str = ""

    def lines(self, customer: int, pricing: Pricing) -> list[Line]:
        lines = []
        for party in self.parties:
            days = party.period.overlap(self.period)
            if party.customer != customer or not days:
                continue
            for piece, quote in pricing.pieces(party.group, days):
                prices = monthly_prices(quote, Charge.CAPACITY)
                line = pricing.line(
                    party,
                    piece,
                    "rebate_late",
                    -party.capacity_mw * sum(prices, ZERO) * piece.days / 30,
                    taxed=self.taxed,
                    quote=quote,
                    description=pricing.describe(self.protocol),
                    formula=f"{trimmed(party.capacity_mw)} MW × {written_sum(prices)} zł/MW"
                    f" × {piece.days}/30",
                    legal_basis=LATE_BASIS,
                )
                lines += [line] if line.net else []
        return lines


@dataclass(frozen=True, slots=True)
class LimitedPower:
    """Where buildings of different groups share it, each takes its share at its own prices."""

    period: Period
    parties: Sequence[Party]
    due_mw: Decimal
    actual_mw: Decimal
    taxed: bool = True
    protocol: str = ""

    def lines(self, customer: int, pricing: Pricing) -> list[Line]:
        return [
            line
            for days in self.period.cut_along(party.period for party in self.parties)
            for party in self.parties
            if party.customer == customer and days.first in party.period
            for piece, quote in pricing.pieces(party.group, days)
            for line in self._lines_of(party, piece, quote, pricing)
            if line.net
        ]

    def _lines_of(
        self, party: Party, days: Period, quote: Quote, pricing: Pricing
    ) -> Iterator[Line]:
        for charge, whole, formula in self._parts(days, quote):
            (own,) = (each for each in portions(whole, self.parties, days) if each.party == party)
            yield pricing.line(
                party,
                days,
                charge,
                -own.amount,
                taxed=self.taxed,
                quote=quote,
                description=pricing.describe(self.protocol),
                formula="; ".join(filter(None, (formula, own.formula))),
                legal_basis=LIMITED_BASIS,
            )

    def _parts(self, days: Period, quote: Quote) -> Iterator[tuple[str, Decimal, str]]:
        missing = self.due_mw - self.actual_mw
        for_capacity, for_heat = SEVERE if missing > self.due_mw * SEVERE_ABOVE else MILD
        power = f"({trimmed(self.due_mw)} − {trimmed(self.actual_mw)}) MW"
        yearly = [rate.price.full for rate in quote.rates_of(Charge.CAPACITY)]
        yield (
            "rebate_capacity",
            round_half_up(for_capacity * missing * sum(yearly, ZERO) * days.days / 365),
            f"{trimmed(for_capacity)} × {power} × {written_sum(yearly)} zł/MW × {days.days}/365",
        )
        heat = monthly_prices(quote, Charge.HEAT)
        yield (
            "rebate_heat",
            round_half_up(for_heat * missing * Decimal("3.6") * 24 * days.days * sum(heat, ZERO)),
            f"{trimmed(for_heat)} × {power} × 3,6 × 24 × {days.days} × {written_sum(heat)} zł/GJ",
        )
