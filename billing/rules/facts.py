"""What billing one month starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from billing.rules.content import Buyer, Seller
from billing.rules.contracts import Contract
from billing.rules.extras import Extra
from billing.rules.outages import Outage
from billing.rules.readings import Meter
from billing.rules.stays import Occupancy
from billing.rules.vat import VatTable
from common.periods import Period
from tariffs.rules.pricing import PriceBook, Quote


@dataclass(frozen=True, slots=True)
class Point:
    code: str
    meters: Sequence[Meter] = ()
    #: The days on either side of a change in who shares a substation.
    handovers: frozenset[date] = frozenset()
    id: int = 0
    #: By the meter's serial number.
    outages: Mapping[str, Sequence[Outage]] = field(default_factory=dict)
    occupancy: Occupancy = field(default_factory=Occupancy)
    deductions: Sequence["Deduction"] = ()


@dataclass(frozen=True, slots=True)
class Deduction:
    """A meter behind one of a point's own, with the point at which it stands."""

    point: Point
    meter: Meter
    #: That of the meter in front.
    kind: str
    #: The meter in front has served at other points too.
    is_ambiguous: bool = False


@dataclass(frozen=True, slots=True)
class Supply:
    """A point's terms during a period."""

    point: Point
    period: Period
    group: str
    capacity_mw: Decimal
    address: str = ""
    contracts: Sequence[Contract] = ()
    #: The periods in which the point is a building of a group substation.
    memberships: Sequence["Membership"] = ()
    invoice_group: str = ""

    def contract_on(self, day: date) -> Contract | None:
        return next((each for each in self.contracts if day in each.period), None)

    def membership_on(self, day: date) -> "Membership | None":
        return next((each for each in self.memberships if day in each.period), None)


@dataclass(frozen=True, slots=True, eq=False)
class Substation:
    """Its own meters stand at `point`. Its buildings are all its customers' supplies."""

    point: Point
    utility_runs_pipes: bool = True
    supplies: list[Supply] = field(default_factory=list, repr=False)
    #: Someone is billed for `point` itself, so sharing its meters would bill them twice.
    has_own_terms: bool = False
    id: int = 0


@dataclass(frozen=True, slots=True)
class Membership:
    substation: Substation
    period: Period
    #: Without it, the whole ordered capacity.
    heating_mw: Decimal | None = None
    #: The contract's share of the substation's heat.
    share: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Account:
    """One customer's share of the month."""

    buyer: Buyer
    supplies: Sequence[Supply] = ()
    extras: Sequence[Extra] = ()
    id: int = 0
    split_charges: bool = False
    #: Takes the place of the seller's account on this customer's documents.
    virtual_account: str = ""


@dataclass(frozen=True, slots=True)
class Month:
    """What all customers of one company share in one month."""

    period: Period
    seller: Seller
    book: PriceBook
    vat: VatTable = field(default_factory=VatTable)
    reading_tolerance: int = 5
    company_names: Mapping[str, str] = field(default_factory=dict)
    #: Each substation's shares, worked out once for all its customers.
    sharings: dict[Substation, Any] = field(default_factory=dict, init=False, compare=False)

    def slices(self, supply: Supply) -> list[tuple[Period, Quote]]:
        """The supply's days, cut where its prices, VAT, contract or substation change."""
        supplied = supply.period.overlap(self.period)
        if not supplied:
            return []
        spans = [each.period for each in supply.contracts]
        spans += [each.period for each in supply.memberships]
        return [
            (period, quote)
            for stretch, quote in self.book.stretches(supply.group, supplied)
            for taxed_alike in self.vat.cut(stretch)
            for period in (taxed_alike.cut_along(spans) if spans else (taxed_alike,))
        ]
