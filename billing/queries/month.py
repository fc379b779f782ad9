"""Loads a company's month for the billing rules, a batch of customers in a fixed few queries."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import TypeVar

from django.db.models import Q, QuerySet

from billing.models.customers import Customer, Terms
from billing.models.vat import VatRate
from billing.queries.meters import load_meters
from billing.rules.content import Buyer, Seller
from billing.rules.facts import Account, Month, Point, Supply
from billing.rules.statement import Bill, bill
from billing.rules.vat import VatTable
from common.periods import DAY, Period
from decisions.models.companies import Company
from tariffs.queries.books import load_price_book
from tariffs.rules.pricing import PriceBook

#: Customers per batch: one transaction, and one chunk of a job.
BATCH_SIZE = 1000

Key = TypeVar("Key", int, str)


def batches(ids: Sequence[Key]) -> Iterator[list[Key]]:
    return (list(ids[start : start + BATCH_SIZE]) for start in range(0, len(ids), BATCH_SIZE))


def compute_bills(
    company: Company, first_day: date, customer_ids: Collection[int]
) -> dict[int, Bill]:
    """What today's data gives for each customer, in the order of their codes. Stores nothing."""
    month = load_month(company, first_day)
    return {pk: bill(account, month) for pk, account in load_accounts(month, customer_ids).items()}


def customers_to_bill(company: Company, first_day: date) -> QuerySet[Customer]:
    supplied = terms_during(Period.month_of(first_day)).values("customer")
    return Customer.objects.filter(company=company, pk__in=supplied)


def terms_during(period: Period) -> QuerySet[Terms]:
    return Terms.objects.filter(
        Q(valid_until=None) | Q(valid_until__gte=period.first), valid_from__lte=period.last
    )


def load_month(company: Company, first_day: date, *, book: PriceBook | None = None) -> Month:
    seller: Seller = {
        "code": company.code,
        "name": company.name,
        "nip": company.nip,
        "street": company.street,
        "postcode": company.postcode,
        "city": company.city,
        "bank_account": company.bank_account,
        "is_demo": company.is_demo,
    }
    return Month(
        period=Period.month_of(first_day),
        seller=seller,
        book=book or load_price_book(company),
        vat=load_vat_table(company),
        reading_tolerance=company.reading_tolerance_days,
        company_names=dict(Company.objects.values_list("code", "name")),
    )


def load_vat_table(company: Company) -> VatTable:
    rows = VatRate.objects.filter(Q(company=company) | Q(company=None))
    own_first = sorted(rows, key=lambda row: row.company_id is None)
    return VatTable(tuple((row.span, row.rate) for row in own_first))


def load_accounts(month: Month, customer_ids: Collection[int]) -> dict[int, Account]:
    terms = list(
        terms_during(month.period)
        .filter(customer__in=customer_ids)
        .order_by()
        .values_list(
            "point__code",
            "valid_from",
            "valid_until",
            "point_id",
            "customer_id",
            "group",
            "capacity_mw",
            "address",
            named=True,
        )
    )
    terms.sort(key=lambda row: (row.point__code, row.valid_from))
    points = load_points(month, {row.point_id: row.point__code for row in terms})
    supplies = defaultdict(list)
    for row in terms:
        period = Period.between(row.valid_from, row.valid_until)
        supplies[row.customer_id].append(
            Supply(points[row.point_id], period, row.group, row.capacity_mw, row.address)
        )
    return {pk: Account(buyer, supplies[pk]) for pk, buyer in _load_buyers(customer_ids).items()}


def load_points(month: Month, codes: dict[int, str]) -> dict[int, Point]:
    handovers = _load_handovers(month, codes.keys())
    meters = load_meters(month, codes.keys(), whole_history_at=handovers.keys())
    return {
        pk: Point(code, meters[pk], handovers.get(pk, frozenset()), pk)
        for pk, code in codes.items()
    }


def _load_handovers(month: Month, point_ids: Collection[int]) -> dict[int, frozenset[date]]:
    """Per point, the days around each start or end of a customer's supply inside the month."""
    first, last = month.period.first, month.period.last
    changing = Terms.objects.filter(
        Q(valid_from__range=(first + DAY, last)) | Q(valid_until__range=(first, last - DAY)),
        point__in=point_ids,
    )
    starts, ends = set(), set()
    for point, customer, since, until in changing.order_by().values_list(
        "point_id", "customer_id", "valid_from", "valid_until"
    ):
        starts.add((point, customer, since - DAY))
        ends.add((point, customer, until))
    days = defaultdict(set)
    # Where one customer's terms merely change, an end and a start cancel out.
    for point, _customer, day in starts ^ ends:
        if day and first <= day < last:
            days[point] |= {day, day + DAY}
    return {point: frozenset(found) for point, found in days.items()}


def _load_buyers(customer_ids: Collection[int]) -> dict[int, Buyer]:
    rows = (
        Customer.objects.filter(pk__in=customer_ids)
        .order_by("code")
        .values_list(
            "id",
            "code",
            "name",
            "nip",
            "street",
            "postcode",
            "city",
            "kind",
            "language",
            "municipality_name",
            "municipality_nip",
            "municipality_address",
            named=True,
        )
    )
    buyers: dict[int, Buyer] = {}
    for row in rows:
        has_nip = row.nip or row.municipality_nip
        buyers[row.id] = {
            "code": row.code,
            "name": row.name,
            "nip": row.nip,
            "street": row.street,
            "postcode": row.postcode,
            "city": row.city,
            "kind": row.kind or ("business" if has_nip else "consumer"),
            "language": row.language,
        }
        if row.municipality_name:
            buyers[row.id]["municipality"] = {
                "name": row.municipality_name,
                "nip": row.municipality_nip,
                "address": row.municipality_address,
            }
    return buyers
