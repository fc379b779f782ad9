"""Reasons to look at a draft before issuing it. None of them holds it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.rules.statement import Bill
from billing.rules.stays import GJ_PER_MW_DAY
from common.amounts import THOUSANDTH, ZERO, round_half_up
from common.notes import Note, note
from common.periods import Period, add_months

WINTER_MONTHS = (11, 12, 1, 2, 3)
#: Use is unusual at this many times last year's, or that fraction of it...
UNUSUAL_RATIO = 2
#: ...unless the difference is too small to matter.
NEGLIGIBLE_GJ = 5


@dataclass(frozen=True, slots=True)
class Past:
    """A customer's last twelve months."""

    #: By the month's first day, for each issued month, corrections included.
    heat_gj: Mapping[date, Decimal] = field(default_factory=dict)
    supplied: Sequence[Period] = ()


def warnings(
    bill: Bill, month: Period, past: Past, months_billed_here: Collection[Period]
) -> list[Note]:
    if bill.problems:
        return []
    found = list(bill.doubts)
    heat, slices = bill.heat_gj, bill.content["slices"] if bill.tells_heat else []
    mw_days = sum(
        (
            Decimal(part["capacity_mw"])
            * Period(date.fromisoformat(part["first"]), date.fromisoformat(part["last"])).days
            for part in slices
        ),
        ZERO,
    )
    if mw_days and heat > mw_days * GJ_PER_MW_DAY:
        found.append(
            note(
                "above_capacity",
                heat=heat,
                limit=round_half_up(mw_days * GJ_PER_MW_DAY, THOUSANDTH),
            )
        )
    before = past.heat_gj.get(add_months(month.first, -12))
    if slices and bill.lines and not heat and month.first.month in WINTER_MONTHS:
        found.append(note("no_heat_in_winter"))
    elif slices and before is not None and _far_apart(heat, before):
        found.append(note("unlike_last_year", heat=heat, before=before))
    if bill.net < 0:
        found.append(note("negative_total"))
    skipped = [
        f"{earlier.first:%Y-%m}"
        for earlier in months_billed_here
        if earlier.first not in past.heat_gj
        and any(earlier.overlap(span) for span in past.supplied)
    ]
    if skipped:
        found.append(note("skipped_months", months=", ".join(skipped)))
    return found


def _far_apart(one: Decimal, other: Decimal) -> bool:
    low, high = sorted((one, other))
    return high - low > NEGLIGIBLE_GJ and high > low * UNUSUAL_RATIO
