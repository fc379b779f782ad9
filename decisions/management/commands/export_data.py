from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from common.commands import Command as BaseCommand
from common.commands import month_argument
from common.errors import Refused
from common.sheets.writer import save, write_csv
from common.tables.exporting import export_sheet
from common.tables.registry import table_named, workbook_tables
from common.tables.table import Selection
from decisions.models.companies import Company

WORKBOOK = "all"


class Command(BaseCommand):
    help = "Export a table, or with `all` every importable table, to CSV or XLSX."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("table", metavar="TABLE")
        parser.add_argument("--company", metavar="C")
        parser.add_argument("--month", type=month_argument, metavar="YYYY-MM")
        parser.add_argument("--out", type=Path, metavar="FILE", help="a .csv or .xlsx file")
        parser.add_argument("--polish", action="store_true", help="Polish headings, not keys")

    def handle(self, *args: Any, **options: Any) -> None:
        name, month, out = options["table"], options["month"], options["out"]
        tables = workbook_tables() if name == WORKBOOK else [table_named(name)]
        if month and not any(table.month_field for table in tables):
            self.say(_("The table %(name)s has no months to choose from.") % {"name": name})
        if len(tables) > 1 and not out:
            raise Refused(_("Several tables need an .xlsx file."))
        company = Company.with_code(options["company"]) if options["company"] else None
        selection = Selection(company=company, month=month)
        with translation.override("pl" if options["polish"] else translation.get_language()):
            sheets = [export_sheet(each, selection, labelled=options["polish"]) for each in tables]
            if out:
                save(sheets, Path(out))
            else:
                write_csv(sheets[0], self.stdout)
