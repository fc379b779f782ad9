"""Loads the rebates, penalties and other charges that stand on a month's statements."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date

from django.db.models import Q, QuerySet

from billing.rules import penalties, rebates
from billing.rules.extras import Extra, FixedAmount, Party
from billing.rules.lines import paragraph
from billing.supply.models.billable import Billable
from billing.supply.models.customers import Terms
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.parties import parties_at
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.substations import Substation
from billing.supply.models.vat_treatments import VatTreatment
from common.amounts import ZERO
from common.fields import amount_of
from common.periods import Period

_BASES = {OtherCharge.Kind.ROOM.value: paragraph("18"), "connection": paragraph("36")}


def billed_in(company: str, month: date) -> list[QuerySet]:
    running = Q(Q(last_month=None) | Q(last_month__gte=month), monthly=True, billed_in__lte=month)
    return [
        Rebate.objects.filter(company__code=company, billed_in=month),
        Penalty.objects.filter(company__code=company, billed_in=month).select_related("point"),
        OtherCharge.objects.filter(Q(billed_in=month) | running, company__code=company),
    ]


def customers_with_extras(company: str, month: date) -> Q:
    """Those who may be due a statement though they are not supplied in that month."""
    of_rebates, of_penalties, others = billed_in(company, month)
    rebated = {
        party.customer
        for row, parties in _with_parties(list(of_rebates), month)
        for party in parties
        if party.period.last < month
    }
    return (
        Q(pk__in=rebated)
        | Q(pk__in=of_penalties.values("customer"))
        | Q(pk__in=others.exclude(customer=None).values("customer"))
    )


def load_extras(
    company: str, month: date, customer_ids: Collection[int]
) -> defaultdict[int, list[Extra]]:
    of_rebates, of_penalties, others = billed_in(company, month)
    theirs = Q(customer__in=customer_ids)
    at_their_points = Q(point__in=Terms.objects.filter(theirs).values("point")) | Q(
        point__in=Substation.objects.values("point")
    )
    rows = [
        *of_rebates.filter(at_their_points).order_by("first_day", "pk"),
        *of_penalties.filter(theirs).order_by("last_day", "pk"),
        *others.filter(theirs | at_their_points).order_by("reference"),
    ]
    extras = defaultdict(list)
    for extra, parties in as_extras(rows, company, month):
        for customer in {party.customer for party in parties}:
            extras[customer].append(extra)
    return extras


def as_extras(
    rows: Sequence[Billable], company: str, month: date
) -> list[tuple[Extra, list[Party]]]:
    """The rows as the rules take them for one month, each with those whom it concerns."""
    if not rows:
        return []
    treatments = VatTreatment.objects.filter(company__code=company, outside_vat=True)
    untaxed = set(treatments.values_list("kind", flat=True))
    return [
        (_as_extra(row, parties, month, untaxed), parties)
        for row, parties in _with_parties(rows, month)
    ]


def _with_parties(rows: Sequence[Billable], month: date) -> list[tuple[Billable, list[Party]]]:
    """`Billable.parties` for many rows, in a fixed few queries."""
    points = {row: point for row in rows if (point := _paying_point(row))}
    known = parties_at(set(points.values()), Period.between(None, None)) if points else {}
    return [
        (row, [each for each in known[points[row]] if each.period.overlap(_days(row, month))])
        if row in points
        else (row, row.parties())
        for row in rows
    ]


def _paying_point(row: Billable) -> int | None:
    return row.point_id if isinstance(row, Rebate | OtherCharge) else None


def _days(row: Billable, month: date) -> Period:
    return Period.month_of(month) if isinstance(row, OtherCharge) else row.period


def _as_extra(row: Billable, parties: list[Party], month: date, untaxed: set[str]) -> Extra:
    if isinstance(row, Rebate):
        return _rebate(row, parties, taxed=row.kind not in untaxed)
    if isinstance(row, Penalty):
        return _penalty(row, parties, taxed=row.kind not in untaxed)
    assert isinstance(row, OtherCharge)
    return FixedAmount(
        charge=row.kind,
        period=_days(row, month),
        parties=parties,
        unit_price=amount_of(row.unit_price),
        quantity=row.quantity,
        unit=row.unit,
        taxed=not row.outside_vat,
        vat_rate=row.vat_rate,
        description=row.description,
        formula=row.formula,
        legal_basis=_BASES.get(row.kind, ""),
    )


def _rebate(row: Rebate, parties: list[Party], *, taxed: bool) -> Extra:
    is_late = row.kind == Rebate.Kind.LATE
    if row.agreed is not None:
        return FixedAmount(
            charge="rebate_agreed",
            period=row.period,
            parties=parties,
            unit_price=-amount_of(row.agreed),
            taxed=taxed,
            protocol=row.protocol,
            description=row.reason,
            legal_basis=rebates.LATE_BASIS if is_late else rebates.LIMITED_BASIS,
        )
    if is_late:
        return rebates.LateHeating(row.period, parties, taxed, row.protocol)
    return rebates.LimitedPower(row.period, parties, row.due_mw, row.actual_mw, taxed, row.protocol)


def _penalty(row: Penalty, parties: list[Party], *, taxed: bool) -> Extra:
    if row.agreed is not None:
        return FixedAmount(
            charge=row.kind,
            period=row.period,
            parties=parties,
            unit_price=amount_of(row.agreed),
            taxed=taxed,
            protocol=row.protocol,
            description=row.reason,
            legal_basis=penalties.OFFENCES[row.kind].legal_basis,
        )
    return penalties.Penalty(row.kind, parties[0], row.heat_gj or ZERO, taxed, row.protocol)
