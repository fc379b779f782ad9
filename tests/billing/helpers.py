"""Short ways to bill and correct the factories' January and February 2026."""

import csv
import io
from datetime import date
from decimal import Decimal

from django.core.management import CommandError, call_command

from billing.month_end.jobs import bill_month, correct_month
from billing.statements.models.statements import Statement
from billing.supply.models.meters import Reading
from common.changes import announce, save_and_announce

JANUARY, FEBRUARY = date(2026, 1, 1), date(2026, 2, 1)
ISSUE_DAY = date(2026, 3, 5)


def draft(company, month=JANUARY):
    assert bill_month(company=company, month=month) == []
    return statements(company, month)


def issue(company, month=JANUARY, on=ISSUE_DAY):
    assert bill_month(company=company, month=month, issued_on=on) == []
    return statements(company, month)


def correct(company, month=JANUARY, on=ISSUE_DAY):
    """Corrects the month and returns all its corrections, oldest first."""
    correct_month(company=company, month=month, reason="Błędny odczyt", issued_on=on)
    return list(company.statements.filter(month=month, revision__gt=0).order_by("pk"))


def statements(company, month=JANUARY):
    return list(
        Statement.objects.filter(company=company, month=month, revision=0).order_by(
            "customer__code"
        )
    )


def set_reading(meter, day, value):
    reading, _ = Reading.objects.update_or_create(
        meter=meter, read_on=day, defaults={"value": Decimal(value)}
    )
    announce(Reading, [reading])
    return reading


def run(*arguments):
    """A command's exit status, with all that it said."""
    said = io.StringIO()
    try:
        call_command(*map(str, arguments), stdout=said, stderr=said)
    except CommandError as refusal:
        return refusal.returncode, str(refusal)
    except SystemExit as end:
        return end.code, said.getvalue()
    return 0, said.getvalue()


def exported_rows(table, *columns):
    output = io.StringIO()
    call_command("export_data", table, stdout=output)
    rows = csv.DictReader(output.getvalue().splitlines())
    return [tuple(row[name] for name in columns) for row in rows]


def change(row, **fields):
    """As its form would."""
    row.refresh_from_db()
    for name, value in fields.items():
        setattr(row, name, value)
    return save_and_announce(row)
