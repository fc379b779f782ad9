"""Loads tariffs into the shapes that the rules work on, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields

from django.db.models import QuerySet

from common.periods import Period
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.rules.cases import Case
from tariffs.models.prices import PriceLink, SupplierPrice
from tariffs.models.versions import TariffVersion
from tariffs.queries.copies import groups_as_approved
from tariffs.rules.prices import PRICE_COLUMNS, PriceList
from tariffs.rules.pricing import PriceBook, SupplierRow
from tariffs.rules.validity import TariffHistory, Version

_VERSION_COLUMNS = [
    *("pk", "company", "company__code", "name", "series", "introduced_on"),
    *("decision", "amends", "valid_until", "note", "follows", "no_decision_reason"),
    *("submitted_on", "lock"),
]


def load_price_book(company: Company, *, with_supplier_rows: bool = True) -> PriceBook:
    """The company's tariffs and those that they link to, however indirectly.

    Leave the supplier rows out for a reader from outside the company: they are private.
    """
    rows = load_supplier_rows([company.pk])[company.pk] if with_supplier_rows else []
    return PriceBook(company.code, load_histories(with_suppliers(company.pk)), rows)


def load_histories(
    company_ids: Iterable[int],
    *,
    with_groups: bool = True,
    priced: QuerySet[TariffVersion] | None = None,
) -> dict[str, TariffHistory]:
    """Each company's versions and cases, by company code, with the prices that are billed.

    Given `priced`, other versions may come without their groups.
    """
    company_ids = list(company_ids)
    groups = groups_as_approved(company_ids, priced) if with_groups else {}
    cases = load_cases(company_ids)
    # Plain values: building model instances would take most of the time.
    stored = TariffVersion.objects.filter(company__in=company_ids).values(*_VERSION_COLUMNS)
    rows = {row["pk"]: row for row in stored}
    versions: dict[int, Version] = {}

    def build(pk: int) -> Version:
        if pk not in versions:
            row = rows[pk]
            follows = build(row["follows"]) if row["follows"] else None
            case = cases[row["company"]][row["decision"]] if row["decision"] else None
            versions[pk] = Version(
                company=row["company__code"],
                name=row["name"],
                series=row["series"],
                introduced_on=row["introduced_on"],
                case=follows.case if follows else case,
                amends=build(row["amends"]) if row["amends"] else None,
                valid_until=row["valid_until"],
                groups=groups.get(pk, {}),
                note=row["note"],
                id=pk,
                follows=follows,
                no_decision_reason=row["no_decision_reason"],
                is_submitted=bool(row["submitted_on"])
                or row["lock"] == TariffVersion.Lock.APPROVED,
            )
        return versions[pk]

    versions_of = defaultdict(list)
    for pk, row in rows.items():
        versions_of[row["company"], row["company__code"]].append(build(pk))
    return {
        code: TariffHistory(own, list(cases[company_id].values()))
        for (company_id, code), own in versions_of.items()
    }


def load_cases(company_ids: Iterable[int]) -> defaultdict[int, dict[int, Case]]:
    """By the id of the company, then of the decision."""
    columns = [field.name for field in fields(Case)]
    stored = Decision.objects.filter(company__in=company_ids)
    cases: defaultdict[int, dict[int, Case]] = defaultdict(dict)
    for pk, company_id, *facts in stored.values_list("pk", "company", *columns):
        cases[company_id][pk] = Case(*facts)
    return cases


def load_supplier_rows(company_ids: Iterable[int]) -> defaultdict[int, list[SupplierRow]]:
    """Supplier prices by the id of the buying company."""
    stored = SupplierPrice.objects.filter(company__in=company_ids).values_list(
        "pk",
        "company_id",
        "supplier__code",
        "group",
        "valid_from",
        "valid_until",
        "note",
        *PRICE_COLUMNS,
    )
    rows: defaultdict[int, list[SupplierRow]] = defaultdict(list)
    for pk, buyer, supplier, group, first, last, note, *prices in stored:
        rows[buyer].append(
            SupplierRow(supplier, group, Period.between(first, last), PriceList(*prices), note, pk)
        )
    return rows


def with_suppliers(company_id: int) -> set[int]:
    """The company and all whose prices it links to, however indirectly."""
    return _reachable(company_id, "group__version__company", "source_company")


def with_buyers(company_id: int) -> set[int]:
    """The company and all that link to its prices, however indirectly."""
    return _reachable(company_id, "source_company", "group__version__company")


def _reachable(company_id: int, start: str, end: str) -> set[int]:
    steps = set(PriceLink.objects.order_by().values_list(start, end).distinct())
    reached = {company_id}
    while further := {there for here, there in steps if here in reached} - reached:
        reached |= further
    return reached
