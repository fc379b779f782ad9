from datetime import date
from decimal import Decimal

from django.db.models import Sum

from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer
from common.amounts import THOUSANDTH
from common.fields import in_steps
from common.periods import add_months

CHART_MONTHS = 13


def monthly_heat(customer: Customer) -> list[tuple[date, Decimal | None]]:
    """GJ billed, corrections included, in the 13 months up to the last one billed."""
    issued = customer.statements.filter(status=Statement.Status.ISSUED)
    sums = dict(issued.values_list("month").annotate(heat=Sum(in_steps("heat_gj", THOUSANDTH))))
    if not sums:
        return []
    months = (add_months(max(sums), -back) for back in reversed(range(CHART_MONTHS)))
    return [(month, (sums[month] or 0) * THOUSANDTH if month in sums else None) for month in months]
