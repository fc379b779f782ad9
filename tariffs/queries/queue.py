"""The cases and licences in which somebody has something to do."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from common.notes import note
from common.phrases import say
from common.users import SiteUser
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.models.licences import Licence
from decisions.models.news import News
from tariffs.models.submissions import Submission
from tariffs.rules.turns import Move, Task, Turn, turn

_ANSWERS = (Document.Kind.APPLICATION, Document.Kind.SUPPLEMENT)


@dataclass(frozen=True)
class Item:
    subject: Decision | Licence
    turn: Turn
    today: date

    @property
    def task(self) -> str:
        return say(note(f"task_{self.turn.task}"))

    @property
    def is_overdue(self) -> bool:
        return (self.turn.due_on or date.max) < self.today


def queue_of(user: SiteUser, today: date) -> list[Item]:
    """The most pressing first."""
    items = case_items(Decision.objects.visible_to(user), today)
    licences = Licence.objects.visible_to(user).exclude(unconfirmed="").select_related("company")
    items += [Item(row, turn(Task.CONFIRM, row.unconfirmed_since, ()), today) for row in licences]
    return sorted(items, key=lambda item: (item.turn.due_on or date.max, str(item.subject)))


def case_items(cases: QuerySet[Decision], today: date) -> list[Item]:
    waiting = Submission.objects.filter(kind=Submission.Kind.ERRATUM, verdict="")
    errata = dict(waiting.filter(decision__in=cases).values_list("decision", "dated_on"))
    is_open = Q(outcome="") | ~Q(unconfirmed="") | Q(pk__in=errata)
    rows = list(cases.filter(is_open).select_related("company", "officer"))
    moves = _moves(rows)

    def turn_in(case: Decision) -> Turn:
        if not case.outcome:
            return turn(Task.DECIDE, case.opened_on, moves[case.pk])
        if case.pk in errata:
            return turn(Task.ERRATUM, errata[case.pk], moves[case.pk])
        return turn(Task.CONFIRM, case.unconfirmed_since, moves[case.pk])

    return [Item(case, turn_in(case), today) for case in rows]


def unread_news(user: SiteUser) -> QuerySet[News]:
    unread = News.objects.visible_to(user).filter(unread__user=user.pk)
    return unread.select_related("company", "decision", "licence", "author")


def _moves(cases: Sequence[Decision]) -> defaultdict[int, list[Move]]:
    """By the day written on each, so that a letter entered late takes its true place."""
    letters = Document.objects.filter(
        decision__in=cases, enclosed_with=None, kind__in=[Document.Kind.REQUEST, *_ANSWERS]
    )
    sent: list[tuple[int, date | None, datetime | None, bool, date | None]] = [
        (row.decision_id, row.dated_on, row.added_at, row.kind not in _ANSWERS, row.reply_by)
        for row in letters
    ]
    filed = Submission.objects.filter(decision__in=cases, reconstructed=False)
    sent += [(*row, False, None) for row in filed.values_list("decision", "dated_on", "filed_at")]
    timed = [
        (day, at.timestamp() if at else 0, case, Move(day, is_request, reply_by))
        for case, dated_on, at, is_request, reply_by in sent
        if (day := dated_on or (at and timezone.localtime(at).date()))
    ]
    moves = defaultdict(list)
    for _day, _at, case, move in sorted(timed, key=lambda each: each[:2]):
        moves[case].append(move)
    return moves
