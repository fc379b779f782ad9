"""Loads tariffs into the shapes that the rules work on, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable

from common.periods import Period
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from tariffs.models.prices import PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.rules.prices import PRICE_COLUMNS, Charge, Group, Link, LinkMode, PriceList
from tariffs.rules.pricing import PriceBook, SupplierRow
from tariffs.rules.validity import TariffHistory, Version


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
    decisions = list(Decision.objects.filter(company__in=company_ids))
    cases = {decision.pk: decision.as_case() for decision in decisions}
    rows = TariffVersion.objects.filter(company__in=company_ids).select_related("company").in_bulk()
    versions: dict[int, Version] = {}

    def build(row: TariffVersion) -> Version:
        if row.pk not in versions:
            versions[row.pk] = Version(
                company=row.company.code,
                name=row.name,
                series=row.series,
                introduced_on=row.introduced_on,
                case=cases[row.decision_id] if row.decision_id else None,
                amends=build(rows[row.amends_id]) if row.amends_id else None,
                valid_until=row.valid_until,
                groups=groups.get(row.pk, {}),
                note=row.note,
                id=row.pk,
            )
        return versions[row.pk]

    versions_of, cases_of = defaultdict(list), defaultdict(list)
    for row in rows.values():
        versions_of[row.company].append(build(row))
    for decision in decisions:
        cases_of[decision.company_id].append(cases[decision.pk])
    return {
        company.code: TariffHistory(own, cases_of[company.pk])
        for company, own in versions_of.items()
    }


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
