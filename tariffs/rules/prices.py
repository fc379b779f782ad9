"""Charges, and the prices that a tariff prints for them."""

from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum

from common.amounts import twelfth


class Charge(StrEnum):
    """In the order of a statement's lines."""

    CAPACITY = "capacity"
    HEAT = "heat"
    CARRIER = "carrier"
    FIXED = "fixed"
    VARIABLE = "variable"
    SERVICE = "service"


PER_MW = frozenset({Charge.CAPACITY, Charge.FIXED, Charge.SERVICE})
UNITS = dict.fromkeys(PER_MW, "MW") | {
    Charge.HEAT: "GJ",
    Charge.VARIABLE: "GJ",
    Charge.CARRIER: "m3",
}


class GroupKind(StrEnum):
    NETWORK = "network"
    LOCAL = "local"
    SOURCE = "source"


class LinkMode(StrEnum):
    BLEND = "blend"
    ADD = "add"


@dataclass(frozen=True, slots=True)
class Price:
    #: What a line multiplies by: per GJ, per m³, or per MW for one month.
    billed: Decimal
    #: What a blend weighs: the yearly price of a per-MW charge, otherwise the same as `billed`.
    full: Decimal


@dataclass(frozen=True, slots=True)
class PriceList:
    capacity_year: Decimal | None = None
    capacity_month: Decimal | None = None
    heat: Decimal | None = None
    carrier: Decimal | None = None
    fixed_year: Decimal | None = None
    fixed_month: Decimal | None = None
    variable: Decimal | None = None
    service_year: Decimal | None = None
    service_month: Decimal | None = None

    def price(self, charge: Charge) -> Price | None:
        if charge not in PER_MW:
            value = getattr(self, charge)
            return None if value is None else Price(value, value)
        yearly, monthly = getattr(self, f"{charge}_year"), getattr(self, f"{charge}_month")
        if yearly is None:
            return None if monthly is None else Price(monthly, 12 * monthly)
        return Price(twelfth(yearly) if monthly is None else monthly, yearly)


PRICE_COLUMNS = tuple(field.name for field in fields(PriceList))


@dataclass(frozen=True, slots=True)
class Link:
    charge: Charge
    mode: LinkMode
    company: str
    group: str
    weight: Decimal = Decimal(1)


@dataclass(frozen=True, slots=True)
class Group:
    symbol: str
    prices: PriceList
    kind: str = GroupKind.NETWORK
    links: tuple[Link, ...] = ()
    id: int = 0

    def links_of(self, charge: Charge, mode: LinkMode) -> list[Link]:
        return [link for link in self.links if link.charge == charge and link.mode == mode]
