from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from billing.rules.plausibility import Past, warnings
from billing.rules.statement import Bill
from billing.statements.models.statements import Statement
from billing.supply.queries.month import terms_during
from common.notes import Note
from common.periods import DAY, Period, add_months
from decisions.models.companies import Company


def warnings_for(company: Company, month: date, bills: Mapping[int, Bill]) -> dict[int, list[Note]]:
    """What looks wrong in each customer's bill, beside its last twelve months."""
    year = Period(add_months(month, -12), month - DAY)
    issued = Statement.objects.filter(status=Statement.Status.ISSUED).order_by()
    heat: defaultdict[int, defaultdict[date, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    recent = issued.filter(customer__in=list(bills), month__range=(year.first, year.last))
    for customer, billed_month, gj in recent.values_list("customer_id", "month", "heat_gj"):
        heat[customer][billed_month] += gj or 0
    supplied = defaultdict(list)
    terms = terms_during(year).filter(customer__in=list(bills)).order_by()
    for customer, first, last in terms.values_list("customer_id", "valid_from", "valid_until"):
        supplied[customer].append(Period.between(first, last))
    # Months from before the company began to bill here were not skipped.
    months = issued.filter(company=company).order_by("month").values_list("month", flat=True)
    began = company.billing_from or months.first()
    billed_here = [earlier for earlier in year.months() if began and earlier.first >= began]
    period = Period.month_of(month)
    return {
        customer: warnings(bill, period, Past(heat[customer], supplied[customer]), billed_here)
        for customer, bill in bills.items()
    }
