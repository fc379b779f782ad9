"""Mails each person their pressing deadlines: at most once a day, and only when there is news."""

from dataclasses import dataclass, field
from datetime import date

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.errors import Refused
from decisions.models.companies import Company
from decisions.operations.news import mail_news
from decisions.rules.deadlines import PRESSING
from tariffs.models.digests import Digest
from tariffs.queries.deadlines import (
    SEE_DEADLINES,
    Entry,
    entries_of,
    load_records,
    supervised_companies,
)


class MailNotConfigured(Refused):
    pass


@dataclass
class Mailing:
    sent: int = 0
    #: The reason by user name. The next run tries these again.
    failed: dict[str, str] = field(default_factory=dict)


def send_digests(*, today: date) -> Mailing:
    if not settings.EMAIL_HOST:
        raise MailNotConfigured(_("No mail server is set up. Set EMAIL_HOST first."))
    everything = entries_of(load_records(Company.objects.all()), today)
    pressing = [entry for entry in everything if entry.state in PRESSING]
    mailing = Mailing(failed=mail_news())
    for user in User.objects.filter(is_active=True, is_staff=True).exclude(email=""):
        companies = set(supervised_companies(user) if user.has_perm(SEE_DEADLINES) else ())
        try:
            mailing.sent += _send_once(user, [e for e in pressing if e.company in companies], today)
        except (OSError, ValueError) as error:
            mailing.failed[user.username] = str(error)
    return mailing


def _send_once(user: User, entries: list[Entry], today: date) -> bool:
    last, _created = Digest.objects.get_or_create(user=user)
    news = [entry for entry in entries if _mark(entry) not in last.reported]
    if not news or (last.sent_on and last.sent_on >= today):
        return False
    # Claimed before sending and outside any transaction: of two runs at once only one mails, and
    # a slow mail server holds no lock.
    row = Digest.objects.filter(pk=last.pk)
    if not row.filter(sent_on=last.sent_on).update(sent_on=today):
        return False
    try:
        _mail(user, news, [entry for entry in entries if _mark(entry) in last.reported], today)
    except BaseException:
        row.update(sent_on=last.sent_on)
        raise
    row.update(reported=[_mark(entry) for entry in entries])
    return True


def _mark(entry: Entry) -> str:
    return f"{entry.key}/{entry.deadline.due_on}/{entry.state}"


def _mail(user: User, news: list[Entry], earlier: list[Entry], today: date) -> None:
    sections = [(_("New since the last message"), news), (_("Still open"), earlier)]
    body = render_to_string(
        "deadlines/digest.txt", {"sections": sections, "site": settings.PUBLIC_URL}
    )
    subject = _("Taryfikator: deadlines as of %(day)s") % {"day": date_format(today)}
    send_mail(subject, body.strip(), None, [user.email])
