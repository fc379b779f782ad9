"""A made-up company with a letterhead, 14 billed months, a correction and new prices ahead."""

from datetime import date
from decimal import Decimal
from io import BytesIO
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from billing.letters.operations.letterheads import set_letterhead
from billing.month_end.jobs import bill_month, correct_month
from billing.supply.models.meters import Reading
from common.periods import DAY, add_months
from common.tables.importing import import_rows
from config.demo.step_35_workbench import NOTE
from decisions.models.companies import Company

CODE = "LIPOWO"
MONTHS = 14
#: GJ drawn per MW of capacity, from January to December.
SEASON = (1280, 1130, 940, 560, 230, 140, 120, 125, 210, 540, 890, 1170)
TOWN = {"postcode": "00-001", "city": "Lipowo"}
BY_EMAIL = {"email": "tenant@lipowo.example", "email_consent": "yes"}
CUSTOMERS = {
    "Z1": {"name": "Wspólnota Mieszkaniowa „Zmyślona 7”", "nip": "9990000020"},
    "Z2": {"name": "Spółdzielnia Mieszkaniowa „Przykład”", "nip": "9990000020"},
    "Z3": {"name": "Example Tenant (made up)", "language": "en", **BY_EMAIL},
}
#: Each point's customer and capacity in kW.
POINTS = [("Z1", 140), ("Z3", 12), *(("Z2", 90 + 7 * number) for number in range(40))]


def load(today: date) -> None:
    first = add_months(today.replace(day=1), -MONTHS - 1)
    tables = _tariffs(first, new_prices_on=add_months(today.replace(day=1), 2)) | _customers(first)
    import_rows(
        {name: [{"company": CODE} | row for row in rows] for name, rows in tables.items()},
        source="demo",
    )
    Company.objects.filter(code=CODE).update(is_demo=True)
    company = Company.with_code(CODE)
    footer = (
        "Ciepłownia Lipowo Sp. z o.o. · ul. Ciepła 1, 00-001 Lipowo · firma zmyślona\n"
        "Pogotowie ciepłownicze: 993 · biuro@lipowo.example"
    )
    set_letterhead(company=company, footer=footer, logo=_logo())
    for number in range(MONTHS):
        month = add_months(first, number)
        bill_month(company=company, month=month, issued_on=add_months(month, 1))
        _pay_on_time(company, month)
    closing = Reading.objects.filter(meter__company=company, meter__serial="Z-000").latest(
        "read_on"
    )
    closing.value -= 9
    closing.save()
    corrected_on = add_months(month, 1) + 7 * DAY
    correct_month(company=company, month=month, reason="Błędny odczyt", issued_on=corrected_on)


def _pay_on_time(company: Company, month: date) -> None:
    for statement in company.statements.filter(month=month):
        company.payments.create(
            reference=f"WB {statement.number}",
            paid_on=statement.due_on or month,
            amount=statement.gross,
            customer=statement.customer,
            statement=statement,
        )


def _tariffs(first: date, new_prices_on: date) -> dict[str, list[dict[str, Any]]]:
    seller = {"name": "Ciepłownia Lipowo Sp. z o.o.", "nip": "9990000089", "street": "ul. Ciepła 1"}
    columns = ("tariff", "capacity_year", "heat", "carrier", "fixed_year", "variable")
    prices = [
        ("I", "148200.00", "78.40", "24.10", "45600.00", "19.85"),
        ("II", "155640.00", "76.95", "24.10", "48120.00", "21.02"),
    ]
    return {
        "companies": [seller | TOWN | {"bank_account": "42999900030000000000000001"}],
        "tariffs": [
            {"tariff": name, "introduced_on": day, "note": NOTE}
            for name, day in (("I", first), ("II", new_prices_on))
        ],
        "groups": [dict(zip(columns, row, strict=True), group="A") for row in prices],
    }


def _customers(first: date) -> dict[str, list[dict[str, Any]]]:
    points, meters, readings = [], [], []
    for number, (customer, kilowatts) in enumerate(POINTS):
        code, capacity = f"Z-{number:03}", Decimal(kilowatts) / 1000
        terms = {"customer": customer, "group": "A", "capacity_mw": capacity, "from": first}
        points.append(terms | {"point": code, "address": f"ul. Zmyślona {number + 7}"})
        meters.append({"meter": code, "point": code, "kind": "heat", "unit": "GJ"})
        register = Decimal(1000)
        for month in (add_months(first, passed) for passed in range(MONTHS + 1)):
            readings.append({"meter": code, "date": month - DAY, "value": register})
            register += capacity * SEASON[month.month - 1]
    customers = [
        dict.fromkeys(("nip", *BY_EMAIL), "")
        | {"customer": code, "street": "ul. Zmyślona 7", "language": "pl"}
        | TOWN
        | details
        for code, details in CUSTOMERS.items()
    ]
    return {"customers": customers, "points": points, "meters": meters, "readings": readings}


def _logo() -> BytesIO:
    picture = Image.new("RGB", (630, 220), "white")
    pen = ImageDraw.Draw(picture)
    for left in (0, 48, 96):
        pen.rounded_rectangle((left, 40, left + 34, 180), radius=17, fill="#b4431a")
    pen.text((160, 110), "Lipowo", "#1c2430", ImageFont.load_default(124), anchor="lm")
    file = BytesIO()
    picture.save(file, "PNG")
    file.seek(0)
    return file
