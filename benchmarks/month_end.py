"""Measures month-end on a made-up utility, each figure beside its baseline.

    python -m benchmarks.month_end [PART...] [--scale 0.1]
    POSTGRES_FSYNC=on scripts/with-postgres python -m benchmarks.month_end
    python -m benchmarks.month_end --against 199547d [PART...]

Every step is a real command in a process of its own, timed from start to exit.
"""

import argparse
import os
import platform
import statistics
from concurrent.futures import ThreadPoolExecutor

from benchmarks import beside
from benchmarks.installations import Cost, Installation, installation, report
from benchmarks.utility import (
    COMPANY,
    FIRST_MONTH,
    MONTH_END_POINTS,
    MONTHS_STORED,
    POINTS,
)
from common.periods import add_months

GROWTH = 10
PARTS = ("billing", "printing", "growth", "month-end", "pages", "reconciling")


def billing_and_printing(points: int, parts: list[str]) -> Cost:
    with installation() as site:
        site.load(points)
        billing = site.bill_with_review()
        bare = site.probe("bulk_create")
        count = bare["statements"]
        rate, bare_rate = count / billing.seconds, count / bare["seconds"]
        report(
            f"Compute and issue {count} statements",
            f"{billing.seconds:.1f} s, {rate:.0f}/s, {billing.megabytes} MB",
        )
        report(
            "  bare bulk_create of the same rows",
            f"{bare_rate:.0f}/s; ours is {rate / bare_rate:.2f} of it",
        )
        if "printing" in parts:
            printing(site, count)
    return billing


def printing(site: Installation, count: int) -> None:
    cost, cores = site.print(), sorted(os.sched_getaffinity(0))
    rate = count / cost.seconds
    report("Print them", f"{cost.seconds:.1f} s, {rate:.0f}/s, {cost.megabytes} MB")
    # Cores share caches and memory, so each is slower while the others work.
    for label, used in (("one core, the others idle", cores[:1]), ("every core at once", cores)):
        with ThreadPoolExecutor(len(used)) as pool:
            runs = list(pool.map(lambda core: site.probe("typst", core), used))
        bare_rate = statistics.mean(run["statements"] / run["seconds"] for run in runs)
        report(
            f"  bare Typst on {label}",
            f"{bare_rate:.0f}/s a core; ours is {rate / len(cores) / bare_rate:.2f} of it",
        )


def month_end(points: int) -> None:
    with installation() as site:
        steps = {"import": site.load(points), "bill and issue": site.bill(), "print": site.print()}
    report(f"Month-end of {points} points", f"{sum(cost.seconds for cost in steps.values()):.0f} s")
    for name, cost in steps.items():
        report(f"  {name}", f"{cost.seconds:.0f} s, {cost.megabytes} MB")


def growth(points: int, smaller: Cost) -> None:
    with installation() as site:
        site.load(points)
        cost = site.bill_with_review()
        report(
            f"Compute and issue {points} points",
            f"{cost.seconds:.0f} s, {cost.seconds / smaller.seconds:.1f}× the time, "
            f"{cost.megabytes} MB",
        )


def pages(points: int) -> None:
    with installation() as site:
        site.load(points, MONTHS_STORED)
        costs = [site.bill(add_months(FIRST_MONTH, month)) for month in range(MONTHS_STORED)]
        site.probe("follow_up")
        found = site.present_probe("pages")
    report(
        f"Billing month 1 and month {MONTHS_STORED}",
        f"{costs[0].seconds:.1f} s, {costs[-1].seconds:.1f} s",
    )
    report(f"Pages with {found['lines']} lines stored", "median ms, queries")
    for url, milliseconds, queries in sorted(found["timings"], key=lambda timing: -timing[1]):
        print(f"  {milliseconds:6.0f} {queries:4} {url}")


def reconciling(points: int) -> None:
    with installation() as site:
        site.load(points, 12)
        months = [add_months(FIRST_MONTH, month) for month in range(12)]
        billing = [site.bill(month) for month in months]
        unchanged = site.bill(months[-1])
        year = site.python("manage.py", "reconcile", f"--company={COMPANY}")
    report(f"Reconcile a year of {points} points", f"{year.seconds:.1f} s, {year.megabytes} MB")
    report(
        "  bill and issue month 1, 2 and 12",
        ", ".join(f"{cost.seconds:.1f} s" for cost in (*billing[:2], billing[-1])),
    )
    report("  look back on 11 unchanged months", f"{unchanged.seconds:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(PARTS)}; with --against, of {', '.join(beside.PARTS)}",
    )
    parser.add_argument("--against", metavar="COMMIT", help="run that commit beside this checkout")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size")
    arguments = parser.parse_args()
    known = tuple(beside.PARTS) if arguments.against else PARTS
    parts = arguments.parts or known
    if unknown := set(parts) - set(known):
        parser.error(f"unknown part: {', '.join(unknown)}")
    database = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite"
    print(f"{database}, Python {platform.python_version()}, {os.cpu_count()} cores")
    if arguments.against:
        return beside.compare(arguments.against, parts, arguments.scale)
    points = round(POINTS * arguments.scale)
    if set(parts) - {"month-end", "pages", "reconciling"}:
        billing = billing_and_printing(points, list(parts))
        if "growth" in parts:
            growth(points * GROWTH, billing)
    if "month-end" in parts:
        month_end(round(MONTH_END_POINTS * arguments.scale))
    if "pages" in parts:
        pages(points)
    if "reconciling" in parts:
        for size in (MONTH_END_POINTS // GROWTH, MONTH_END_POINTS):
            reconciling(round(size * arguments.scale))


if __name__ == "__main__":
    main()
