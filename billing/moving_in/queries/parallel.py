"""Bills a month without storing it, so the month may be one of the old system's."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from billing.moving_in.models import OldAmount
from billing.moving_in.rules import Amounts, Comparison, compare, goes_by_gross, largest_first
from billing.rules.shapes import Shape, customer_of, shape_of
from billing.rules.statement import Bill
from billing.statements.queries.bills import compute_bills
from billing.supply.queries.month import customers_to_bill
from common.batches import batches
from decisions.models.companies import Company


def compared_months(company: Company) -> list[date]:
    """The latest first."""
    return list(OldAmount.objects.filter(company=company).dates("month", "month", order="DESC"))


def comparisons(company: Company, month: date) -> list[Comparison]:
    """For everyone whom either system bills, the largest difference first."""
    rows = OldAmount.objects.filter(company=company, month=month).values_list(
        "customer_id", *Amounts._fields
    )
    sheet = {customer: Amounts(*amounts) for customer, *amounts in rows}
    wanted = {*sheet, *customers_to_bill(company, month).values_list("pk", flat=True)}
    in_order = company.customers.order_by("code").values_list("pk", flat=True)
    by_gross, found = goes_by_gross(sheet.values()), []
    for batch in batches([customer for customer in in_order if customer in wanted]):
        bills = drafts_of(company, month, batch)
        found += [
            compare(pk, sheet.get(pk), list(bills[pk].values()), by_gross=by_gross) for pk in batch
        ]
    return largest_first(found)


def drafts_of(
    company: Company, month: date, customer_ids: Collection[int]
) -> defaultdict[int, dict[Shape, Bill]]:
    bills: defaultdict[int, dict[Shape, Bill]] = defaultdict(dict)
    for key, bill in compute_bills(company, month, customer_ids).items():
        if not bill.is_empty:
            bills[customer_of(key)][shape_of(key)] = bill
    return bills
