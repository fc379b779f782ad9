"""A version's place among the others of its series. A draft gets the place it is heading for."""

from dataclasses import replace
from datetime import date

from common.periods import DAY, Period, term_end
from decisions.rules.cases import introduction_window
from tariffs.rules.validity import TariffHistory, Version

USUAL_TERM_MONTHS = 12


def predecessor(version: Version, history: TariffHistory) -> Version | None:
    """The introduced version that this one replaces; for a stage, the one that it follows."""
    if version.follows:
        return version.follows
    before = version.introduced_on or date.max
    earlier = {day: other for day, other in _series(version, history).items() if day < before}
    return earlier[max(earlier)] if earlier else None


def first_day(version: Version, history: TariffHistory, today: date) -> date:
    """The day of introduction; for a draft, the likely one."""
    if version.introduced_on:
        return version.introduced_on
    if version.follows:
        return max(today, first_day(version.follows, history, today) + DAY)
    previous = predecessor(version, history)
    ends_on = previous.last_day if previous and not version.amends else None
    wanted = ends_on + DAY if ends_on and today <= ends_on < date.max else today
    if version.case and version.case.published_on:
        window = introduction_window(version.case.published_on, version.case.not_before)
        return min(max(wanted, window.first), window.last)
    return max(wanted, (version.case and version.case.not_before) or wanted)


def term(version: Version, history: TariffHistory, today: date) -> Period:
    """From the first day to the last approved one, or to the eve of the next version."""
    first = first_day(version, history, today)
    last = replace(version, introduced_on=first).last_day
    ends = [day - DAY for day in _series(version, history) if day > first]
    ends.append(last or term_end(max(first, today), USUAL_TERM_MONTHS))
    return Period(first, max(first, min(ends)))


def pricing_day(version: Version, history: TariffHistory, today: date) -> date:
    """The day of the version's term that is nearest to today."""
    period = term(version, history, today)
    return min(max(today, period.first), period.last)


def _series(version: Version, history: TariffHistory) -> dict[date, Version]:
    return {
        other.introduced_on: other
        for other in history.versions
        if other.introduced_on and other.series == version.series
    }
