"""Writes a made-up heat utility of any size as the tables that `import_data` reads.

Most customers have one point, and one in twenty has three. A third of the groups blend their
prices with a supplier's and a third pass that supplier's charges on. One point in five has a
carrier meter, one in fifty changes its capacity in January, and meters are read within three days
of each month's end.
"""

import csv
import random
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from datetime import date
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

from common.periods import DAY, add_months

COMPANY = "MIASTO"
SUPPLIER = "ELEKTROCIEPLOWNIA"
FIRST_MONTH = date(2026, 1, 1)
GROUPS = 30
#: 22 000 points belong to 20 000 customers.
POINTS, MONTH_END_POINTS = 22_000, 50_000
#: This many months of 22 000 points make over a million lines.
MONTHS_STORED = 11

HEADERS = {
    "companies": "company name nip street postcode city bank_account",
    "decisions": "company number outcome decided_on published_on valid_months",
    "tariffs": "company tariff decision introduced_on",
    "groups": "company tariff group capacity_year heat carrier fixed_year variable",
    "price_links": "company tariff group charge source_company source_group mode weight",
    "supplier_prices": "company supplier group valid_from capacity_year heat carrier",
    "customers": "company customer name nip street postcode city",
    "points": "company point from until customer address group capacity_mw",
    "meters": "company meter point kind unit",
    "readings": "company meter date value",
}

Row = tuple[Any, ...]


def write_utility(folder: Path, *, points: int, months: int = 1) -> Path:
    return write_tables(folder, HEADERS, chain(_tariff(), _customers(points, months)))


def write_tables(folder: Path, headers: Mapping[str, str], rows: Iterable[Row]) -> Path:
    """Each row begins with its table's name."""
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as files:
        writers = {}
        for table, header in headers.items():
            writers[table] = csv.writer(
                files.enter_context(
                    (folder / f"{table}.csv").open("w", encoding="utf-8", newline="")
                )
            )
            writers[table].writerow(header.split())
        for table, *cells in rows:
            writers[table].writerow(cells)
    return folder


def _tariff() -> Iterator[Row]:
    address = "ul. Ciepła 1", "00-001", "Przykładowo"
    account = "42999900030000000000000001"
    yield "companies", COMPANY, "Ciepłownia Zmyślona Sp. z o.o.", "9990000014", *address, account
    yield "companies", SUPPLIER, "Elektrociepłownia Zmyślona S.A.", "", *address, ""
    yield "decisions", COMPANY, "ZMY.4210.1.2025", "approved", "2025-12-09", "2025-12-10", 12
    yield "tariffs", COMPANY, "I", "ZMY.4210.1.2025", FIRST_MONTH
    yield "supplier_prices", COMPANY, SUPPLIER, "S", FIRST_MONTH, "110000.00", "62.15", "25.40"
    for number in range(GROUPS):
        group = (COMPANY, "I", f"G{number}")
        production = (f"{140000 + 977 * number}.37", f"{70 + number}.19", "21.35")
        transmission = (f"{40000 + 1311 * number}.81", f"{15 + number}.43")
        yield "groups", *group, *(("",) * 3 if number % 3 == 2 else production), *transmission
        if number % 3 == 1:
            for charge in ("capacity", "heat"):
                yield "price_links", *group, charge, COMPANY, group[-1], "blend", "0.8107"
                yield "price_links", *group, charge, SUPPLIER, "S", "blend", "0.1893"
        elif number % 3 == 2:
            for charge in ("capacity", "heat", "carrier"):
                yield "price_links", *group, charge, SUPPLIER, "S", "add", "1"


def _customers(points: int, months: int) -> Iterator[Row]:
    chance = random.Random(2026)
    customers = points_left = 0
    for number in range(points):
        address = f"ul. Wzorcowa {number % 900 + 1}"
        if not points_left:
            customers += 1
            points_left = 3 if customers % 20 == 0 else 1
            nip = "9990000020" if customers % 4 else ""
            name = f"Wspólnota Zmyślona nr {customers}"
            yield (
                "customers",
                COMPANY,
                f"K{customers:06}",
                name,
                nip,
                address,
                "00-001",
                "Przykładowo",
            )
        points_left -= 1
        point, megawatts = f"P{number:06}", Decimal(chance.randint(10, 600)) / 1000
        terms = f"K{customers:06}", address, f"G{chance.randrange(GROUPS)}"
        if number % 50 == 7:
            yield "points", COMPANY, point, FIRST_MONTH, "2026-01-15", *terms, megawatts * 2
            yield "points", COMPANY, point, "2026-01-16", "", *terms, megawatts
        else:
            yield "points", COMPANY, point, FIRST_MONTH, "", *terms, megawatts
        meters = [(f"{number:08}", "heat", "GJ", megawatts * 1200)]
        if number % 5 == 0:
            meters.append((f"W{number:07}", "carrier", "m3", Decimal(2)))
        for serial, kind, unit, monthly_use in meters:
            yield "meters", COMPANY, serial, point, kind, unit
            register = Decimal(chance.randint(0, 9000))
            for month in range(months + 1):
                day = add_months(FIRST_MONTH, month) + chance.randint(-4, 2) * DAY
                yield "readings", COMPANY, serial, day, f"{register:.3f}"
                register += monthly_use * chance.randint(70, 130) / 100
