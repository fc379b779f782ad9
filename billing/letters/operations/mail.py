"""Sending letters through the SMTP server, each attempt logged before it is made."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from email.utils import formataddr, make_msgid, parseaddr
from smtplib import SMTPException, SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.letters.models import Delivery
from billing.statements.printouts.letters import Letter, render_letters
from billing.supply.models.customers import Customer
from common.errors import Refused
from common.pdf import file_stem

#: No message takes this long, so its sender has died.
ABANDONED_AFTER = timedelta(minutes=10)


class MailNotConfigured(Refused):
    pass


def require_mail_server() -> None:
    if not settings.EMAIL_HOST:
        raise MailNotConfigured(_("No mail server is set up. Set EMAIL_HOST first."))
    if "@" not in settings.DEFAULT_FROM_EMAIL:
        raise MailNotConfigured(_("No sender's address is set up. Set DEFAULT_FROM_EMAIL first."))


def release_abandoned() -> None:
    """A second copy does less harm than none, so such a message may be sent again."""
    Delivery.objects.filter(
        state=Delivery.State.SENDING, tried_at__lt=timezone.now() - ABANDONED_AFTER
    ).update(
        state=Delivery.State.FAILED,
        error=_("Sending was interrupted. The message may or may not have gone out."),
    )


def send_letters(*, letters: Sequence[Letter]) -> list[Delivery]:
    """The attempts made. Skips letters already sent, and customers who have not agreed.

    Not a transaction: a message cannot be taken back, so neither may its record be.
    """
    require_mail_server()
    willing = Customer.objects.filter(
        pk__in=[letter.customer_id for letter in letters], email_consent=True
    ).in_bulk()
    server, attempts = _Server(), []
    try:
        for letter in letters:
            customer = willing.get(letter.customer_id)
            if customer and (delivery := _claim(letter, customer)):
                _attempt(letter, delivery, server)
                attempts.append(delivery)
    finally:
        server.close()
    return attempts


def _claim(letter: Letter, customer: Customer) -> Delivery | None:
    subject = " ".join(f"{letter.title} – {letter.sender}".split())
    try:
        with transaction.atomic():
            return Delivery.objects.create(
                customer=customer,
                statement_id=letter.statement_id,
                tariff_id=letter.tariff_id,
                email=customer.email,
                subject=subject[:255],
            )
    except IntegrityError:
        return None


def _attempt(letter: Letter, delivery: Delivery, server: "_Server") -> None:
    if delivery.email:
        error = server.send(_message(letter, delivery))
    else:
        error = _("The customer has no e-mail address.")
    delivery.state = Delivery.State.FAILED if error else Delivery.State.SENT
    delivery.error = error[:300]
    delivery.save(update_fields=["state", "error"])


def _message(letter: Letter, delivery: Delivery) -> EmailMessage:
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    sender = formataddr((name or " ".join(letter.sender.split()), address))
    message = EmailMessage(delivery.subject, letter.covering_note, sender, [delivery.email])
    # By default it would end in this machine's name, which spam filters distrust.
    message.extra_headers["Message-ID"] = make_msgid(domain=address.rpartition("@")[2])
    message.attach(f"{file_stem(letter.name)}.pdf", render_letters([letter]), "application/pdf")
    return message


class _Server:
    """One connection for many messages. A server that cannot be reached is not tried again."""

    def __init__(self) -> None:
        # Not Django's configurable backend, which could be one that only pretends to send.
        self._backend = EmailBackend()
        self._unreachable = ""

    def send(self, message: EmailMessage) -> str:
        """Why the server did not take the message; empty if it did."""
        if self._unreachable:
            return self._unreachable
        try:
            self._backend.open()
        except OSError as error:
            self._unreachable = _("Cannot connect to the mail server: %(reason)s") % {
                "reason": _reason(error)
            }
            return self._unreachable
        try:
            self._backend.send_messages([message])
        except (OSError, ValueError) as error:
            self.close()
            return _("The mail server did not take the message: %(reason)s") % {
                "reason": _reason(error)
            }
        return ""

    def close(self) -> None:
        with suppress(SMTPException, OSError):
            self._backend.close()


def _reason(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
        return f"{code} {text.decode(errors='replace')}"
    if isinstance(error, SMTPResponseException) and isinstance(error.smtp_error, bytes):
        return f"{error.smtp_code} {error.smtp_error.decode(errors='replace')}"
    return str(error) or type(error).__name__
