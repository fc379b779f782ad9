"""The prices of a tariff group on a day: own, blended (§ 8) and passed on (§ 31, § 32)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise

from common.amounts import ZERO, round_half_up, twelfth
from common.notes import Note, Obstacle, note
from common.periods import DAY, Period
from tariffs.rules.prices import PER_MW, Charge, Group, GroupKind, Link, LinkMode, Price, PriceList
from tariffs.rules.validity import TariffHistory, Version


@dataclass(frozen=True, slots=True)
class SupplierRow:
    """The buyer's private record of another company's prices."""

    company: str
    group: str
    period: Period
    prices: PriceList
    note: str = ""
    id: int = 0


@dataclass(frozen=True, slots=True)
class BlendPart:
    company: str
    group: str
    weight: Decimal
    #: Yearly, for a per-MW charge.
    price: Decimal


@dataclass(frozen=True, slots=True)
class Rate:
    """The price of one line of a statement."""

    charge: Charge
    price: Price
    company: str
    group: str
    #: The version's name; empty where the price comes from a supplier row.
    tariff: str = ""
    blend: tuple[BlendPart, ...] = ()


@dataclass(frozen=True, slots=True)
class Quote:
    """All that a group pays on one day, or why it cannot be billed."""

    rates: tuple[Rate, ...] = ()
    problems: tuple[Note, ...] = ()
    #: These matter only when carrier was drawn.
    carrier_problems: tuple[Note, ...] = ()
    #: Every version and supplier row consulted, the group's own version first.
    sources: tuple[Version | SupplierRow, ...] = ()

    def rates_of(self, charge: Charge) -> list[Rate]:
        return [rate for rate in self.rates if rate.charge == charge]


@dataclass
class PriceBook:
    """Prices as one buying company knows them."""

    buyer: str
    histories: Mapping[str, TariffHistory]
    supplier_rows: Sequence[SupplierRow] = ()
    _quotes: dict[tuple[str, date], Quote] = field(default_factory=dict, init=False)
    _applying_on: dict[date, list[object]] = field(default_factory=dict, init=False)
    _stretches: dict[tuple[str, Period], list[tuple[Period, Quote]]] = field(
        default_factory=dict, init=False
    )

    def quote(self, symbol: str, day: date) -> Quote:
        """The prices of one of the buyer's groups, from the version that applies on that day."""
        if (symbol, day) not in self._quotes:
            try:
                quote = self.quote_version(self.version_for(symbol, day), symbol, day)
            except Obstacle as obstacle:
                quote = Quote(problems=obstacle.notes)
            self._quotes[symbol, day] = quote
        return self._quotes[symbol, day]

    def quote_version(self, version: Version, symbol: str, day: date) -> Quote:
        """The same from a given version, which may be a draft. The day picks linked prices."""
        return _Resolution(self, day).quote(version, version.groups[symbol])

    def stretches(self, symbol: str, period: Period) -> list[tuple[Period, Quote]]:
        """The period, cut wherever a version or supplier row behind the prices starts or ends."""
        if (symbol, period) not in self._stretches:
            cuts = [
                day
                for day in self._eventful_days(period)
                if self.quote(symbol, day - DAY).sources != self.quote(symbol, day).sources
            ]
            pieces = period.cut_before(cuts)
            self._stretches[symbol, period] = [
                (piece, self.quote(symbol, piece.first)) for piece in pieces
            ]
        return self._stretches[symbol, period]

    def _eventful_days(self, period: Period) -> list[date]:
        """The days on which any version or supplier row starts or stops applying."""
        return [
            day for before, day in pairwise(period) if self._applying(before) != self._applying(day)
        ]

    def _applying(self, day: date) -> list[object]:
        if day not in self._applying_on:
            standings = [
                each for history in self.histories.values() for each in history.standings(day)
            ]
            self._applying_on[day] = [
                *((standing.version, standing.applies) for standing in standings),
                *(row for row in self.supplier_rows if day in row.period),
            ]
        return self._applying_on[day]

    def version_for(self, symbol: str, day: date) -> Version:
        standings = self.history(self.buyer).standings(day)
        holders = [standing for standing in standings if symbol in standing.version.groups]
        applying = [standing.version for standing in holders if standing.applies]
        if len(applying) == 1:
            return applying[0]
        if applying:
            names = ", ".join(version.name for version in applying)
            raise Obstacle(note("group_in_two_series", group=symbol, tariffs=names, day=day))
        if not standings:
            raise Obstacle(note("no_tariff_yet", day=day))
        current = [standing.version for standing in standings if standing.applies]
        if current and not holders:
            raise Obstacle(note("unknown_group", group=symbol, tariff=current[0].name, day=day))
        ended = (holders or standings)[0].version
        raise Obstacle(
            note("tariff_ended", tariff=ended.name, last_day=ended.last_day or day, day=day)
        )

    def history(self, company: str) -> TariffHistory:
        return self.histories.get(company) or TariffHistory()


@dataclass(frozen=True, slots=True)
class _Place:
    """A group together with where its prices are written."""

    source: Version | SupplierRow
    group: Group

    @property
    def key(self) -> tuple[str, str]:
        return self.source.company, self.group.symbol

    def lacks(self, charge: Charge) -> Note:
        facts = {"company": self.source.company, "group": self.group.symbol}
        if isinstance(self.source, SupplierRow):
            return note(
                "supplier_row_lacks_price", price=price_name(charge), row=self.source.id, **facts
            )
        return note("group_lacks_price", price=price_name(charge), row=self.group.id, **facts)


def price_name(charge: Charge) -> Note:
    return note(f"price_of_{charge}")


Trail = tuple[tuple[str, str], ...]


