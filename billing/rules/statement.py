"""One customer's bill for one month, over all its delivery points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from billing.rules import evidence
from billing.rules.content import Content, Slice
from billing.rules.contracts import contract_lines
from billing.rules.extras import Pricing
from billing.rules.facts import Account, Month, Supply
from billing.rules.lines import LARGEST_NET, Line, Usage, charge_lines
from billing.rules.metering import CARRIER, HEAT, HOT_WATER, Gauge, Measure, Pins
from billing.rules.shapes import ALL, FIXED, PLAIN, Layout
from billing.rules.substations import Sharing
from billing.rules.vat import VatTotal, vat_totals
from common.amounts import ZERO
from common.notes import Note, Obstacle, note
from common.periods import Period
from tariffs.rules.decision_checks import lost_approval
from tariffs.rules.prices import PER_MW, GroupKind
from tariffs.rules.pricing import Quote, Rate, SupplierRow
from tariffs.rules.validity import Version

_NOTHING = Measure()
_END_READINGS = (
    "no_closing_reading",
    "no_first_reading",
    "no_final_reading",
    "no_reading_at_edge",
    "edge_above_capacity",
)


@dataclass(frozen=True, slots=True)
class Bill:
    content: Content
    lines: Sequence[Line] = ()
    totals: Sequence[VatTotal] = ()
    #: Why the bill is held. A held bill has no lines.
    problems: Sequence[Note] = ()
    #: The readings that issuing will pin.
    pins: Pins = field(default_factory=dict)
    #: The tariff versions that issuing will lock.
    version_ids: frozenset[int] = frozenset()
    #: The edges of supply that it rests on and that have no reading of their own.
    doubts: Sequence[Note] = ()
    #: The ids of its slices' points, by their codes.
    point_ids: Mapping[str, int] = field(default_factory=dict)
    #: That of its customer's month, which issuing will fix.
    layout: Layout = PLAIN
    #: False for the fixed charges, while another statement has the heat.
    tells_heat: bool = True
    #: It has no lines, and the other part of the charges covers its days.
    is_needless: bool = False

    @property
    def is_empty(self) -> bool:
        return self.is_needless or not (self.lines or self.problems or self.content["slices"])

    def covers_point(self, point_id: int) -> bool:
        """Whether the past of one of its customer's points is this bill's past."""
        return not self.layout.has_groups or point_id in self.point_ids.values()

    def held_by(self, problems: Sequence[Note]) -> "Bill":
        content = self.content.copy()
        content["slices"], content["basis"], content["blends"] = [], [], []
        return Bill(content, problems=problems)

    @property
    def net(self) -> Decimal:
        return sum((total.net for total in self.totals), ZERO)

    @property
    def vat(self) -> Decimal:
        return sum((total.vat for total in self.totals), ZERO)

    @property
    def heat_gj(self) -> Decimal:
        return sum((line.quantity for line in self.lines if line.is_usage), ZERO)


def bill(account: Account, month: Month) -> Bill:
    draft = Draft(month)
    for supply in account.supplies:
        draft.add_supply(supply)
    if account.extras:
        draft.add_extras(account)
    return draft.finish(account)


class Draft:
    """Gathers slices, and every reason to hold the bill, so that staff see all of them at once."""

    def __init__(self, month: Month, part: str = ALL) -> None:
        self.month, self.part = month, part
        self.gauge = Gauge(month)
        self.problems = self.gauge.problems
        self.lines: list[Line] = []
        self.slices: list[Slice] = []
        self.sources: dict[Version | SupplierRow, Period] = {}
        self.blends: dict[Rate, Period] = {}
        self.shared_pins: Pins = {}

    def add_supply(self, supply: Supply) -> None:
        for period, quote in self.month.slices(supply):
            self._add_slice(supply, period, quote)

    def _add_slice(self, supply: Supply, period: Period, quote: Quote) -> None:
        contract = supply.contract_on(period.first) if supply.contracts else None
        if contract:
            quote = contract.payable(quote)
        heat = carrier = hot_water = _NOTHING
        if self.part != FIXED:
            heat, carrier, hot_water = self.measure(
                supply, period, with_carrier=_pays_for_carrier(supply, quote)
            )
        estimated = heat.estimated or hot_water.estimated
        usage = Usage(
            supply.capacity_mw, heat.quantity, carrier.quantity, estimated, carrier.estimated
        )
        make_lines = partial(contract_lines, contract) if contract else charge_lines
        try:
            lines = make_lines(
                quote=quote,
                usage=usage,
                period=period,
                vat_rate=self.month.vat.rate_on(period.first),
                point=supply.point.code,
                group=supply.group,
            )
        except Obstacle as obstacle:
            self.gauge.hold(supply.point, obstacle.notes)
        else:
            self.lines += [line for line in lines if self._has(line.charge)]
        uses = heat.uses + hot_water.uses + carrier.uses
        notes = hot_water.notes + heat.notes + carrier.notes
        self.slices.append(evidence.slice_record(supply, period, uses, notes))
        self._rest_on(quote, period)
        for rate in quote.rates:
            if rate.blend and usage.quantity(rate.charge) and self._has(rate.charge):
                self.blends[rate] = _spanning(self.blends.get(rate), period)

    def add_extras(self, account: Account) -> None:
        pricing = Pricing(self.month.book, self.month.vat, account.buyer["language"])
        lines = []
        for extra in account.extras:
            try:
                lines += extra.lines(account.id, pricing)
            except Obstacle as obstacle:
                self.hold_for_extra(obstacle)
        self.add_priced(lines, pricing)

    def add_priced(self, lines: Sequence[Line], pricing: Pricing) -> None:
        self.lines += lines
        for quote, period in pricing.consulted:
            self._rest_on(quote, period)

    def hold_for_extra(self, obstacle: Obstacle) -> None:
        for problem in obstacle.notes:
            self.problems[note("in_extra", problem=problem)] = None

    def finish(self, account: Account) -> Bill:
        names = self.month.company_names
        seller = self.month.seller
        if account.virtual_account:
            seller = {**seller, "bank_account": account.virtual_account}
        content: Content = {
            "seller": seller,
            "buyer": account.buyer,
            "slices": [],
            "basis": [],
            "blends": [],
        }
        for line in self.lines:
            if abs(line.net) > LARGEST_NET or abs(line.quantity) > LARGEST_NET:
                self.problems[note("too_large", subject=line.point or account.buyer["code"])] = None
        if self.problems:
            return Bill(content, problems=_without_echoes(list(self.problems)))
        content["slices"] = self.slices
        for source, used in self.sources.items():
            if (record := evidence.basis_record(source, used, names)) not in content["basis"]:
                content["basis"].append(record)
        content["blends"] = [
            evidence.blend_record(rate, used) for rate, used in self.blends.items()
        ]
        return Bill(
            content=content,
            lines=self.lines,
            totals=vat_totals((line.vat_rate, line.net) for line in self.lines),
            pins=self.shared_pins | self.gauge.pins,
            version_ids=frozenset(
                source.id for source in self.sources if isinstance(source, Version)
            ),
            doubts=[*self.gauge.doubts, *self._lost_approvals()],
            point_ids={supply.point.code: supply.point.id for supply in account.supplies},
            tells_heat=self.part != FIXED,
        )

    def _has(self, charge: str) -> bool:
        return self.part == ALL or (charge in PER_MW) == (self.part == FIXED)

    def _lost_approvals(self) -> Iterator[Note]:
        for source in self.sources:
            if isinstance(source, Version) and source.case and source.case.is_overturned:
                yield from filter(
                    None, [lost_approval(source, self.month.book.history(source.company))]
                )

    def measure(
        self, supply: Supply, period: Period, *, with_carrier: bool
    ) -> tuple[Measure, Measure, Measure]:
        """Heat and carrier to bill, and the hot water by which some of that heat was shared."""
        point, gauge = supply.point, self.gauge
        member = supply.membership_on(period.first) if supply.memberships else None
        heat = Measure()
        if not member or member.substation.utility_runs_pipes:
            heat = gauge.measure(point, HEAT, period)
            if not member or member.heating_mw != 0:
                gauge.require_heat_meter(point, period)
        carrier = gauge.measure(point, CARRIER, period) if with_carrier else Measure()
        if not member:
            return heat, carrier, _NOTHING
        sharing = Sharing.of(member.substation, self.month)
        self.problems.update(sharing.gauge.problems)
        gauge.doubts.update(sharing.gauge.doubts)
        self.shared_pins |= sharing.gauge.pins
        heat.add(sharing.share(supply, "heat", period))
        if with_carrier:
            carrier.add(sharing.share(supply, "carrier", period))
        if not sharing.goes_by_hot_water(period):
            return heat, carrier, _NOTHING
        return heat, carrier, gauge.measure(point, HOT_WATER, period)

    def _rest_on(self, quote: Quote, period: Period) -> None:
        for source in quote.sources:
            self.sources[source] = _spanning(self.sources.get(source), period)


def _without_echoes(problems: list[Note]) -> list[Note]:
    """A cut cannot be interpolated until the meter's other missing readings arrive: name those."""
    causes = [problem["problem"] if problem.code == "at_point" else problem for problem in problems]
    lacking = {cause["meter"] for cause in causes if cause.code in _END_READINGS}
    return [
        problem
        for problem, cause in zip(problems, causes, strict=True)
        if not (cause.code == "no_reading_at_cut" and cause["meter"] in lacking)
    ]


def _pays_for_carrier(supply: Supply, quote: Quote) -> bool:
    """A local group's carrier meter is not billed, so its readings are not needed either."""
    version = quote.sources[0] if quote.sources else None
    return not (
        isinstance(version, Version) and version.groups[supply.group].kind == GroupKind.LOCAL
    )


def _spanning(earlier: Period | None, period: Period) -> Period:
    return (
        Period(min(earlier.first, period.first), max(earlier.last, period.last))
        if earlier
        else period
    )
