"""Loads versions for checking and comparing, as far as a given user may see their prices."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from decisions.access import access_of
from decisions.models.companies import Company
from tariffs.models.prices import ConnectionFee
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_price_book
from tariffs.rules.comparison import Comparison, compare
from tariffs.rules.fees import Fee
from tariffs.rules.findings import Finding
from tariffs.rules.review import Review


def works_for(user: Any, company_id: int) -> bool:
    access = access_of(user)
    return access.unlimited or company_id in access.company_ids


def load_reviews(company: Company, rows: Sequence[TariffVersion], *, user: Any) -> list[Review]:
    """A review of each of these versions of the company, in a fixed number of queries."""
    inside = works_for(user, company.pk)
    book = load_price_book(company, with_supplier_rows=inside)
    versions = {version.id: version for version in book.history(company.code).versions}
    fees = defaultdict(list)
    for version_id, dn, casing, rate, pk in ConnectionFee.objects.filter(
        version__company=company
    ).values_list("version_id", "dn", "casing", "rate", "pk"):
        fees[version_id].append(Fee(dn, casing, rate, pk))
    permits = [licence.as_permit() for licence in company.licences.all()]
    today = timezone.localdate()
    return [
        Review(versions[row.pk], book, today, fees, permits, row.window_reason, inside)
        for row in rows
    ]


def load_review(version: TariffVersion, *, user: Any) -> Review:
    return load_reviews(version.company, [version], user=user)[0]


def findings_of(version: TariffVersion, *, user: Any) -> list[Finding]:
    return load_review(version, user=user).findings()


def changes_of(version: TariffVersion, *, user: Any) -> Comparison | None:
    """Against the version that it replaces, if there is one."""
    review = load_review(version, user=user)
    previous = review.previous
    return compare(previous, review) if previous else None
