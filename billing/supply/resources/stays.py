"""Which of a meter's stays at one point a row of `meters` means."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.periods import Period
from common.tables.entries import Entry


class Dates(NamedTuple):
    installed_on: date | None
    removed_on: date | None

    @property
    def span(self) -> Period:
        return Period.between(*self)

    def overlaps(self, other: "Dates") -> bool:
        """A meter may go in on the day that it came out."""
        one, two = self.span, other.span
        return self == other or (one.first < two.last and two.first < one.last)


def stays_meant(entries: Sequence[Entry], stored: Sequence[Dates]) -> dict[Entry, Dates]:
    """For rows of one meter and point: the dates of the stored stay, or else the new one's.

    A stored stay goes to one row, so a file can end an open stay and add the next.
    """
    given = {entry: Dates(*map(entry.row.get, Dates._fields)) for entry in entries}
    in_order = sorted(entries, key=lambda entry: (not any(given[entry]), given[entry].span))
    free = sorted(stored, key=lambda stay: stay.span)
    meant: dict[Entry, Dates] = {}

    def take(entry: Entry, fitting: list[Dates]) -> None:
        if fitting and entry not in meant:
            # A row that names only the removal means the stay that it ends.
            meant[entry] = fitting[0] if "installed_on" in entry.row else fitting[-1]
            free.remove(meant[entry])

    dated = [entry for entry in in_order if any(given[entry])]
    for entry in dated:
        take(entry, [stay for stay in free if stay == given[entry]])
    for entry in dated:
        starts = given[entry].installed_on
        take(entry, [stay for stay in free if starts and stay.installed_on == starts])
    for entry in in_order:
        dates = given[entry]
        if entry in meant:
            continue
        if twin := next((other for other in meant if given[other].overlaps(dates)), None):
            meant[entry] = meant[twin]
        elif any(dates) or len(stored) < 2 or not entry.row.keys() & set(Dates._fields):
            take(entry, [stay for stay in free if stay.overlaps(dates)])
        else:
            entry.fail(
                _("This meter has been at this point more than once. Give the dates of the stay."),
                "installed_on",
            )
        meant.setdefault(entry, dates)
    return meant
