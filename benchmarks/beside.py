"""Runs an earlier commit and this checkout on the same input, and prints the ratios."""

import csv
import os
import statistics
import sys
from collections.abc import Callable, Sequence
from datetime import date
from hashlib import sha256
from pathlib import Path

from benchmarks.installations import PRESENT, Installation, Release, checked_out, installation
from benchmarks.regulator import COMPANIES, write_register
from benchmarks.utility import (
    COMPANY,
    FIRST_MONTH,
    MONTH_END_POINTS,
    MONTHS_STORED,
    POINTS,
    write_utility,
)
from common.periods import DAY, add_months

STARTS = 9
READINGS, READ_METERS = (300_000, 1_000_000), 22_000
AMOUNTS = {
    "statements": ("number", "customer", "net", "vat", "gross"),
    "statement_lines": (
        *("number", "point", "from", "until", "charge"),
        *("quantity", "unit_price", "net", "vat_rate"),
    ),
}

#: By their labels. Less is better, except in a share; a text must be the same in both.
Figures = dict[str, float | str]
#: Given the earlier release and a scale, its figures and this one's.
Part = Callable[[Release, float], tuple[Figures, Figures]]


def starting(release: Release, scale: float) -> Figures:
    with installation(release) as site:
        migrating = site.python("manage.py", "migrate").seconds
        starts = [site.python("manage.py", "deadlines").seconds for _run in range(STARTS)]
    return {"migrate, new installation [s]": migrating, "deadlines [s]": statistics.median(starts)}


def month(release: Release, scale: float) -> Figures:
    cores = sorted(os.sched_getaffinity(0))
    with installation(release) as site:
        steps = {
            "  import [s]": site.load(round(MONTH_END_POINTS * scale)).seconds,
            "  bill and issue [s]": site.bill().seconds,
            "  print [s]": site.print().seconds,
        }
        bare = site.probe("typst", cores[0])
        tables = {name: _amounts(site, name) for name in AMOUNTS}
    bare_rate = bare["statements"] / bare["seconds"]
    rate = len(tables["statements"]) / steps["  print [s]"] / len(cores)
    return {
        "The month [s]": sum(steps.values()),
        **steps,
        "Bare Typst, a statement [ms]": 1000 / bare_rate,
        "Printing per core, share of bare Typst": rate / bare_rate,
        "Every number and amount": sha256(repr(tables).encode()).hexdigest()[:8],
    }


def next_month(release: Release, scale: float) -> Figures:
    """A later month also checks the one before it, which a first month cannot."""
    with installation(release) as site:
        site.load(round(POINTS * scale), 2)
        site.bill()
        return {"Bill and issue a second month [s]": site.bill(add_months(FIRST_MONTH, 1)).seconds}


def _amounts(site: Installation, table: str) -> list[tuple[str, ...]]:
    rows = csv.DictReader(site.python("manage.py", "export_data", table).output.splitlines())
    return sorted(tuple(row[column] for column in AMOUNTS[table]) for row in rows)


def memory(release: Release, scale: float) -> Figures:
    figures: Figures = {}
    for count in (round(each * scale) for each in READINGS):
        with installation(release) as site:
            site.python("manage.py", "migrate")
            tables = write_utility(site.folder / "tables", points=round(READ_METERS * scale))
            (tables / "readings.csv").unlink()
            site.python("manage.py", "import_data", tables)
            file = _write_readings(tables, site.folder / "readings.csv", count)
            cost = site.python("manage.py", "import_data", file)
        figures[f"Importing {count} readings [MB]"] = cost.megabytes
        figures[f"Importing {count} readings [s]"] = cost.seconds
    return figures


def _write_readings(tables: Path, file: Path, count: int) -> Path:
    """Day after day, each meter's register rises by one."""
    with (tables / "meters.csv").open(encoding="utf-8") as rows:
        meters = [row["meter"] for row in csv.DictReader(rows)]
    with file.open("w", encoding="utf-8") as out:
        out.write("company,meter,date,value\n")
        for row in range(count):
            day, place = divmod(row, len(meters))
            out.write(f"{COMPANY},{meters[place]},{FIRST_MONTH + day * DAY},{100 + day / 10:.3f}\n")
    return file


def pages(earlier: Release, scale: float) -> tuple[Figures, Figures]:
    """On one database, which the earlier commit fills and this one migrates."""

    def slowest(site: Installation) -> Figures:
        timings = site.present_probe("pages")["timings"]
        return {"The slowest list or search [ms]": max(timing[1] for timing in timings)}

    with installation(earlier) as site:
        site.load(round(POINTS * scale), MONTHS_STORED)
        for months in range(MONTHS_STORED):
            site.bill(add_months(FIRST_MONTH, months))
        site.probe("follow_up")
        before, site.release = slowest(site), PRESENT
        site.python("manage.py", "migrate")
        return before, slowest(site)


def regulator(release: Release, scale: float) -> Figures:
    with installation(release) as site:
        site.python("manage.py", "migrate")
        companies = round(COMPANIES * scale)
        register = write_register(site.folder / "tables", companies=companies, today=date.today())
        site.python("manage.py", "import_data", register)
        timings = site.present_probe("regulator")
    return {f"{label} [ms]": time for label, time in timings.items()}


def _in_each(measure: Callable[[Release, float], Figures]) -> Part:
    return lambda earlier, scale: (measure(earlier, scale), measure(PRESENT, scale))


PARTS: dict[str, Part] = {
    "starting": _in_each(starting),
    "month-end": _in_each(month),
    "next-month": _in_each(next_month),
    "memory": _in_each(memory),
    "pages": pages,
    "regulator": _in_each(regulator),
}


def compare(commit: str, parts: Sequence[str], scale: float) -> None:
    is_same = True
    with checked_out(commit) as earlier:
        for release in (earlier, PRESENT):
            # As pip leaves an installed product.
            with installation(release) as site:
                site.python("-m", "compileall", "-q", "-x", r"/\.", release.root)
        print(f"{'':42}{commit:>10}{'now':>10}{'better':>10}")
        for part in parts:
            before, now = PARTS[part](earlier, scale)
            for label in now:
                print(f"{label:42}{_row(label, before[label], now[label])}", flush=True)
                is_same &= not isinstance(now[label], str) or now[label] == before[label]
    if not is_same:
        sys.exit("The two commits billed differently.")


def _row(label: str, before: float | str, now: float | str) -> str:
    if isinstance(before, str) or isinstance(now, str):
        return f"{before:>10}{now:>10}{'same' if before == now else 'DIFFERS':>10}"
    ratio = now / before if "share" in label else before / now
    return f"{before:10.2f}{now:10.2f}{ratio:9.2f}×"
