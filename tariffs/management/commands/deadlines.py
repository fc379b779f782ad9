from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.utils import timezone

from common import commands
from common.sheets.writer import write_csv
from decisions.models.companies import Company
from tariffs.deadline_files import deadline_table
from tariffs.queries.deadlines import entries_of, load_records


class Command(commands.Command):
    help = "Print every deadline, met ones too, as CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--company", help="only the company with this code")
        parser.add_argument("--today", type=commands.day_argument, help="as if on this day")

    def handle(self, *args: Any, company: str | None, today: date | None, **options: Any) -> None:
        companies = [Company.with_code(company)] if company else Company.objects.all()
        entries = entries_of(load_records(companies), today or timezone.localdate())
        write_csv(deadline_table(entries), self.stdout)
