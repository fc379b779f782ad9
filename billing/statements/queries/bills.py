from collections.abc import Collection, Mapping
from datetime import date

from billing.rules.facts import Account
from billing.rules.shapes import WHOLE, ChainKey, Shape, chain_key, customer_of, shape_of
from billing.rules.shaping import bills_by_shape, layout_of
from billing.rules.statement import Bill, bill
from billing.statements.queries.shapes import issued_chains, layouts_in_force
from billing.supply.queries.month import load_accounts, load_month
from decisions.models.companies import Company


def compute_bills(
    company: Company, first_day: date, customer_ids: Collection[int]
) -> dict[ChainKey, Bill]:
    """What today's data gives for each statement, in the order of the customers' codes.

    Every customer and every issued statement has a bill, if only an empty one. Stores nothing.
    """
    month = load_month(company, first_day)
    accounts = load_accounts(month, customer_ids)
    issued = issued_chains(first_day, customer_ids)
    today = {pk: layout_of(account) for pk, account in accounts.items()}
    issued_shapes: dict[int, set[Shape]] = {}
    for key in issued:
        issued_shapes.setdefault(customer_of(key), set()).add(shape_of(key))
    bills = {}
    for pk, layout in layouts_in_force(first_day, today, issued).items():
        own = bills_by_shape(accounts[pk], month, layout)
        for shape in sorted({*own, *issued_shapes.get(pk, ())} or {WHOLE}):
            bills[chain_key(pk, *shape)] = own.get(shape) or bill(
                Account(accounts[pk].buyer), month
            )
    return bills


def customers_lacking(bills: Mapping[ChainKey, Bill], existing: Collection[ChainKey]) -> set[int]:
    """Those who are due a statement beyond the existing ones."""
    return {
        customer_of(key) for key, each in bills.items() if key not in existing and not each.is_empty
    }
