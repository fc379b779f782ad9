"""Checks that price every group throughout a version's term, as billing would."""

from collections.abc import Iterator
from datetime import date
from itertools import islice

from common.notes import Note, note
from common.periods import DAY, Period
from tariffs.rules.changes import column_name, price_changes
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.prices import PER_MW, Group, GroupKind
from tariffs.rules.pricing import PriceBook, Quote, Rate
from tariffs.rules.validity import Version

# A term is rarely over three years; this keeps a mistyped last day from costing minutes.
LONGEST_CHECKED_DAYS = 10 * 366


def pricing_findings(book: PriceBook, version: Version, term: Period) -> Iterator[Finding]:
    days = _days_of_change(book, term)
    for group in version.groups.values():
        if group.kind == GroupKind.SOURCE:
            continue
        quotes = {
            day: book.quote_version(version, group.symbol, day)
            for day in (days if group.links else days[:1])
        }
        yield from _obstacles(group, quotes, term)
        for rate in quotes[term.first].rates:
            if (rate.company, rate.group) == (version.company, group.symbol):
                yield from _wrong_blend_result(group, rate, term.first)


def overruled_supplier_rows(book: PriceBook, version: Version, term: Period) -> Iterator[Finding]:
    """The buyer's own rows that give other prices than the supplier's approved tariff."""
    linked = {(link.company, link.group) for g in version.groups.values() for link in g.links}
    rows = [row for row in book.supplier_rows if (row.company, row.group) in linked]
    days = _days_of_change(book, term) if rows else []
    for row in rows:
        approved = (
            now.version
            for day in days
            if day in row.period
            for now in book.history(row.company).standings(day)
            if now.applies and now.version.case and row.group in now.version.groups
        )
        for theirs in dict.fromkeys(approved):
            changes = price_changes(row.prices, theirs.groups[row.group].prices).values()
            if any(change.difference for change in changes):
                said = note(
                    "supplier_row_overruled",
                    company=row.company,
                    group=row.group,
                    tariff=theirs.name,
                )
                yield Finding(Check.SUPPLIER_PRICES, Severity.WARNING, said)


def _days_of_change(book: PriceBook, term: Period) -> list[date]:
    """The first day, and each on which another company's version or a supplier row turns."""
    others = [history for code, history in book.histories.items() if code != book.buyer]
    days, before = [], None
    for day in islice(term, LONGEST_CHECKED_DAYS):
        sources = (
            [now.version for other in others for now in other.standings(day) if now.applies],
            [day in row.period for row in book.supplier_rows],
        )
        if sources != before:
            days.append(day)
        before = sources
    return days


def _obstacles(group: Group, quotes: dict[date, Quote], term: Period) -> Iterator[Finding]:
    """Each cause once, as of the first day on which it arises."""
    seen = set()
    for day, quote in quotes.items():
        for problem in (*quote.problems, *quote.carrier_problems):
            cause = (problem.code, *(fact for fact in problem.facts if fact[0] != "day"))
            if cause not in seen and problem.code != "wrong_weights":
                seen.add(cause)
                yield _as_finding(problem, group, day, term, always=problem in quote.problems)


def _as_finding(problem: Note, group: Group, day: date, term: Period, *, always: bool) -> Finding:
    severity = Severity.ERROR if always and day == term.first else Severity.WARNING
    if problem.code == "price_cycle":
        return Finding(Check.CYCLE, Severity.ERROR, problem, group.symbol)
    if problem.code == "no_supplier_prices" and day > term.first:
        said = note(
            "supplier_prices_end",
            company=problem["company"],
            group=problem["group"],
            last_day=day - DAY,
            term_end=term.last,
        )
        return Finding(Check.SUPPLIER_PRICES, severity, said, group.symbol)
    of_supplier = problem.code in ("no_supplier_prices", "supplier_row_lacks_price")
    check = Check.SUPPLIER_PRICES if of_supplier else Check.UNBILLABLE
    said = note("cannot_bill" if always else "cannot_bill_carrier", why=problem)
    return Finding(check, severity, said, group.symbol)


def _wrong_blend_result(group: Group, rate: Rate, day: date) -> Iterator[Finding]:
    # A group that links to itself prints an input to its blend, not the result.
    if not rate.blend or any(
        (p.company, p.group) == (rate.company, rate.group) for p in rate.blend
    ):
        return
    results = {str(rate.charge): rate.price.full}
    if rate.charge in PER_MW:
        results = {
            f"{rate.charge}_year": rate.price.full,
            f"{rate.charge}_month": rate.price.billed,
        }
    for column, result in results.items():
        printed = getattr(group.prices, column)
        if printed is not None and printed != result:
            said = note(
                "blend_differs", price=column_name(column), printed=printed, result=result, day=day
            )
            yield Finding(Check.BLEND_RESULT, Severity.WARNING, said, group.symbol)
            return
