from collections.abc import Collection
from datetime import date

from billing.rules.statement import Bill, bill
from billing.supply.queries.month import load_accounts, load_month
from decisions.models.companies import Company


def compute_bills(
    company: Company, first_day: date, customer_ids: Collection[int]
) -> dict[int, Bill]:
    """What today's data gives for each customer, in the order of their codes. Stores nothing."""
    month = load_month(company, first_day)
    return {pk: bill(account, month) for pk, account in load_accounts(month, customer_ids).items()}
