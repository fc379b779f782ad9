"""Whose turn it is in each case, and what the other party has done."""

from dataclasses import dataclass
from datetime import date

from common.users import SiteUser
from decisions.access import REGULATE
from decisions.models.news import News
from decisions.roles import regulator_has_account
from tariffs.queries.queue import Item, queue_of, unread_news

SHOWN_NEWS = 50


@dataclass(frozen=True)
class Desk:
    is_regulators: bool
    ours: list[Item]
    theirs: list[Item]
    news: list[News]


def desk_overview(user: SiteUser, today: date) -> Desk | None:
    """None where no regulator uses the installation."""
    if not (user.has_perm("decisions.view_decision") and regulator_has_account()):
        return None
    regulating, queue = user.has_perm(REGULATE), queue_of(user, today)
    return Desk(
        regulating,
        ours=[item for item in queue if item.turn.is_regulators == regulating],
        theirs=[item for item in queue if item.turn.is_regulators != regulating],
        news=list(unread_news(user)[:SHOWN_NEWS]),
    )
