"""What billing one month starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.rules.content import Buyer, Seller
from billing.rules.readings import Meter
from billing.rules.vat import VatTable
from common.periods import Period
from tariffs.rules.pricing import PriceBook


@dataclass(frozen=True, slots=True)
class Point:
    code: str
    meters: Sequence[Meter] = ()
    #: The days on either side of a start, an end or a change of customer.
    handovers: frozenset[date] = frozenset()
    id: int = 0


@dataclass(frozen=True, slots=True)
class Supply:
    """A point's terms during a period."""

    point: Point
    period: Period
    group: str
    capacity_mw: Decimal
    address: str = ""


@dataclass(frozen=True, slots=True)
class Account:
    """One customer's share of the month."""

    buyer: Buyer
    supplies: Sequence[Supply] = ()


@dataclass(frozen=True, slots=True)
class Month:
    """What all customers of one company share in one month."""

    period: Period
    seller: Seller
    book: PriceBook
    vat: VatTable = field(default_factory=VatTable)
    reading_tolerance: int = 5
    company_names: Mapping[str, str] = field(default_factory=dict)
