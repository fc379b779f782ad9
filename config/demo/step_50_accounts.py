"""A made-up utility a year into billing: invoice files, KSeF numbers, payments and arrears."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.ksef.operations.files import invoice_files, record_ksef_number
from billing.ksef.rules.numbers import checksum
from billing.month_end.jobs import bill_month, correct_month
from billing.statements.models.statements import Statement
from common.fields import amount_of
from common.periods import DAY, Period, add_months
from common.tables.importing import import_rows
from config.demo.step_35_workbench import GJ_PER_MW, NOTE
from decisions.models.companies import Company

CODE = "ZACISZE"
NIP = "9990000037"
ACCOUNT = "15999900030000000000000002"
MONTHS = 13
TOWN = {"postcode": "00-001", "city": "Przykładowo"}
SCHOOL = {
    "municipality_name": "Gmina Przykładowo",
    "municipality_nip": "9990000043",
    "municipality_address": "Rynek 1, 00-001 Przykładowo",
}
#: Code, name, MW, how many of the latest months are unpaid, and further columns.
CUSTOMERS: list[tuple[str, str, Decimal, int, dict[str, str]]] = [
    ("Z01", "Wspólnota Przykładowa Zacisze", Decimal("0.25"), 0, {"nip": "9990000020"}),
    ("Z02", "Szkoła Przykładowa", Decimal("0.18"), 2, {"kind": "business", **SCHOOL}),
    ("Z03", "Odbiorca Przykładowy", Decimal("0.012"), 1, {"kind": "consumer"}),
    ("Z04", "Pralnia Przykładowa", Decimal("0.09"), 8, {"nip": "9990000066"}),
]


def load(today: date) -> None:
    last = add_months(today.replace(day=1), -2)
    months = list(Period(add_months(last, 1 - MONTHS), last).months())
    _import(_master_data(months))
    Company.objects.filter(code=CODE).update(is_demo=True)
    company = Company.with_code(CODE)
    for month in months:
        bill_month(company=company, month=month.first, issued_on=month.last + 5 * DAY)
        # Before the next month is billed, because a statement copies the balance at its issue.
        if payments := _payments(company, month.first, last, today):
            _import({"payments": payments})
    _lodge(company, before=last)
    stray = {"title": "za ogrzewanie", "payer": "Płatnik Przykładowy", "amount": 500}
    _import({"payments": [stray | {"reference": "WB-0", "paid_on": today}]})

    readings = _readings(CUSTOMERS[0][0], CUSTOMERS[0][2], months)
    _import({"readings": [readings[-1] | {"value": readings[-1]["value"] - 10}]})
    correct_month(
        company=company, month=last, reason="Błędny odczyt", issued_on=months[-1].last + 12 * DAY
    )


def _import(tables: dict[str, list[dict[str, Any]]]) -> None:
    owned = {name: [{"company": CODE} | row for row in rows] for name, rows in tables.items()}
    import_rows(owned, source="demo", user=None)


def _master_data(months: list[Period]) -> dict[str, list[dict[str, Any]]]:
    start = months[0].first
    seller = {"name": "Ciepłownia Zacisze (przykład)", "nip": NIP, "street": "ul. Zaciszna 1"}
    prices = {"capacity_year": 132_000, "heat": 72, "fixed_year": 39_000, "variable": 19}
    tables: dict[str, list[dict[str, Any]]] = {
        "companies": [seller | TOWN | {"bank_account": ACCOUNT}],
        "tariffs": [{"tariff": "I", "introduced_on": start, "note": NOTE}],
        "groups": [{"tariff": "I", "group": "Z"} | prices],
        **{name: [] for name in ("customers", "points", "meters", "readings")},
    }
    for place, (code, name, mw, _unpaid, columns) in enumerate(CUSTOMERS, start=2):
        street = f"ul. Zaciszna {place}"
        tables["customers"].append(
            {"customer": code, "name": name, "street": street} | TOWN | columns
        )
        terms = {"customer": code, "address": street, "group": "Z", "capacity_mw": mw}
        tables["points"].append({"point": f"P-{code}", "from": start} | terms)
        tables["meters"].append({"meter": f"L-{code}", "point": f"P-{code}"})
        tables["readings"] += _readings(code, mw, months)
    return tables


def _readings(code: str, mw: Decimal, months: list[Period]) -> list[dict[str, Any]]:
    registers = {months[0].first - DAY: Decimal(0)}
    for month in months:
        registers[month.last] = registers[month.first - DAY] + mw * GJ_PER_MW[month.first.month - 1]
    return [{"meter": f"L-{code}", "date": day, "value": gj} for day, gj in registers.items()]


def _lodge(company: Company, *, before: date) -> None:
    """Made-up numbers with true checksums. KSeF does not know them."""
    documents = company.statements.filter(month__lt=before).exclude(customer__kind="consumer")
    for file in invoice_files(statement_ids=[each.pk for each in documents]).files.values():
        body = f"{NIP}-{file.statement.issued_on:%Y%m%d}-{file.statement_id:012X}"
        record_ksef_number(file=file, number=f"{body}-{checksum(body)}")


def _payments(company: Company, month: date, last: date, today: date) -> list[dict[str, Any]]:
    paying = [
        code for code, *_rest, unpaid, _more in CUSTOMERS if month <= add_months(last, -unpaid)
    ]
    documents = company.statements.filter(customer__code__in=paying, month=month)
    return [_transfer(document, today) for document in documents]


def _transfer(document: Statement, today: date) -> dict[str, Any]:
    return {
        "reference": f"WB-{document.pk}",
        "paid_on": min(document.due_on or today, today),
        "amount": amount_of(document.gross),
        "title": f"Zapłata za {document.number}",
    }
