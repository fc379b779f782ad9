"""Sharing a group substation's meters between its buildings (§ 34)."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.rules.facts import Membership, Month, Substation, Supply
from billing.rules.metering import CARRIER, HEAT, HOT_WATER, HOT_WATER_HEAT, Gauge, Measure
from common.amounts import THOUSANDTH, ZERO, apportion
from common.notes import Note, note
from common.periods import Period


class _Building(NamedTuple):
    supply: Supply
    membership: Membership

    @property
    def heating_mw(self) -> Decimal:
        stated = self.membership.heating_mw
        return self.supply.capacity_mw if stated is None else stated


class _Basis(NamedTuple):
    #: The code of the note that names it.
    name: str
    weights: Sequence[Decimal]


class Sharing:
    """One substation's month.

    The month is shared in segments that end wherever any building's slice does, so each share
    falls within one slice and the shares of a segment add up to what the substation measured.
    """

    def __init__(self, substation: Substation, month: Month) -> None:
        self.substation = substation
        self.gauge = Gauge(month)
        self._shares: defaultdict[tuple[str, str], list[tuple[Period, Measure]]] = defaultdict(list)
        if substation.has_own_terms:
            self._hold(note("substation_has_terms"))
        slices = [
            (period, _Building(supply, membership))
            for supply in substation.supplies
            for period, _quote in month.slices(supply)
            if (membership := supply.membership_on(period.first))
            and membership.substation is substation
        ]
        for segment in month.period.cut_along({period for period, _building in slices}):
            if buildings := [building for period, building in slices if segment.first in period]:
                self._share_segment(segment, buildings)

    @classmethod
    def of(cls, substation: Substation, month: Month) -> "Sharing":
        if substation not in month.sharings:
            month.sharings[substation] = cls(substation, month)
        sharing: Sharing = month.sharings[substation]
        return sharing

    def share(self, supply: Supply, what: str, period: Period) -> Measure:
        """A building's `heat` or `carrier` in one of its slices."""
        total = Measure()
        for segment, measure in self._shares[supply.point.code, what]:
            if segment.first in period:
                total.add(measure)
        return total

    def goes_by_hot_water(self, days: Period) -> bool:
        return self.substation.utility_runs_pipes and any(
            meter.kind in HOT_WATER_HEAT and meter.in_service.overlap(days)
            for meter in self.substation.point.meters
        )

    def _share_segment(self, days: Period, buildings: Sequence[_Building]) -> None:
        if self.goes_by_hot_water(days):
            basis = self._by_hot_water(days, buildings)
            self._share("heat", "shared_hot_water", HOT_WATER_HEAT, days, buildings, basis)
        elif not self.substation.utility_runs_pipes:
            self.gauge.require_heat_meter(self.substation.point, days)
            basis = self._by_contract(days, buildings)
            self._share("heat", "shared_heat", HEAT, days, buildings, basis)
        basis = _Basis("by_heating_capacity", [building.heating_mw for building in buildings])
        self._share("carrier", "shared_carrier", CARRIER, days, buildings, basis)

    def _by_hot_water(self, days: Period, buildings: Sequence[_Building]) -> _Basis:
        drawn = [
            max(ZERO, self.gauge.measure(building.supply.point, HOT_WATER, days).quantity)
            for building in buildings
        ]
        # Circulation takes heat even when nobody draws water.
        return _Basis("by_hot_water", drawn) if any(drawn) else _by_capacity(buildings)

    def _by_contract(self, days: Period, buildings: Sequence[_Building]) -> _Basis:
        shares = [each.membership.share for each in buildings if each.membership.share is not None]
        if len(shares) == len(buildings):
            return _Basis("by_contract", shares)
        if shares:
            self._hold(note("substation_lacks_shares", day=days.first, row=self.substation.id))
        return _by_capacity(buildings)

    def _share(
        self,
        what: str,
        wording: str,
        kinds: Collection[str],
        days: Period,
        buildings: Sequence[_Building],
        basis: _Basis,
    ) -> None:
        whole = self.gauge.measure(self.substation.point, kinds, days)
        if not whole.quantity:
            return
        total = sum(basis.weights, ZERO)
        if not total:
            self._hold(note("substation_has_no_basis", day=days.first, row=self.substation.id))
            return
        parts = apportion(whole.quantity, basis.weights, THOUSANDTH)
        for building, weight, part in zip(buildings, basis.weights, parts, strict=True):
            working = note(
                wording,
                substation=self.substation.point.code,
                first=days.first,
                last=days.last,
                whole=whole.quantity,
                part=part,
                basis=note(basis.name, own=weight.normalize(), total=total.normalize()),
            )
            measure = Measure(part, whole.estimated, notes=[*whole.notes, working])
            self._shares[building.supply.point.code, what].append((days, measure))

    def _hold(self, problem: Note) -> None:
        self.gauge.hold(self.substation.point, [problem])


def _by_capacity(buildings: Sequence[_Building]) -> _Basis:
    return _Basis("by_capacity", [building.supply.capacity_mw for building in buildings])
