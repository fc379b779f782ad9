"""Which issued statements may rest on a changed row. Checking the marks sorts out the rest."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import TypeVar

from django.db.models import Max

from billing.rules.timeline import REACH
from billing.statements.operations.marks import (
    issued_in,
    mark_companies,
    mark_customers,
    mark_histories,
    mark_meters,
    mark_points,
    mark_regrouped,
)
from billing.statements.operations.reconciliation import note_change
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Meter, Reading
from billing.supply.models.outages import Outage
from billing.supply.models.vat import VatRate
from billing.supply.queries.edges import edges_resting_on
from common.batches import batches
from common.changes import before_and_after, on_change
from common.periods import DAY, Period
from decisions.models.companies import Company
from tariffs.models.prices import PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import with_buyers
from tariffs.queries.copies import billed_from_rows

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

ALWAYS = Period.between(None, None)


@on_change(Reading)
def readings_changed(readings: Sequence[Reading]) -> None:
    reach = (Company.objects.aggregate(days=Max("reading_tolerance_days"))["days"] or 0) * DAY
    meters_by_month: defaultdict[Period, set[int]] = defaultdict(set)
    for day, meters in _grouped(
        (reading.read_on, reading.meter_id) for reading in readings
    ).items():
        # A reading near a month's end closes that month and opens the next.
        for month in Period(day - reach, day + reach + DAY).months():
            meters_by_month[month] |= meters
    for month, meters in meters_by_month.items():
        mark_meters(meters, month)
    if issued_in(ALWAYS).exists():
        days = [(reading.meter_id, reading.read_on) for reading in readings]
        for edge, points in edges_resting_on(days).items():
            mark_points(points, Period(edge - REACH, edge + DAY + REACH))
    # An outage is estimated from the month before it.
    for outage in Outage.objects.filter(previous=None, agreed=None):
        before = Period.month_of(outage.valid_from.replace(day=1) - DAY)
        if outage.meter_id in meters_by_month.get(before, ()):
            mark_meters({outage.meter_id}, outage.span)


@on_change(Company)
def companies_changed(companies: Sequence[Company]) -> None:
    """The first month billed here is also the first that is reconciled."""
    note_change(
        {
            new.pk
            for old, new in before_and_after(companies)
            if old and old.billing_from != new.billing_from
        }
    )


@on_change(Meter)
def meters_changed(meters: Sequence[Meter]) -> None:
    mark_meters({meter.pk for meter in meters}, ALWAYS)


@on_change(Installation)
def installations_changed(installations: Sequence[Installation]) -> None:
    for period, points in _grouped((row.span, row.point_id) for row in installations).items():
        if issued_in(period).exists():
            mark_points(points, period)
    mark_histories({row.point_id for row in installations})
    # A deduction may have ended, or may now belong to another point of the meter in front.
    parents = {row.deduct_from_id for row in installations if row.deduct_from_id}
    for batch in batches(list({row.meter_id for row in installations})):
        deducted = Installation.objects.filter(deduct_from__in=batch)
        parents.update(deducted.values_list("deduct_from", flat=True))
    if parents:
        mark_meters(parents, ALWAYS)


@on_change(Terms)
def terms_changed(terms: Sequence[Terms]) -> None:
    regrouped = {
        new.pk: new for old, new in before_and_after(terms) if _is_only_regrouped(old, new)
    }
    mark_regrouped(regrouped.values())
    terms = [row for row in terms if row.pk not in regrouped]
    for period, rows in _grouped(
        (row.span, (row.customer_id, row.point_id)) for row in terms
    ).items():
        # A rebate for these days may stand on a later statement.
        if issued_in(Period(period.first, date.max)).exists():
            mark_customers({customer for customer, _point in rows}, period)
            mark_points({point for _customer, point in rows}, period)
            # A customer who has no statement yet has none to mark.
            theirs = Company.objects.filter(customers__in={customer for customer, _point in rows})
            note_change(set(theirs.values_list("pk", flat=True)))
    mark_histories({row.point_id for row in terms})


@on_change(SupplierPrice, VatRate)
def dated_prices_changed(rows: Sequence[SupplierPrice | VatRate]) -> None:
    for period, companies in _grouped((row.span, row.company_id) for row in rows).items():
        own = {company for company in companies if company}
        is_statutory = None in companies
        everyone = Company.objects.values_list("pk", flat=True)
        mark_companies(set(everyone) if is_statutory else own, period)


@on_change(TariffVersion)
def versions_changed(versions: Sequence[TariffVersion]) -> None:
    """A version that comes twice, old and new, matters only if its dates differ."""
    states = defaultdict(list)
    for version in versions:
        states[version.pk].append(
            (
                version.introduced_on,
                version.valid_until,
                version.series,
                version.decision_id,
                version.follows_id,
                version.amends_id,
            )
        )
    _mark_versions(
        version for version in versions if states[version.pk][:1] * 2 != states[version.pk]
    )


@on_change(TariffGroup)
def groups_changed(groups: Sequence[TariffGroup]) -> None:
    _mark_versions(billed_from_rows().filter(pk__in={group.version_id for group in groups}))


@on_change(PriceLink)
def links_changed(links: Sequence[PriceLink]) -> None:
    _mark_versions(
        billed_from_rows().filter(groups__in={link.group_id for link in links}).distinct()
    )


def _is_only_regrouped(old: Terms | None, new: Terms) -> bool:
    columns = (field.attname for field in Terms._meta.concrete_fields)
    return old is not None and [
        name for name in columns if getattr(old, name) != getattr(new, name)
    ] == ["invoice_group"]


def _mark_versions(versions: Iterable[TariffVersion]) -> None:
    for version in versions:
        if version.introduced_on:
            later = TariffVersion.objects.filter(
                company=version.company_id,
                series=version.series,
                introduced_on__gt=version.introduced_on,
            ).exclude(pk=version.pk)
            next_on = (
                later.order_by("introduced_on").values_list("introduced_on", flat=True).first()
            )
            period = Period.between(version.introduced_on, next_on - DAY if next_on else None)
            mark_companies(with_buyers(version.company_id), period)


def _grouped(pairs: Iterable[tuple[_Key, _Value]]) -> dict[_Key, set[_Value]]:
    groups = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return groups
