"""A small made-up utility: three years of tariffs, a draft with a slipped comma, and a quote."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.trials.models import ConnectionQuote
from common.changes import save_and_announce
from common.periods import DAY, Period, add_months
from common.tables.importing import import_rows
from decisions.models.companies import Company
from tariffs.models.versions import TariffVersion
from tariffs.operations.drafts import copy_version
from tariffs.operations.editing import save_prices
from tariffs.queries.reviews import load_review
from tariffs.rules.edits import raised_prices

CODE = "OSIEDLE"
NOTE = "ceny zmyślone na potrzeby przykładu"
#: Symbol, description, yearly fixed rate and variable rate.
GROUPS = [
    ("W1", "sieć; węzeł odbiorcy", 30_000, 14),
    ("W2", "sieć, węzeł indywidualny", 48_000, 21),
    ("W3", "sieć, węzeł grupowy", 42_000, 18),
]
FEES = {25: 260, 32: 272, 40: 290, 50: 315}
#: Code, name, group and MW.
CUSTOMERS = [
    ("K01", "Wspólnota Przykładowa 1", "W1", Decimal("0.25")),
    ("K02", "Przedszkole Przykładowe", "W2", Decimal("0.08")),
    ("K03", "Spółdzielnia Przykładowa", "W3", Decimal("0.6")),
]
#: From January to December.
GJ_PER_MW = [1100, 950, 800, 500, 250, 150, 140, 140, 220, 520, 780, 950]


def load(today: date) -> None:
    this_month = today.replace(day=1)
    tables: dict[str, list[dict[str, Any]]] = {
        "companies": [{"name": "Ciepłownia Osiedlowa (przykład)", "city": "Przykładowo"}],
        "tariffs": [{"tariff": "I", "introduced_on": add_months(this_month, -32), "note": NOTE}],
        "groups": [_group(*group) for group in GROUPS],
        "connection_fees": [{"tariff": "I", "dn": dn, "rate": rate} for dn, rate in FEES.items()],
        **_customer_tables(Period(add_months(this_month, -12), this_month - DAY)),
    }
    owned = {name: [{"company": CODE} | row for row in rows] for name, rows in tables.items()}
    import_rows(owned, source="demo", user=None)
    Company.objects.filter(code=CODE).update(is_demo=True)
    company = Company.with_code(CODE)

    version = company.tariffs.get()
    for name, percent, months_ago in (("II", 9, 20), ("III", 4, 8)):
        version = _raised_copy(version, name, percent)
        version.introduced_on = add_months(this_month, -months_ago)
        version.save()
    _raised_copy(version, "IV", 5).groups.filter(symbol="W2").update(variable=Decimal("250.00"))
    _quote(company, today)


def _group(symbol: str, description: str, fixed: int, variable: int) -> dict[str, Any]:
    return {
        "tariff": "I",
        "group": symbol,
        "area": "Przykładowo",
        "description": description,
        "capacity_year": 120_000,
        "capacity_month": 10_000,
        "heat": 60,
        "carrier": 20,
        "fixed_year": fixed,
        "fixed_month": fixed // 12,
        "variable": variable,
    }


def _customer_tables(year: Period) -> dict[str, list[dict[str, Any]]]:
    customers, points, meters, readings = [], [], [], []
    for code, name, group, capacity in CUSTOMERS:
        customers.append({"customer": code, "name": name, "city": "Przykładowo"})
        points.append(
            {
                "point": code,
                "from": year.first,
                "customer": code,
                "group": group,
                "capacity_mw": capacity,
            }
        )
        meters.append({"meter": code, "point": code, "kind": "heat", "unit": "GJ"})
        register = Decimal(0)
        readings.append({"meter": code, "date": year.first - DAY, "value": register})
        for month in year.months():
            register += capacity * GJ_PER_MW[month.first.month - 1]
            readings.append({"meter": code, "date": month.last, "value": register})
    return {"customers": customers, "points": points, "meters": meters, "readings": readings}


def _raised_copy(source: TariffVersion, name: str, percent: int) -> TariffVersion:
    draft = copy_version(source=source, name=name)
    draft.note = NOTE
    draft.save()
    groups = load_review(draft, user=None).version.groups.values()
    edits = raised_prices(groups, ["capacity", "heat", "fixed", "variable"], Decimal(percent))
    save_prices(version=draft, edits=edits)
    return draft


def _quote(company: Company, today: date) -> None:
    quote = ConnectionQuote(
        company=company,
        applicant="Osiedle Przykładowe",
        address="ul. Wzorcowa 7, Przykładowo",
        contract_on=today,
        dn=32,
        length_m=Decimal("18.5"),
    )
    save_and_announce(quote)
    for code, _name, _group, capacity in CUSTOMERS[:2]:
        quote.shares.create(customer=company.customers.get(code=code), capacity_mw=capacity)
