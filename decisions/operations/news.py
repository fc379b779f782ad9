"""Tells each party what the other has done: on its home page, and by e-mail."""

import logging
from collections import defaultdict

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from common.actors import actor
from common.notes import Note
from common.users import SiteUser
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.models.news import News, Unread
from decisions.roles import regulator_has_account, regulators

logger = logging.getLogger(__name__)


def tell(subject: Decision | Licence, said: Note, *, from_regulator: bool) -> None:
    """A utility that uses the product alone has nobody to tell."""
    if not regulator_has_account():
        return
    author = getattr(actor(), "pk", None)
    news = News.objects.create(
        company_id=subject.company_id,
        author_id=author,
        from_regulator=from_regulator,
        note=said.to_json(),
        **{"decision" if isinstance(subject, Decision) else "licence": subject},
    )
    readers = _company_side(subject) if from_regulator else _regulators_side(subject)
    unread = Unread.objects.bulk_create(
        Unread(news=news, user=user, to_mail=bool(settings.EMAIL_HOST and user.email))
        for user in readers
        if user.pk != author
    )
    if any(each.to_mail for each in unread):
        transaction.on_commit(mail_later.enqueue, robust=True)


def mark_read(*, subject: Decision | Licence, user: SiteUser) -> set[int]:
    """Returns the ids of the news that the user had not seen."""
    unread = Unread.objects.filter(user=user.pk, news__in=subject.news.all())
    # Looking first spares a reader from waiting for SQLite's write lock.
    if fresh := set(unread.values_list("news_id", flat=True)):
        unread.filter(news__in=fresh).delete()
    return fresh


def mark_all_read(*, user: SiteUser, up_to: int) -> None:
    Unread.objects.filter(user=user.pk, news__lte=up_to).delete()


@task()
def mail_later() -> None:
    for name, reason in mail_news().items():
        logger.warning("News of a case was not mailed to %s: %s", name, reason)


def mail_news() -> dict[str, str]:
    """One message a person. Returns the reasons of failures, which the next call tries again."""
    waiting = defaultdict(list)
    for unread in Unread.objects.filter(to_mail=True).select_related("user").order_by("pk"):
        waiting[unread.user].append(unread)
    failed = {}
    for user, rows in waiting.items():
        # Claimed before sending, so that of two runs at once only one mails.
        claimed = [
            row.news_id
            for row in rows
            if Unread.objects.filter(pk=row.pk, to_mail=True).update(to_mail=False)
        ]
        try:
            _mail(user, list(News.objects.visible_to(user).filter(pk__in=claimed).order_by("pk")))
        except (OSError, ValueError) as error:
            Unread.objects.filter(user=user, news__in=claimed).update(to_mail=True)
            failed[user.username] = str(error)
    return failed


def _mail(user: User, news: list[News]) -> None:
    if not (news and user.email):
        return
    with translation.override(settings.LANGUAGE_CODE):
        numbers = ", ".join(dict.fromkeys(" ".join(str(each.subject).split()) for each in news))
        subject = _("Taryfikator: news of %(numbers)s") % {"numbers": numbers[:120]}
        body = render_to_string("cases/news.txt", {"news": news, "site": settings.PUBLIC_URL})
    send_mail(subject, body.strip(), None, [user.email])


def _company_side(subject: Decision | Licence) -> list[User]:
    staff = User.objects.filter(is_active=True, memberships__company=subject.company_id)
    return [user for user in staff if user.has_perm("decisions.change_decision")]


def _regulators_side(subject: Decision | Licence) -> list[User]:
    everyone = list(regulators())
    return [user for user in everyone if user.pk == getattr(subject, "officer_id", 0)] or everyone
