"""One customer's bill for one month, over all its delivery points."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.rules import evidence
from billing.rules.content import Content, Slice
from billing.rules.facts import Account, Month, Point, Supply
from billing.rules.lines import Line, Usage, charge_lines
from billing.rules.readings import Timeline, Use, first_gap
from billing.rules.vat import VatTotal, vat_totals
from common.amounts import ZERO
from common.notes import Note, Obstacle, note
from common.periods import Period
from tariffs.rules.prices import GroupKind
from tariffs.rules.pricing import Quote, Rate, SupplierRow
from tariffs.rules.validity import Version


@dataclass(frozen=True, slots=True)
class Bill:
    content: Content
    lines: Sequence[Line] = ()
    totals: Sequence[VatTotal] = ()
    #: Why the bill is held. A held bill has no lines.
    problems: Sequence[Note] = ()
    #: For a meter's id and a month's last day, the day of the reading that issuing will pin.
    pins: dict[tuple[int, date], date] = field(default_factory=dict)
    #: The tariff versions that issuing will lock.
    version_ids: frozenset[int] = frozenset()

    @property
    def is_empty(self) -> bool:
        return not (self.lines or self.problems or self.content["slices"])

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
    draft = _Draft(month)
    for supply in account.supplies:
        for period, quote in slices(supply, month):
            draft.add_slice(supply, period, quote)
    return draft.finish(account)


def slices(supply: Supply, month: Month) -> Iterator[tuple[Period, Quote]]:
    """The supply's days in the month, cut where its prices or the VAT rate change."""
    supplied = supply.period.overlap(month.period)
    if supplied:
        for stretch, quote in month.book.stretches(supply.group, supplied):
            for period in month.vat.cut(stretch):
                yield period, quote


class _Draft:
    """Gathers slices, and every reason to hold the bill, so that staff see all of them at once."""

    def __init__(self, month: Month) -> None:
        self.month = month
        self.lines: list[Line] = []
        self.slices: list[Slice] = []
        self.problems: dict[Note, None] = {}
        self.sources: dict[Version | SupplierRow, Period] = {}
        self.blends: dict[Rate, Period] = {}
        self.timelines: dict[tuple[str, str], Timeline] = {}

    def add_slice(self, supply: Supply, period: Period, quote: Quote) -> None:
        point = supply.point
        heat = self._measure(point, "heat", period)
        carrier = (
            self._measure(point, "carrier", period) if _pays_for_carrier(supply, quote) else []
        )
        if gap := first_gap([meter for meter in point.meters if meter.kind == "heat"], period):
            self._hold(point, [gap])
        usage = Usage(supply.capacity_mw, _total(heat), _total(carrier), _is_estimated(heat))
        try:
            self.lines += charge_lines(
                quote=quote,
                usage=usage,
                period=period,
                vat_rate=self.month.vat.rate_on(period.first),
                point=point.code,
                group=supply.group,
            )
        except Obstacle as obstacle:
            self._hold(point, obstacle.notes)
        self.slices.append(evidence.slice_record(supply, period, heat + carrier))
        for source in quote.sources:
            self.sources[source] = _spanning(self.sources.get(source), period)
        for rate in quote.rates:
            if rate.blend and usage.quantity(rate.charge):
                self.blends[rate] = _spanning(self.blends.get(rate), period)

    def finish(self, account: Account) -> Bill:
        names = self.month.company_names
        content: Content = {
            "seller": self.month.seller,
            "buyer": account.buyer,
            "slices": [],
            "basis": [],
            "blends": [],
        }
        if self.problems:
            return Bill(content, problems=list(self.problems))
        content["slices"] = self.slices
        content["basis"] = [
            evidence.basis_record(source, used, names) for source, used in self.sources.items()
        ]
        content["blends"] = [
            evidence.blend_record(rate, used) for rate, used in self.blends.items()
        ]
        return Bill(
            content=content,
            lines=self.lines,
            totals=vat_totals((line.vat_rate, line.net) for line in self.lines),
            pins={
                (timeline.meter.id, end): day
                for timeline in self.timelines.values()
                for end, day in timeline.closings_used.items()
            },
            version_ids=frozenset(
                source.id for source in self.sources if isinstance(source, Version)
            ),
        )

    def _measure(self, point: Point, kind: str, period: Period) -> list[Use]:
        uses = []
        for meter in point.meters:
            if meter.kind != kind or not meter.in_service.overlap(period):
                continue
            key = point.code, meter.serial
            if key not in self.timelines:
                self.timelines[key] = Timeline(
                    meter, self.month.period, self.month.reading_tolerance, point.handovers
                )
            try:
                uses.append(self.timelines[key].use(period))
            except Obstacle as obstacle:
                self._hold(point, obstacle.notes)
        return uses

    def _hold(self, point: Point, problems: Sequence[Note]) -> None:
        for problem in problems:
            self.problems[note("at_point", point=point.code, row=point.id, problem=problem)] = None


def _pays_for_carrier(supply: Supply, quote: Quote) -> bool:
    """A local group's carrier meter is not billed, so its readings are not needed either."""
    version = quote.sources[0] if quote.sources else None
    return not (
        isinstance(version, Version) and version.groups[supply.group].kind == GroupKind.LOCAL
    )


def _total(uses: Sequence[Use]) -> Decimal:
    return sum((use.quantity for use in uses), ZERO)


def _is_estimated(uses: Sequence[Use]) -> bool:
    return any(use.closing.reading and use.closing.reading.estimated for use in uses)


def _spanning(earlier: Period | None, period: Period) -> Period:
    return (
        Period(min(earlier.first, period.first), max(earlier.last, period.last))
        if earlier
        else period
    )
