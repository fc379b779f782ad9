"""Writes a made-up regulator's register: companies with licences and three years of tariffs.

Each tariff has ten groups, one of which blends its prices. One company in ten has applied again.
"""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from benchmarks.utility import Row, write_tables
from common.periods import DAY, add_months

COMPANIES, YEARS, GROUPS = 400, 3, 10

HEADERS = {
    "companies": "company name",
    "licences": "company number kind granted_on valid_until",
    "decisions": (
        "company number opened_on outcome decided_on delivered_on published_on valid_months"
    ),
    "tariffs": "company tariff decision introduced_on",
    "groups": "company tariff group capacity_year heat carrier fixed_year variable",
    "price_links": "company tariff group charge source_company source_group mode weight",
}


def write_register(folder: Path, *, companies: int, today: date) -> Path:
    rows = (row for number in range(companies) for row in _company(number, today))
    return write_tables(folder, HEADERS, rows)


def _company(number: int, today: date) -> Iterator[Row]:
    code = f"PEC{number:03}"
    yield "companies", code, f"Przedsiębiorstwo Zmyślone nr {number}"
    for kind in ("generation", "distribution"):
        ends = today + (300 + 11 * number) * DAY
        yield "licences", code, f"{kind[0].upper()}/{number}", kind, date(2008, 6, 1), ends
    latest = today - number % 365 * DAY
    for year in range(YEARS):
        introduced, case = add_months(latest, 12 * (year + 1 - YEARS)), f"ZMY.{number}.{year}"
        opened, decided, published = (introduced - days * DAY for days in (90, 22, 20))
        yield "decisions", code, case, opened, "approved", decided, published, published, 12
        yield "tariffs", code, year + 1, case, introduced
        for group in range(GROUPS):
            capacity, heat = (
                f"{120000 + 97 * number + group}.37",
                f"{60 + group}.{number % 90 + 10}",
            )
            prices = capacity, heat, "21.35", f"{40000 + 1311 * group}.81", f"{15 + year}.43"
            yield "groups", code, year + 1, f"G{group}", *prices
        for source, weight in (("G0", "0.8"), ("G1", "0.2")):
            yield "price_links", code, year + 1, "G0", "heat", code, source, "blend", weight
    if number % 10 == 0:
        yield "decisions", code, f"ZMY.{number}.{YEARS}", today - number % 50 * DAY, *[""] * 5
