"""Whichever door changes a case or a licence, the other party hears of it."""

from collections.abc import Sequence
from functools import reduce

from common.actors import actor
from common.changes import before_and_after, on_change
from common.notes import Note, note
from decisions.access import speaks_for_regulator
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.operations.news import tell


@on_change(Decision, Licence)
def records_changed(rows: Sequence[Decision | Licence]) -> None:
    if actor() is None:
        return
    for before, after in before_and_after(rows):
        if type(after).objects.filter(pk=after.pk).exists() and (said := _news(before, after)):
            tell(after, said, from_regulator=speaks_for_regulator(actor()))


def _news(before: Decision | Licence | None, after: Decision | Licence) -> Note | None:
    if before is None:
        return note("news_new_case" if isinstance(after, Decision) else "news_new_licence")
    changed = after.changes_since(before)  # type: ignore[arg-type]
    if isinstance(after, Decision) and "outcome" in changed:
        return note(f"news_outcome_{after.outcome or 'pending'}")
    names = [note(f"fact_{name}") for name in after.facts if name in changed]
    if not names:
        return None
    return note("news_facts", facts=reduce(lambda a, b: note("listed", first=a, next=b), names))
