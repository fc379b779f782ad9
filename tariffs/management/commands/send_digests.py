from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from common import commands
from tariffs.operations.digests import send_digests


class Command(commands.Command):
    help = "Mail each person the deadlines that became due or overdue. Safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--today", type=commands.day_argument, help="as if on this day")

    def handle(self, *args: Any, today: date | None, **options: Any) -> None:
        mailing = send_digests(today=today or timezone.localdate())
        self.say(_("Digests sent: %(count)d.") % {"count": mailing.sent})
        for user, reason in mailing.failed.items():
            self.say(_("Not sent to %(user)s: %(reason)s") % {"user": user, "reason": reason})
        if mailing.failed:
            self.exit_incomplete()
