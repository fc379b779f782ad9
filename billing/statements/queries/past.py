from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from billing.rules.plausibility import Past, warnings
from billing.rules.shapes import ChainKey, customer_of
from billing.rules.statement import Bill
from billing.statements.models.statements import Statement
from billing.statements.queries.past_heat import issued_heat, old_heat
from billing.supply.queries.month import terms_during
from common.notes import Note
from common.periods import DAY, Period, add_months
from decisions.models.companies import Company


def warnings_for(
    company: Company, month: date, bills: Mapping[ChainKey, Bill]
) -> dict[ChainKey, list[Note]]:
    """What looks wrong in each bill, beside its last twelve months."""
    year = Period(add_months(month, -12), month - DAY)
    heat = issued_heat(bills, year)
    old = old_heat(company, bills, Period.month_of(year.first))
    supplied = defaultdict(list)
    terms = terms_during(year).filter(customer__in=set(map(customer_of, bills))).order_by()
    for customer, point, first, last in terms.values_list(
        "customer_id", "point_id", "valid_from", "valid_until"
    ):
        supplied[customer].append((point, Period.between(first, last)))
    # Months from before the company began to bill here were not skipped.
    issued = company.statements.filter(status=Statement.Status.ISSUED).order_by("month")
    began = company.billing_from or issued.values_list("month", flat=True).first()
    billed_here = [earlier for earlier in year.months() if began and earlier.first >= began]
    period, found = Period.month_of(month), {}
    for key, bill in bills.items():
        spans = [span for point, span in supplied[customer_of(key)] if bill.covers_point(point)]
        found[key] = warnings(bill, period, Past(old[key] | heat[key], spans), billed_here)
    return found
