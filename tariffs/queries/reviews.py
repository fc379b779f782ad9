"""Loads versions for checking and comparing, as far as a given user may see their prices."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from decisions.access import access_of
from decisions.models.companies import Company
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_price_book
from tariffs.queries.copies import fees_as_approved
from tariffs.queries.record import findings_on_record
from tariffs.rules.comparison import Comparison, compare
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
    fees, on_record = fees_as_approved(company.pk), findings_on_record(company)
    permits = [licence.as_permit() for licence in company.licences.all()]
    today = timezone.localdate()
    return [
        Review(versions[row.pk], book, today, fees, permits, row.window_reason, inside, on_record)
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
