from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.receivables.rules.matching import (
    Match,
    NamedDocument,
    account_digits,
    match_payment,
    numbers_in,
)
from billing.receivables.rules.old_numbers import OldNumbers
from billing.statements.models.statements import Statement
from common.batches import batches
from decisions.models.companies import Company


class Evidence(NamedTuple):
    title: str
    account: str
    amount: Decimal


def find_matches(company: Company, transfers: Sequence[Evidence]) -> list[Match | None]:
    """The match of each transfer, in order."""
    holders = defaultdict(set)
    for account, customer in company.customers.exclude(bank_account="").values_list(
        "bank_account", "pk"
    ):
        holders[account].add(customer)
    payers = [holders[account_digits(transfer.account)] for transfer in transfers]
    old_numbers = _old_numbers(company)
    split = [
        old_numbers.take_from(transfer.title, whose)
        for transfer, whose in zip(transfers, payers, strict=True)
    ]
    formats = (company.statement_format, company.correction_format)
    mentioned = [numbers_in(rest, formats) for _old, rest in split]
    documents = _documents(company, set().union(*mentioned))
    return [
        match_payment(
            amount=transfer.amount,
            named=old | {documents[number] for number in numbers if number in documents},
            account_holders=whose,
        )
        for transfer, whose, (old, _rest), numbers in zip(
            transfers, payers, split, mentioned, strict=True
        )
    ]


def _old_numbers(company: Company) -> OldNumbers:
    rows = company.opening_balances.values_list("number", "pk", "customer", "amount")
    return OldNumbers(
        (number, NamedDocument(pk, customer, amount, is_opening=True))
        for number, pk, customer, amount in rows
    )


def _documents(company: Company, numbers: set[str]) -> dict[str, NamedDocument]:
    issued = company.statements.filter(status=Statement.Status.ISSUED).order_by()
    return {
        number: NamedDocument(*document)
        for batch in batches(list(numbers))
        for field in ("number", "ksef__number")
        for number, *document in issued.filter(**{f"{field}__in": batch}).values_list(
            field, "pk", "customer", "gross"
        )
    }
