from datetime import date
from decimal import Decimal

from django.db.models import Sum

from billing.statements.models.statements import Statement
from billing.statements.queries.old_heat import by_month, drawn_before_move
from billing.supply.models.customers import Customer
from common.amounts import THOUSANDTH
from common.fields import in_steps
from common.periods import Period, add_months

CHART_MONTHS = 13


def monthly_heat(customer: Customer) -> list[tuple[date, Decimal | None]]:
    """GJ in the 13 months up to the last one billed, with corrections, or in the old system."""
    company, issued = customer.company, customer.statements.filter(status=Statement.Status.ISSUED)
    sums = issued.values_list("month").annotate(heat=Sum(in_steps("heat_gj", THOUSANDTH)))
    heat = {month: (total or 0) * THOUSANDTH for month, total in sums}
    last = max(heat, default=company.billing_from and add_months(company.billing_from, -1))
    if last is None:
        return []
    months = [add_months(last, -back) for back in reversed(range(CHART_MONTHS))]
    heat = by_month(drawn_before_move(company, [customer.pk], Period(months[0], last))) | heat
    return [(month, heat.get(month)) for month in months] if heat else []
