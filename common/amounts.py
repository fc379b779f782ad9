"""Exact decimal arithmetic. Every rounding in the product goes through `round_half_up`."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

ZERO = Decimal(0)
GROSZ = Decimal("0.01")
THOUSANDTH = Decimal("0.001")


def round_half_up(value: Decimal, step: Decimal = GROSZ) -> Decimal:
    """Round to a multiple of `step`, ties away from zero. Never gives a negative zero."""
    return value.quantize(step, ROUND_HALF_UP) + 0


def twelfth(yearly: Decimal) -> Decimal:
    return round_half_up(yearly / 12)


def from_grosze(grosze: int) -> Decimal:
    return Decimal(grosze).scaleb(-2)


def apportion(whole: Decimal, weights: Sequence[Decimal], step: Decimal) -> list[Decimal]:
    """Split `whole` by `weights` into multiples of `step` that add up to it exactly.

    The largest remainders take the odd units; among equal ones, the earlier.
    """
    total = sum(weights, ZERO)
    if total <= 0:
        raise ValueError("Shares need a positive total weight.")
    units = int(abs(round_half_up(whole, step)) / step)
    exact = [units * Fraction(weight) / Fraction(total) for weight in weights]
    shares = [int(share) for share in exact]
    by_remainder = sorted(range(len(exact)), key=lambda index: shares[index] - exact[index])
    for index in by_remainder[: units - sum(shares)]:
        shares[index] += 1
    sign = -1 if whole < 0 else 1
    return [sign * share * step for share in shares]
