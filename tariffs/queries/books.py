"""Loads tariffs into the shapes that the rules work on, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields

from common.periods import Period
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.rules.cases import Case
from tariffs.models.prices import PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.rules.prices import PRICE_COLUMNS, Charge, Group, Link, LinkMode, PriceList
from tariffs.rules.pricing import PriceBook, SupplierRow
from tariffs.rules.validity import TariffHistory, Version

_VERSION_COLUMNS = [
    *("pk", "company", "company__code", "name", "series", "introduced_on"),
    *("decision", "amends", "valid_until", "note"),
]


def load_price_book(company: Company, *, with_supplier_rows: bool = True) -> PriceBook:
    """The company's tariffs and those that they link to, however indirectly.

    Leave the supplier rows out for a reader from outside the company: they are private.
    """
    rows = load_supplier_rows([company.pk])[company.pk] if with_supplier_rows else []
    return PriceBook(company.code, load_histories(with_suppliers(company.pk)), rows)


def load_histories(
    company_ids: Iterable[int], *, with_groups: bool = True
) -> dict[str, TariffHistory]:
    """Each company's versions and cases, by company code."""
    company_ids = list(company_ids)
    groups = _load_groups(company_ids) if with_groups else {}
    cases = load_cases(company_ids)
    # Plain values: building model instances would take most of the time.
    stored = TariffVersion.objects.filter(company__in=company_ids).values(*_VERSION_COLUMNS)
    rows = {row["pk"]: row for row in stored}
    versions: dict[int, Version] = {}

    def build(pk: int) -> Version:
        if pk not in versions:
            row = rows[pk]
            versions[pk] = Version(
                company=row["company__code"],
                name=row["name"],
                series=row["series"],
                introduced_on=row["introduced_on"],
                case=cases[row["company"]][row["decision"]] if row["decision"] else None,
                amends=build(row["amends"]) if row["amends"] else None,
                valid_until=row["valid_until"],
                groups=groups.get(pk, {}),
                note=row["note"],
                id=pk,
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


def _load_groups(company_ids: list[int]) -> dict[int, dict[str, Group]]:
    links = defaultdict(list)
    for group_id, charge, mode, company, group, weight in PriceLink.objects.filter(
        group__version__company__in=company_ids
    ).values_list("group_id", "charge", "mode", "source_company__code", "source_group", "weight"):
        links[group_id].append(Link(Charge(charge), LinkMode(mode), company, group, weight))
    groups: dict[int, dict[str, Group]] = defaultdict(dict)
    for pk, version_id, symbol, kind, *prices in TariffGroup.objects.filter(
        version__company__in=company_ids
    ).values_list("pk", "version_id", "symbol", "kind", *PRICE_COLUMNS):
        groups[version_id][symbol] = Group(symbol, PriceList(*prices), kind, tuple(links[pk]), pk)
    return groups
