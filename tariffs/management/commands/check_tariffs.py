from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from common.commands import Command as BaseCommand
from common.phrases import say
from common.sheets.writer import Sheet, write_csv
from decisions.models.companies import Company
from tariffs.queries.reviews import load_reviews

HEADER = ["company", "tariff", "group", "check", "severity", "message"]


class Command(BaseCommand):
    help = "Check every version of every tariff. Exits with 3 if there are findings."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--company", help="the code of the only company to check")

    def handle(self, *args: Any, company: str | None, **options: Any) -> None:
        with_tariffs = Company.objects.filter(tariffs__isnull=False).distinct()
        rows = [
            [owner.code, review.version.name, f.group, f.check.value, f.severity.value, say(f.note)]
            for owner in ([Company.with_code(company)] if company else with_tariffs)
            for review in load_reviews(owner, list(owner.tariffs.order_by("pk")), user=None)
            for f in review.findings()
        ]
        write_csv(Sheet("findings", HEADER, rows), self.stdout)
        self.say(_("Findings: %(count)d.") % {"count": len(rows)})
        if rows:
            self.exit_incomplete()
