"""Checks issued documents against each other: numbering, totals and the continuity of readings."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.rules.content import Register
from billing.rules.evidence import stored_totals
from billing.rules.vat import VatTotal, vat_on
from billing.statements.models.guards import missing_guards
from billing.statements.models.statements import Statement, StatementLine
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
    for check in (_numbering, _totals, _readings):
        for fault in check(issued):
            yield f"{company}: {fault}"


def _numbering(issued: QuerySet[Statement]) -> Iterator[str]:
    rows = issued.order_by("kind", "year", "sequence").values_list(
        "kind", "year", "sequence", "issued_on", "number", named=True
    )
    for _series, documents in groupby(rows.iterator(), key=lambda row: (row.kind, row.year)):
        last_sequence, last_day = 0, date.min
        for _kind, year, sequence, day, number in documents:
            assert sequence and day
            if sequence != last_sequence + 1:
                yield _("There is a gap in the numbers before %(number)s.") % {"number": number}
            if day < last_day or day.year != year:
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


def _readings(issued: QuerySet[Statement]) -> Iterator[str]:
    """Each slice must open on the register on which the one before it closed."""
    # Dropped once both sides are seen.
    waiting: dict[_Joint, tuple[str, tuple[str, str | None]]] = {}
    rows = issued.order_by("month", "customer_id", "-revision").values_list(
        "month", "customer_id", "number", "content", named=True
    )
    for month, of_month in groupby(rows.iterator(), key=lambda row: row.month):
        waiting = {key: side for key, side in waiting.items() if key.day >= month - DAY}
        for _customer, chain in groupby(of_month, key=lambda row: row.customer_id):
            latest = next(chain)
            number, content = latest.number, latest.content
            for part in content["slices"]:
                for use in part["meters"]:
                    ends = {
                        "opening": date.fromisoformat(use.get("first", part["first"])) - DAY,
                        "closing": date.fromisoformat(use.get("last", part["last"])),
                    }
                    for end, day in ends.items():
                        key, state = _Joint(part["point"], use["serial"], day), _state(use[end])
                        if key not in waiting:
                            waiting[key] = number, state
                            continue
                        other, other_state = waiting.pop(key)
                        if other != number and other_state != state:
                            yield _(
                                "Meter %(meter)s does not continue from %(first)s to %(second)s. "
                                "One of them needs a correction."
                            ) % {"meter": use["serial"], "first": other, "second": number}


def _state(register: Register) -> tuple[str, str | None]:
    # `value` counts rollovers from its own month's opening, so only interpolations compare by it.
    return register["on"], register.get("shown", register["value"])
