"""Charges for taking heat against the contract, or without one (§ 45)."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from billing.rules.extras import Party, Pricing, monthly_prices, written_sum
from billing.rules.lines import Line, paragraph
from common.amounts import THOUSANDTH, ZERO, apportion
from common.formatting import trimmed
from common.periods import Period, month_end
from tariffs.rules.prices import Charge
from tariffs.rules.pricing import Quote


class Offence(NamedTuple):
    multiple: int
    #: Whether each month touched counts whole.
    whole_months: bool
    legal_basis: str


OFFENCES = {
    "no_contract": Offence(5, False, paragraph("45 ust. 1–2")),
    "tampering": Offence(2, True, paragraph("45 ust. 3")),
    "excess_capacity": Offence(2, True, paragraph("45 ust. 4")),
}


def charged_period(kind: str, proven: Period) -> Period:
    if OFFENCES[kind].whole_months:
        return Period(proven.first.replace(day=1), month_end(proven.last))
    return proven


@dataclass(frozen=True, slots=True)
class Penalty:
    kind: str
    #: Its period is the one charged, and its capacity the one taken, or the excess.
    party: Party
    #: Over the whole period; it is spread by days.
    heat_gj: Decimal = ZERO
    taxed: bool = True
    protocol: str = ""

    def lines(self, customer: int, pricing: Pricing) -> list[Line]:
        pieces = list(pricing.pieces(self.party.group, self.party.period))
        heat = apportion(self.heat_gj, [Decimal(days.days) for days, _quote in pieces], THOUSANDTH)
        lines = (
            self._line(days, quote, gj, pricing)
            for (days, quote), gj in zip(pieces, heat, strict=True)
        )
        return [line for line in lines if line.net]

    def _line(self, days: Period, quote: Quote, gj: Decimal, pricing: Pricing) -> Line:
        offence, mw = OFFENCES[self.kind], self.party.capacity_mw
        per_mw = monthly_prices(quote, Charge.CAPACITY, Charge.FIXED)
        per_gj = monthly_prices(quote, Charge.HEAT, Charge.VARIABLE)
        month_days = month_end(days.first).day
        part = f" × {days.days}/{month_days}" if days.days < month_days else ""
        terms = [f"{trimmed(mw)} MW × {written_sum(per_mw)} zł/MW{part}"] if mw else []
        terms += [f"{trimmed(gj)} GJ × {written_sum(per_gj)} zł/GJ"] if gj else []
        for_capacity = offence.multiple * mw * sum(per_mw, ZERO) * days.days / month_days
        return pricing.line(
            self.party,
            days,
            self.kind,
            for_capacity + offence.multiple * gj * sum(per_gj, ZERO),
            taxed=self.taxed,
            quote=quote,
            description=pricing.describe(self.protocol),
            formula=f"{offence.multiple} × [{' + '.join(terms)}]",
            legal_basis=offence.legal_basis,
        )
