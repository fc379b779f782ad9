"""What a year of heat costs in a group, for comparing. A statement is billed by other rules."""

from dataclasses import dataclass
from decimal import Decimal

from common.amounts import ZERO, round_half_up
from tariffs.rules.prices import PER_MW, Charge
from tariffs.rules.pricing import Quote


@dataclass(frozen=True, slots=True)
class Usage:
    """A typical customer: by default a block of flats. It draws no carrier."""

    capacity_mw: Decimal = Decimal("0.2")
    gj_per_mw: Decimal = Decimal(6500)

    @property
    def yearly_gj(self) -> Decimal:
        return self.capacity_mw * self.gj_per_mw


def cost_of(quote: Quote, usage: Usage, *charges: Charge) -> Decimal:
    """A year of these charges, unrounded, as far as their prices are known."""
    return sum(
        (
            rate.price.billed * (12 * usage.capacity_mw if charge in PER_MW else usage.yearly_gj)
            for charge in charges
            for rate in quote.rates_of(charge)
        ),
        ZERO,
    )


def yearly_cost(quote: Quote, usage: Usage) -> Decimal | None:
    """Net. `None` where a price is missing."""
    return None if quote.problems else round_half_up(_whole(quote, usage))


def all_in_price(quote: Quote, usage: Usage) -> Decimal | None:
    """Net złoty per GJ, with the per-MW charges spread over the year's heat."""
    return None if quote.problems else round_half_up(_whole(quote, usage) / usage.yearly_gj)


def _whole(quote: Quote, usage: Usage) -> Decimal:
    return cost_of(quote, usage, *(charge for charge in Charge if charge != Charge.CARRIER))
