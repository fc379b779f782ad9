"""A digest of all that a customer's issued months rest on. It asks no listener what has changed."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from functools import cache
from typing import Any

from django.db.models import Model, Q, QuerySet

from billing.rules.timeline import REACH
from billing.statements.models.statements import Statement
from billing.supply.models.contracts import Contract
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Reading
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.outages import Outage, Temperature
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.substations import Building
from billing.supply.models.vat_treatments import VatTreatment
from billing.supply.queries.deductions import meters_behind
from billing.supply.queries.month import load_vat_table
from common.periods import DAY, Period, month_end
from decisions.models.companies import Company
from tariffs.queries.books import load_price_book

#: Raise it when a rule changes, so that every issued month is looked at once more.
RULES = 1

#: Rows with all their columns, so that a new column needs no entry here.
_Rows = defaultdict[int, list[Any]]


def horizon(month: date) -> date:
    """The last day whose reading can close that month."""
    return month_end(month) + REACH + DAY


class Histories:
    """A batch of customers, with their points and those that share a substation or a meter."""

    def __init__(self, company: Company, customer_ids: Collection[int]) -> None:
        self._company = company
        self._book, self._vat = load_price_book(company), load_vat_table(company)
        self._prices = cache(self._prices_of)

        self._points = _with_neighbours(customer_ids)
        points = set[int]().union(*self._points.values())
        self._terms = _by("point_id", Terms.objects.filter(point__in=points))
        self._buildings = _by(
            "point_id", Building.objects.filter(point__in=points), "substation__utility_runs_pipes"
        )
        installations = Installation.objects.filter(point__in=points)
        self._meters = _by("point_id", installations, "meter__kind", "meter__unit", "meter__digits")
        meters = [row.meter_id for rows in self._meters.values() for row in rows]
        self._outages = _by("meter_id", Outage.objects.filter(meter__in=meters))
        self._readings: _Rows = defaultdict(list)
        readings = Reading.objects.filter(meter__in=meters).order_by("meter_id", "read_on")
        for row in readings.values_list(
            "meter_id", "read_on", "value", "rollover", "estimated", named=True
        ):
            self._readings[row.meter_id].append(row)

        self._contracts = _by("point_id", Contract.objects.filter(point__in=points))
        self._rebates = _by("point_id", Rebate.objects.filter(point__in=points))
        self._point_charges = _by("point_id", OtherCharge.objects.filter(point__in=points))
        theirs = Q(customer__in=customer_ids)
        self._charges = _by("customer_id", OtherCharge.objects.filter(theirs))
        self._penalties = _by("customer_id", Penalty.objects.filter(theirs))
        self._treatments = _by("company_id", VatTreatment.objects.filter(company=company))
        self._temperatures = _by("company_id", Temperature.objects.filter(company=company))
        issued = Statement.objects.filter(theirs, issued_on__isnull=False).order_by()
        self._documents = defaultdict(list)
        for customer, month in issued.values_list("customer_id", "month"):
            self._documents[customer].append(month)

    def digest(self, customer: int, first: date, through: date) -> str:
        """Of the months from `first` to `through`. Later readings and prices leave it as it is."""
        points, until = sorted(self._points[customer]), horizon(through)

        def at_points(rows: _Rows) -> list[Any]:
            return [row for point in points for row in rows[point]]

        terms, buildings, meters = map(at_points, (self._terms, self._buildings, self._meters))
        outages = [row for each in meters for row in self._outages[each.meter_id]]
        priced_extras = [*at_points(self._rebates), *self._penalties[customer]]
        days = Period(min([first, *(row.first_day for row in priced_extras)]), month_end(through))
        groups = sorted({row.group for row in (*terms, *self._penalties[customer])})
        last_change = max(_changes([*terms, *buildings], until), default=date.min)
        weather = self._temperatures[self._company.pk] if outages else []
        inputs = (
            (RULES, self._company.reading_tolerance_days),
            sum(month <= through for month in self._documents[customer]),
            [tuple(row) for row in (*terms, *buildings, *meters, *outages, *priced_extras)],
            [self._readings_until(each.meter_id, until, last_change) for each in meters],
            [
                *at_points(self._contracts),
                *at_points(self._point_charges),
                *self._charges[customer],
            ],
            [row for row in weather if row.valid_from <= until],
            self._treatments[self._company.pk] if priced_extras else [],
            [self._prices(group, days) for group in groups],
        )
        return _hashed(inputs)

    def _readings_until(self, meter: int, until: date, last_change: date) -> list[tuple[Any, ...]]:
        """An edge after the last real reading rests on the next one, however late that is."""
        readings = self._readings[meter]
        known = [row for row in readings if row.read_on <= until]
        if not any(row.read_on >= last_change and not row.estimated for row in known):
            known += [row for row in readings[len(known) :] if not row.estimated][:1]
        return [tuple(row) for row in known]

    def _prices_of(self, group: str, days: Period) -> str:
        quotes = [
            (stretch, quote.rates, quote.problems, quote.carrier_problems)
            for month in days.months()
            for stretch, quote in self._book.stretches(group, month)
        ]
        vat = [(part, rate) for span, rate in self._vat.rates if (part := span.overlap(days))]
        return _hashed((quotes, vat))


def _with_neighbours(customer_ids: Collection[int]) -> defaultdict[int, set[int]]:
    terms = Terms.objects.filter(customer__in=customer_ids).order_by()
    own = list(terms.values_list("customer_id", "point_id"))
    fed = Building.objects.filter(point__in={point for _customer, point in own})
    buildings = Building.objects.filter(substation__in=fed.values("substation")).order_by()
    stations = defaultdict(set)
    members: defaultdict[int, set[int]] = defaultdict(set)
    for point, station in buildings.values_list("point_id", "substation__point_id"):
        stations[point].add(station)
        members[station] |= {point, station}
    points: defaultdict[int, set[int]] = defaultdict(set)
    for customer, point in own:
        points[customer].update({point}, *(members[station] for station in stations[point]))
    behind = meters_behind(set[int]().union(*points.values()))
    for theirs in points.values():
        theirs.update([row.point_id for point in theirs for row in behind.get(point, ())])
    return points


def _by(key: str, rows: QuerySet[Model], *also: str) -> _Rows:
    columns = [field.attname for field in rows.model._meta.concrete_fields]
    grouped: _Rows = defaultdict(list)
    for row in rows.order_by("pk").values_list(*columns, *also, named=True):
        grouped[getattr(row, key)].append(row)
    return grouped


def _changes(dated: Iterable[Any], until: date) -> Iterable[date]:
    ends = (day for row in dated for day in (row.valid_from - DAY, row.valid_until))
    return (day for day in ends if day and day <= until)


def _hashed(value: object) -> str:
    return hashlib.blake2b(repr(value).encode(), digest_size=16).hexdigest()
