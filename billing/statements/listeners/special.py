"""Which issued statements may rest on a changed substation, outage, contract or extra."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from django.db import transaction

from billing.statements.models.statements import Run
from billing.statements.operations.drafts import draft_missing
from billing.statements.operations.marks import (
    mark_customers,
    mark_histories,
    mark_meters,
    mark_points,
)
from billing.supply.models.billable import Billable
from billing.supply.models.contracts import Contract
from billing.supply.models.meters import Installation
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.outages import Outage, Temperature
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.substations import Building, Substation
from billing.supply.models.vat_treatments import VatTreatment
from common.changes import on_change
from common.periods import Period, add_months


@on_change(Substation)
def substations_changed(substations: Sequence[Substation]) -> None:
    mark_points({row.point_id for row in substations}, Period.between(None, None))


@on_change(Building)
def buildings_changed(buildings: Sequence[Building]) -> None:
    for row in buildings:
        mark_points({row.point_id, row.substation.point_id}, row.span)
    mark_histories({pk for row in buildings for pk in (row.point_id, row.substation.point_id)})


@on_change(Contract)
def contracts_changed(contracts: Sequence[Contract]) -> None:
    for row in contracts:
        mark_points({row.point_id}, row.span)


@on_change(Outage)
def outages_changed(outages: Sequence[Outage]) -> None:
    for row in outages:
        mark_meters({row.meter_id}, row.span)
    # Other months may open on its last day's reading, or rest an estimate or an edge on its days.
    served = Installation.objects.filter(meter__in={row.meter_id for row in outages})
    mark_histories(set(served.values_list("point_id", flat=True)))


@on_change(Temperature)
def temperatures_changed(temperatures: Sequence[Temperature]) -> None:
    outages = Outage.objects.filter(meter__company__in={row.company_id for row in temperatures})
    for outage in outages:
        needed = Period(add_months(outage.valid_from.replace(day=1), -1), outage.span.last)
        if any(row.span.overlap(needed) for row in temperatures):
            outages_changed([outage])


@on_change(Rebate, Penalty, OtherCharge)
def extras_changed(rows: Sequence[Billable]) -> None:
    concerned: defaultdict[tuple[int, Period], set[int]] = defaultdict(set)
    for row in rows:
        concerned[row.company_id, row.months] |= {party.customer for party in row.parties()}
    for (company, months), customers in concerned.items():
        mark_customers(customers, months)
        transaction.on_commit(partial(_draft_left_out, company, months, customers), robust=True)


def _draft_left_out(company_id: int, months: Period, customer_ids: set[int]) -> None:
    """A month that is already computed would otherwise go without a payer who was not in it."""
    runs = Run.objects.filter(company=company_id, month__range=(months.first, months.last))
    for run in runs.select_related("company"):
        draft_missing(company=run.company, month=run.month, customer_ids=customer_ids)


@on_change(VatTreatment)
def treatments_changed(treatments: Sequence[VatTreatment]) -> None:
    for row in treatments:
        for model in (Rebate, Penalty):
            extras_changed(list(model.objects.filter(company=row.company_id, kind=row.kind)))
