"""Checks issued documents against each other: numbering, totals and the continuity of readings."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import chain, groupby
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.rules.content import Content, Register
from billing.rules.corrections import supply_differs
from billing.rules.evidence import stored_totals
from billing.rules.shapes import ChainKey, chain_key, customer_of
from billing.rules.vat import VatTotal, vat_on
from billing.statements.models.guards import missing_guards
from billing.statements.models.series import Series
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from billing.statements.queries.shapes import KEY_FIELDS
from common.amounts import ZERO, from_grosze
from common.batches import batches
from common.fields import sum_in_grosze
from common.periods import DAY
from decisions.models.companies import Company


def guard_faults() -> Iterator[str]:
    for name in sorted(missing_guards()):
        yield _("The database lacks the trigger %(name)s. Run migrate.") % {"name": name}


def company_faults(company: Company) -> Iterator[str]:
    issued = company.statements.filter(status=Statement.Status.ISSUED)
    for fault in chain(_numbering(company, issued), _totals(issued), _readings(company, issued)):
        yield f"{company}: {fault}"


def _numbering(company: Company, issued: QuerySet[Statement]) -> Iterator[str]:
    starts = {start.series: start.first_number for start in company.number_starts.all()}
    key = ("company_id", "kind", "year", "series_month")
    rows = issued.order_by(*key, "sequence").values_list(*key, "sequence", "issued_on", "number")
    for series, documents in groupby(rows.iterator(), key=lambda row: Series(*row[: len(key)])):
        last_sequence, last_day = starts.get(series, 1) - 1, date.min
        for *_series, sequence, day, number in documents:
            if sequence != last_sequence + 1:
                yield _("There is a gap in the numbers before %(number)s.") % {"number": number}
            if day < last_day or day.year != series.year or series.month not in (0, day.month):
                yield _("%(number)s is out of date order.") % {"number": number}
            last_sequence, last_day = sequence, day


def _totals(issued: QuerySet[Statement]) -> Iterator[str]:
    for batch in batches(list(issued.order_by("pk").values_list("pk", flat=True))):
        expected: dict[int, dict[Decimal | None, VatTotal]] = {pk: {} for pk in batch}
        sums = (
            StatementLine.objects.filter(statement__in=batch)
            .order_by()
            .values_list("statement_id", "vat_rate", "reversal")
        )
        # Rounding is symmetric, so the VAT of a correction's reversed lines is the old VAT negated.
        for pk, rate, _reversal, grosze in sums.annotate(grosze=sum_in_grosze("net")):
            part, so_far = from_grosze(grosze), expected[pk].get(rate, VatTotal(rate, ZERO, ZERO))
            expected[pk][rate] = VatTotal(rate, so_far.net + part, so_far.vat + vat_on(part, rate))
        stored = Statement.objects.filter(pk__in=batch).values_list(
            "pk", "number", "net", "vat", "gross", "vat_totals"
        )
        for pk, number, net, vat, gross, by_rate in stored:
            totals = set(expected[pk].values())
            printed = set(stored_totals(by_rate))
            lines_net, lines_vat = (
                sum(total.net for total in totals),
                sum(total.vat for total in totals),
            )
            if printed != totals or (net, vat, gross) != (
                lines_net,
                lines_vat,
                lines_net + lines_vat,
            ):
                yield _("The totals of %(number)s differ from its lines.") % {"number": number}


class _Joint(NamedTuple):
    """The day at whose end two slices of a meter meet."""

    point: str
    serial: str
    day: date


class _Side(NamedTuple):
    month: date
    chain: ChainKey
    number: str
    state: tuple[str, str | None]


def _readings(company: Company, issued: QuerySet[Statement]) -> Iterator[str]:
    """Each slice must open on the register on which the one before it closed.

    Where both registers of a slice moved alike, its quantity is right and no correction is due.
    """
    breaks = list(_breaks(issued))
    customers = defaultdict(set)
    for _serial, *sides in breaks:
        for side in sides:
            customers[side.month].add(customer_of(side.chain))
    wrong = {
        (month, key)
        for month, theirs in customers.items()
        for batch in batches(list(theirs))
        for key in _to_be_corrected(company, month, batch)
    }
    for serial, first, second in breaks:
        if wrong & {(side.month, side.chain) for side in (first, second)}:
            yield _(
                "Meter %(meter)s does not continue from %(first)s to %(second)s. "
                "One of them needs a correction."
            ) % {"meter": serial, "first": first.number, "second": second.number}


def _to_be_corrected(company: Company, month: date, customer_ids: list[int]) -> Iterator[ChainKey]:
    fresh = compute_bills(company, month, customer_ids)
    for key, issued in load_chains(month, customer_ids).items():
        if fresh[key].problems or supply_differs(issued, fresh[key]):
            yield key


def _breaks(issued: QuerySet[Statement]) -> Iterator[tuple[str, _Side, _Side]]:
    # Dropped once both sides are seen.
    waiting: dict[_Joint, _Side] = {}
    rows = issued.order_by("month", *KEY_FIELDS, "-edition", "-revision").values_list(
        "month", *KEY_FIELDS, "number", "content", named=True
    )
    for month, of_month in groupby(rows.iterator(), key=lambda row: row.month):
        waiting = {joint: side for joint, side in waiting.items() if joint.day >= month - DAY}
        for key, documents in groupby(
            of_month, key=lambda row: chain_key(row.customer_id, row.invoice_group, row.part)
        ):
            latest = next(documents)
            for joint, register in _joints(latest.content):
                side = _Side(month, key, latest.number, _state(register))
                if (other := waiting.pop(joint, None)) is None:
                    waiting[joint] = side
                elif other.number != side.number and other.state != side.state:
                    yield joint.serial, other, side


def _joints(content: Content) -> Iterator[tuple[_Joint, Register]]:
    for part in content["slices"]:
        for use in part["meters"]:
            eve = date.fromisoformat(use.get("first", part["first"])) - DAY
            last = date.fromisoformat(use.get("last", part["last"]))
            yield _Joint(part["point"], use["serial"], eve), use["opening"]
            yield _Joint(part["point"], use["serial"], last), use["closing"]


def _state(register: Register) -> tuple[str, str | None]:
    # `value` counts rollovers from its own month's opening, so only interpolations compare by it.
    return register["on"], register.get("shown", register["value"])
