"""Each day of ordered capacity is billed once, to whoever had the point."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.rules.stays import Tenancy
from billing.statements.rules.billed import BilledSlice
from common.periods import DAY, Period

_Spans = list[tuple[Period, Decimal]]


@dataclass(slots=True)
class CapacityDays:
    """One customer's at one point."""

    due: int = 0
    billed: int = 0
    wrong: set[date] = field(default_factory=set)
    #: The months with wrong days that have a document, and those that have none.
    changed_months: list[date] = field(default_factory=list)
    unbilled_months: list[date] = field(default_factory=list)


def capacity_days(
    tenancies: Iterable[Tenancy], slices: Sequence[BilledSlice], window: Period
) -> dict[Hashable, CapacityDays]:
    due: defaultdict[Hashable, _Spans] = defaultdict(list)
    billed: defaultdict[Hashable, _Spans] = defaultdict(list)
    for period, who, capacity in tenancies:
        if days := period.overlap(window):
            due[who].append((days, capacity))
    for each in slices:
        billed[each.customer_id].append((each.period, Decimal(each.record["capacity_mw"])))
    return {who: _compare(due[who], billed[who]) for who in dict.fromkeys([*due, *billed])}


def _compare(due: _Spans, billed: _Spans) -> CapacityDays:
    due, billed = _joined(due), _joined(billed)
    days_due, days_billed = (sum(days.days for days, _mw in spans) for spans in (due, billed))
    result = CapacityDays(days_due, days_billed)
    if due != billed:
        owed, charged = ({(day, mw) for days, mw in each for day in days} for each in (due, billed))
        result.wrong = {day for day, _mw in owed ^ charged}
        documented = {day.replace(day=1) for day, _mw in charged}
        months = {day.replace(day=1) for day in result.wrong}
        result.changed_months = sorted(months & documented)
        result.unbilled_months = sorted(months - documented)
    return result


def _joined(spans: _Spans) -> _Spans:
    """Months and other cuts make no difference."""
    joined: _Spans = []
    for days, capacity in sorted(spans, key=lambda span: span[0].first):
        if joined:
            earlier, earlier_capacity = joined[-1]
            if earlier.last + DAY == days.first and earlier_capacity == capacity:
                joined[-1] = Period(earlier.first, days.last), capacity
                continue
        joined.append((days, capacity))
    return joined