class _Resolution:
    """Follows one group's links on one day, and remembers what it consulted."""

    def __init__(self, book: PriceBook, day: date) -> None:
        self.book = book
        self.day = day
        self.sources: dict[Version | SupplierRow, None] = {}

    def quote(self, version: Version, group: Group) -> Quote:
        self.sources[version] = None
        place = _Place(version, group)
        rates: list[Rate] = []
        problems: list[Note] = []
        carrier_problems: list[Note] = []
        if group.kind == GroupKind.SOURCE:
            problems.append(note("source_group", group=group.symbol, row=group.id))
        for charge in Charge:
            try:
                found = self._rates(place, charge, ())
                if not found and _is_required(group, charge):
                    raise Obstacle(place.lacks(charge))
                rates += found
            except Obstacle as obstacle:
                (carrier_problems if charge == Charge.CARRIER else problems).extend(obstacle.notes)
        problems += _half_of_transmission(place)
        return Quote(
            tuple(rates), _distinct(problems), _distinct(carrier_problems), tuple(self.sources)
        )

    def _rates(self, place: _Place, charge: Charge, trail: Trail) -> list[Rate]:
        """Every line that the group bills for a charge: its own, then those passed on."""
        if not _pays(place.group, charge):
            return []
        _refuse_cycle(place, charge, trail)
        own = self._own_rate(place, charge, ())
        rates = [own] if own else []
        for link in place.group.links_of(charge, LinkMode.ADD):
            linked = self._follow(place, link)
            passed_on = self._rates(linked, charge, (*trail, place.key))
            if not passed_on and _pays(linked.group, charge):
                raise Obstacle(linked.lacks(charge))
            rates += passed_on
        return rates

    def _own_rate(self, place: _Place, charge: Charge, trail: Trail) -> Rate | None:
        _refuse_cycle(place, charge, trail)
        parts = self._blend_parts(place, charge, trail)
        price = _blended(parts, charge) if parts else place.group.prices.price(charge)
        if price is None:
            return None
        tariff = place.source.name if isinstance(place.source, Version) else ""
        return Rate(charge, price, *place.key, tariff, parts)

    def _blend_parts(self, place: _Place, charge: Charge, trail: Trail) -> tuple[BlendPart, ...]:
        links = place.group.links_of(charge, LinkMode.BLEND)
        total = sum((link.weight for link in links), ZERO)
        if links and total != 1:
            raise Obstacle(
                note(
                    "wrong_weights",
                    group=place.group.symbol,
                    price=price_name(charge),
                    total=total.normalize(),
                    row=place.group.id,
                )
            )
        return tuple(
            BlendPart(link.company, link.group, link.weight, self._blend_input(place, link, trail))
            for link in links
        )

    def _blend_input(self, place: _Place, link: Link, trail: Trail) -> Decimal:
        if (link.company, link.group) == place.key:
            linked, price = place, place.group.prices.price(link.charge)
        else:
            linked = self._follow(place, link)
            rate = self._own_rate(linked, link.charge, (*trail, place.key))
            price = rate.price if rate else None
        if price is None:
            raise Obstacle(linked.lacks(link.charge))
        return price.full

    def _follow(self, place: _Place, link: Link) -> _Place:
        source = self._source_of(place, link)
        self.sources[source] = None
        if isinstance(source, SupplierRow):
            return _Place(source, Group(source.group, source.prices))
        return _Place(source, source.groups[link.group])

    def _source_of(self, place: _Place, link: Link) -> Version | SupplierRow:
        home = place.source
        if isinstance(home, Version) and link.company == home.company and link.group in home.groups:
            return home
        standings = self.book.history(link.company).standings(self.day)
        offering = [s.version for s in standings if s.applies and link.group in s.version.groups]
        # Anyone can enter a version, so without an approval the buyer's own record comes first.
        if approved := next((version for version in offering if version.case), None):
            return approved
        for row in self.book.supplier_rows:
            if (row.company, row.group) == (link.company, link.group) and self.day in row.period:
                return row
        if offering:
            return offering[0]
        if link.company == home.company:
            raise Obstacle(
                note(
                    "link_to_unknown_group",
                    group=place.group.symbol,
                    linked=link.group,
                    row=place.group.id,
                )
            )
        raise Obstacle(
            note("no_supplier_prices", company=link.company, group=link.group, day=self.day)
        )


def _pays(group: Group, charge: Charge) -> bool:
    return not (charge == Charge.CARRIER and group.kind == GroupKind.LOCAL)


def _is_required(group: Group, charge: Charge) -> bool:
    return charge in (Charge.CAPACITY, Charge.HEAT, Charge.CARRIER) and _pays(group, charge)


def _half_of_transmission(place: _Place) -> list[Note]:
    """Transmission has a fixed and a variable rate, so one without the other is a gap."""
    missing = [
        charge
        for charge in (Charge.FIXED, Charge.VARIABLE)
        if not (place.group.prices.price(charge) or place.group.links_of(charge, LinkMode.BLEND))
    ]
    return [place.lacks(missing[0])] if len(missing) == 1 else []


def _refuse_cycle(place: _Place, charge: Charge, trail: Trail) -> None:
    if place.key in trail:
        path = " → ".join(symbol for _company, symbol in (*trail, place.key))
        raise Obstacle(note("price_cycle", price=price_name(charge), path=path, row=place.group.id))


def _blended(parts: Iterable[BlendPart], charge: Charge) -> Price:
    full = round_half_up(sum((part.weight * part.price for part in parts), ZERO))
    return Price(twelfth(full) if charge in PER_MW else full, full)


def _distinct(notes: Iterable[Note]) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(notes))
