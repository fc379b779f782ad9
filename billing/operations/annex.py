"""What a document copies at the moment of issue, beyond its own bill."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from billing.rules.statement import Bill
from decisions.models.companies import Company


def annexes(
    *, company: Company, month: date, issued_on: date, bills: Mapping[int, Bill]
) -> dict[int, dict[str, Any]]:
    """The `Statement.annex` of each customer's document, just before a batch is issued."""
    return {customer: {} for customer in bills}
