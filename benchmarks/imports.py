"""Times the import of readings beside stock django-import-export, on a scratch database.

    python -m benchmarks.imports [--readings 200000] [--stock 4000]

Each meter has one earlier reading and gets one new one, as in a month's file. Our time covers
reading the file, validation, the plausibility warnings and the commit. The stock resource gets the
same rows already parsed, and writes no history, since we write none for a new reading either.
With DATABASE_URL set, the run makes and drops a test database on that server.
"""

import argparse
import os
import platform
import resource
import tempfile
import time
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import django

LAST_MONTH, THIS_MONTH = date(2025, 12, 31), date(2026, 1, 31)
HEADER = ["company", "meter", "date", "value"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--readings", type=int, default=200_000)
    parser.add_argument("--stock", type=int, default=4000, help="rows given to the stock resource")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="config.settings", TARYFIKATOR_DATA=folder)
        django.setup()
        from django.db import connection

        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = str(Path(folder) / "benchmark.sqlite3")
        name = connection.settings_dict["NAME"]
        connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
        try:
            print(
                f"{connection.vendor}, Python {platform.python_version()}, {os.cpu_count()} cores"
            )
            run(Path(folder), arguments.readings, min(arguments.stock, arguments.readings))
        finally:
            connection.creation.destroy_test_db(name, verbosity=0)


def run(folder: Path, readings: int, stock_rows: int) -> None:
    from common.sheets.writer import Sheet, write_download
    from common.tables.importing import import_paths

    add_meters(readings)
    print(f"{'':42}{'rows':>9}{'seconds':>9}{'CPU':>7}{'rows/s':>9}{'× stock':>9}")
    stock = measure("stock, with model validation", stock_rows, stock_import(stock_rows, True))
    measure("stock, without it", stock_rows, stock_import(stock_rows, False), stock)
    sizes = [(readings // 4, "csv"), (readings // 2, "csv"), (readings, "csv"), (readings, "xlsx")]
    for count, file_format in sizes:
        path = folder / f"readings.{file_format}"
        with path.open("wb") as file:
            write_download([Sheet("readings", HEADER, rows(count))], file, file_format)

        def ours(path: Path = path, count: int = count) -> None:
            assert import_paths([path]).total("new") == count

        measure(f"Taryfikator, {file_format.upper()}", count, ours, stock)
    print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


def rows(count: int) -> list[list[Any]]:
    return [
        ["MIASTO", f"{number:08}", THIS_MONTH, Decimal(1_010_000 + number % 90_001).scaleb(-3)]
        for number in range(count)
    ]


def add_meters(count: int) -> None:
    from billing.supply.models.meters import Meter, Reading
    from common.tables.importing import import_rows

    import_rows({"companies": [{"company": "MIASTO", "name": "Ciepłownia Zmyślona"}]})
    terms = {"customer": "K", "group": "A", "capacity_mw": "0.2", "from": LAST_MONTH}
    points = [{"point": f"P{number}"} for number in range(count)]
    import_rows(
        {
            "customers": [{"customer": "K", "name": "Spółdzielnia Zmyślona"}],
            "points": [point | terms for point in points],
            "meters": [point | {"meter": f"{number:08}"} for number, point in enumerate(points)],
        },
        defaults={"company": "MIASTO"},
    )
    Reading.objects.bulk_create(
        Reading(meter_id=pk, read_on=LAST_MONTH, value=1000)
        for pk in Meter.objects.values_list("pk", flat=True)
    )


def stock_import(count: int, validate: bool) -> Callable[[], None]:
    import tablib
    from django.test import override_settings
    from import_export import fields, resources, widgets

    from billing.supply.models.meters import Meter, Reading
    from decisions.models.companies import Company

    company = Company.objects.get()

    class OwnMeter(widgets.ForeignKeyWidget):
        def get_queryset(self, *args: Any, **kwargs: Any) -> Any:
            return Meter.objects.filter(company=company)

    class Stock(resources.ModelResource):
        meter = fields.Field("meter", "meter", OwnMeter(Meter, "serial"))
        read_on = fields.Field("read_on", "date", widgets.DateWidget())

        class Meta:
            model = Reading
            fields = ("meter", "read_on", "value")
            import_id_fields = ("meter", "read_on")
            clean_model_instances = validate

    dataset = tablib.Dataset(*rows(count), headers=HEADER)

    def run_import() -> None:
        with override_settings(SIMPLE_HISTORY_ENABLED=False):
            assert Stock().import_data(dataset, raise_errors=True).totals["new"] == count

    return run_import


def measure(label: str, count: int, work: Callable[[], None], stock: float | None = None) -> float:
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM billing_reading WHERE read_on = %s", [THIS_MONTH])
        cursor.execute("ANALYZE")
    started, cpu_before = time.perf_counter(), time.process_time()
    work()
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu_before
    rate = count / seconds
    ratio = rate / (stock or rate)
    print(f"{label:42}{count:9}{seconds:9.1f}{cpu:7.1f}{rate:9.0f}{ratio:9.1f}", flush=True)
    return rate


if __name__ == "__main__":
    main()
