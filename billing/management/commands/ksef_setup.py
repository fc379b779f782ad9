import os
import sys
from argparse import BooleanOptionalAction
from getpass import getpass
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.ksef.models.access import Environment, KsefAccess
from billing.ksef.operations.keys import Credentials, KeyNeedsPassword, read_credentials
from billing.ksef.operations.setup import check_environment, remarks_on, set_up, try_login
from common.commands import Command as BaseCommand
from common.commands import day_argument
from common.errors import Refused
from decisions.models.companies import Company

PASSWORD = "TARYFIKATOR_KSEF_KEY_PASSWORD"


class Command(BaseCommand):
    help = f"Connect a company to KSeF. A key's password is asked for, or read from {PASSWORD}."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--company", required=True, help="the company's code")
        parser.add_argument("--environment", required=True, choices=Environment.values)
        parser.add_argument("--certificate", required=True, type=Path, metavar="FILE")
        parser.add_argument("--key", required=True, type=Path, metavar="FILE")
        parser.add_argument(
            "--consumers", action=BooleanOptionalAction, help="lodge consumers' invoices too"
        )
        parser.add_argument(
            "--since", type=day_argument, metavar="YYYY-MM-DD", help="leave out earlier documents"
        )
        parser.add_argument("--try-login", action="store_true", help="log in to KSeF afterwards")

    def handle(self, *args: Any, **options: Any) -> None:
        company = Company.with_code(options["company"])
        check_environment(company, options["environment"])
        stored = KsefAccess.objects.filter(company=company).first() or KsefAccess()
        consumers = options["consumers"]
        dropped = set_up(
            company=company,
            environment=options["environment"],
            credentials=_credentials(_read(options["certificate"]), _read(options["key"])),
            with_consumers=stored.with_consumers if consumers is None else consumers,
            since=options["since"] or stored.since,
        )
        self.say(_("The connection to KSeF is saved."))
        for remark in remarks_on(company, dropped, timezone.localdate()):
            self.say(remark)
        if options["try_login"]:
            try_login(company=company)
            self.say(_("KSeF accepted the login."))


def _read(path: Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        message = _("Cannot read %(path)s: %(reason)s.")
        raise Refused(message % {"path": path, "reason": error.strerror}) from None


def _credentials(certificate: bytes, key: bytes) -> Credentials:
    try:
        return read_credentials(certificate, key, os.environ.get(PASSWORD, ""))
    except KeyNeedsPassword as refusal:
        if not sys.stdin.isatty():
            raise Refused(f"{refusal} ({PASSWORD})") from None
        return read_credentials(certificate, key, getpass(_("Password of the key") + ": "))
