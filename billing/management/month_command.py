from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from common.commands import Command, day_argument, month_argument
from common.jobs.kinds import Outcome


class MonthCommand(Command):
    """A command about one company's month."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--company", required=True, help="the company's code")
        self.add_month(parser)

    def add_month(self, parser: CommandParser) -> None:
        parser.add_argument("--month", required=True, type=month_argument, metavar="YYYY-MM")

    def report(self, outcome: Outcome) -> None:
        """Ends with status 3 if the job left something out."""
        counts = " ".join(f"{label}: {count}." for label, count in outcome.counts.items())
        for message in filter(None, [*outcome.problems, outcome.message, counts]):
            self.say(message)
        if outcome.problems:
            self.exit_incomplete()


class IssuingCommand(MonthCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--issue", action="store_true", help="also issue the drafts")
        parser.add_argument(
            "--date",
            type=day_argument,
            metavar="YYYY-MM-DD",
            help="the issue date; today by default",
        )

    @staticmethod
    def issue_date(options: dict[str, Any]) -> date | None:
        return (options["date"] or timezone.localdate()) if options["issue"] else None
