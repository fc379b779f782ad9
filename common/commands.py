"""What every management command shares: exit statuses and argument types."""

import sys
from argparse import ArgumentTypeError
from datetime import date, datetime
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.errors import Refused

EXIT_REFUSED = 1
EXIT_INCOMPLETE = 3


class Command(BaseCommand):
    """Exits with 1 on a refusal or a bad argument. Messages go to standard error."""

    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> Any:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        if parser.called_from_command_line:
            parser.exit = _exit_refused  # type: ignore[method-assign,assignment]
        return parser

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(str(refusal), returncode=EXIT_REFUSED) from refusal

    def say(self, message: object) -> None:
        self.stderr.write(str(message), style_func=str)

    def exit_incomplete(self) -> None:
        """End with status 3: done, but something was held, found or left out."""
        sys.exit(EXIT_INCOMPLETE)


def _exit_refused(status: int = 0, message: str | None = None) -> None:
    sys.stderr.write(message or "")
    sys.exit(EXIT_REFUSED if status else 0)


def month_argument(text: str) -> date:
    try:
        month = datetime.strptime(text, "%Y-%m").date()
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a month; write it as YYYY-MM") from None
    if not date.min.year < month.year < date.max.year:
        raise ArgumentTypeError(f"{text!r} is at the end of the calendar; check the year")
    return month


def day_argument(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a day; write it as YYYY-MM-DD") from None
