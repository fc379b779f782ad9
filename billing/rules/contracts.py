"""Contracts that change how a point is priced: average prices and summer-only supply (§ 24)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from billing.rules.lines import Line, Usage, charge_lines, paragraph
from common.amounts import ZERO, round_half_up
from common.formatting import number, trimmed
from common.periods import Period
from tariffs.rules.prices import Charge
from tariffs.rules.pricing import Quote, Rate

#: Each average price, with the per-MW and the per-GJ charge that it replaces.
AVERAGES = {
    "average_heat": (Charge.CAPACITY, Charge.HEAT),
    "average_transmission": (Charge.FIXED, Charge.VARIABLE),
}
SUMMER_ONLY = "summer_only"
#: The kind of contract that has both average prices.
BOTH = "average"


@dataclass(frozen=True, slots=True)
class Contract:
    period: Period
    kind: str
    planned_gj: Decimal | None = None
    #: Prices per GJ that stand in for the computed ones.
    agreed_heat: Decimal | None = None
    agreed_transmission: Decimal | None = None
    reason: str = ""

    def payable(self, quote: Quote) -> Quote:
        if self.kind != SUMMER_ONLY:
            return quote
        rates = (rate for rate in quote.rates if rate.charge in (Charge.HEAT, Charge.VARIABLE))
        return replace(quote, rates=tuple(rates), carrier_problems=())


def contract_lines(
    contract: Contract,
    *,
    quote: Quote,
    usage: Usage,
    period: Period,
    vat_rate: Decimal,
    point: str,
    group: str,
) -> list[Line]:
    """Like `charge_lines`, for a quote that `Contract.payable` has narrowed."""
    averaged = [name for name in AVERAGES if contract.kind in (name, BOTH)]
    replaced = {charge for name in averaged for charge in AVERAGES[name]}
    others = replace(quote, rates=tuple(r for r in quote.rates if r.charge not in replaced))
    lines = charge_lines(
        quote=others, usage=usage, period=period, vat_rate=vat_rate, point=point, group=group
    )
    if contract.kind == SUMMER_ONLY:
        return [line._replace(legal_basis=paragraph("24 ust. 3")) for line in lines]
    averages = [
        Line(
            point=point,
            first_day=period.first,
            last_day=period.last,
            charge=name,
            priced_by=rate.company,
            tariff=rate.tariff,
            group=group,
            quantity=usage.heat_gj,
            unit="GJ",
            unit_price=price,
            net=round_half_up(usage.heat_gj * price),
            vat_rate=vat_rate,
            estimated=usage.estimated,
            description="" if formula else contract.reason,
            formula=formula,
            legal_basis=paragraph("24, § 35"),
        )
        for name in averaged
        for rate, price, formula in _average_prices(contract, name, quote, usage.capacity_mw)
        if usage.heat_gj and price
    ]
    if averages and not any(line.is_usage for line in lines):
        averages[0] = averages[0]._replace(is_usage=True)
    return averages + lines


def _average_prices(
    contract: Contract, name: str, quote: Quote, capacity_mw: Decimal
) -> Iterator[tuple[Rate, Decimal, str]]:
    """One price for each company that prices these charges, so that passed-on ones stay apart."""
    per_mw, per_gj = AVERAGES[name]
    by_company = defaultdict(list)
    for rate in quote.rates:
        if rate.charge in (per_mw, per_gj):
            by_company[rate.company].append(rate)
    agreed = contract.agreed_heat if name == "average_heat" else contract.agreed_transmission
    if agreed is not None:
        yield next(iter(by_company.values()), quote.rates)[0], agreed, ""
        return
    planned = contract.planned_gj
    assert planned
    for rates in by_company.values():
        yearly, unit = _total(rates, per_mw), _total(rates, per_gj)
        formula = (
            f"({trimmed(capacity_mw)} MW × {number(yearly, 2)} zł/MW"
            f" + {trimmed(planned)} GJ × {number(unit, 2)} zł/GJ) / {trimmed(planned)} GJ"
        )
        yield rates[0], round_half_up((capacity_mw * yearly + planned * unit) / planned), formula


def _total(rates: Sequence[Rate], charge: Charge) -> Decimal:
    return sum((rate.price.full for rate in rates if rate.charge == charge), ZERO)
