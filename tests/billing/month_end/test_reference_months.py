"""The five published tariffs and the example data, from import to export."""

import csv
from contextlib import suppress
from io import StringIO
from pathlib import Path

from django.core.management import call_command

from config.demo.step_10_tariffs import DATA

EXPECTED = Path(__file__).parents[2] / "data" / "expected"

CAUSES = {
    ("SEC-REGION", "K04"): "no prices of ECO, group B-0Dę, on 1 Nov 2025",
    ("SEC-REGION", "K05"): "Group PZ-C2 of SEC-REGION lacks a price",
    ("SEC-REGION", "K06"): "Group BR-źródło of SEC-REGION lacks a price: capacity price",
    ("MZEC-KK", "K04"): "Group D5 of MZEC-KK lacks a price: variable",
    ("PRZYKLAD", "K05"): "Meter 00000107 has no reading near 28 Feb 2026",
}


def expected(table):
    with (EXPECTED / f"{table}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def exported(table):
    output = StringIO()
    call_command("export_data", table, stdout=output)
    return list(csv.DictReader(StringIO(output.getvalue())))


def import_and_bill():
    call_command("import_data", DATA / "published", DATA / "example")
    for company, month in dict.fromkeys(
        (row["company"], row["month"]) for row in expected("statements")
    ):
        with suppress(SystemExit):
            call_command("bill", f"--company={company}", f"--month={month}", "--issue")
    return exported("statements"), exported("statement_lines")


def in_columns(rows, like):
    columns = [column for column in like[0] if column != "problem"]
    return sorted(tuple(row[column] for column in columns) for row in rows)


def test_they_bill_to_the_grosz_and_a_second_time_changes_nothing(db):
    statements, lines = import_and_bill()

    for rows, wanted in (
        (statements, expected("statements")),
        (lines, expected("statement_lines")),
    ):
        assert in_columns(rows, wanted) == in_columns(wanted, wanted)
    problems = {
        (row["company"], row["customer"]): row["problem"] for row in statements if row["problem"]
    }
    assert problems.keys() == CAUSES.keys()
    for customer, cause in CAUSES.items():
        assert cause in problems[customer]
    assert import_and_bill() == (statements, lines)
