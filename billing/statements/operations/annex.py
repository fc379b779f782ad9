"""What a document copies at the moment of issue, beyond its own bill."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal

from django.db.models import BigIntegerField, Count, F, Q, Sum
from django.db.models.functions import Cast, Round

from billing.rules.shapes import ChainKey, customer_of
from billing.rules.statement import Bill
from billing.statements.models.averages import GroupAverages
from billing.statements.models.letterheads import Letterhead
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.past_heat import issued_heat
from billing.statements.rules.annex import Annex
from common.amounts import THOUSANDTH, ZERO, round_half_up
from common.hooks import Hook
from common.periods import Period, add_months
from decisions.models.companies import Company

CHART_MONTHS = 13


@Hook
def balances_before(day: date, customer_ids: Collection[int]) -> dict[int, Decimal]:
    """What each customer owes on the day, apart from the documents being issued."""
    raise NotImplementedError


def annexes(
    *, company: Company, month: date, issued_on: date, bills: Mapping[ChainKey, Bill]
) -> dict[ChainKey, Annex]:
    """The `Statement.annex` of each document, just before a batch is issued."""
    customers = set(map(customer_of, bills))
    last_year = [date(month.year - 1, number, 1) for number in range(1, 13)]
    charted = [add_months(month, -back) for back in reversed(range(CHART_MONTHS))]
    balances = balances_before(issued_on, customers)
    history = issued_heat(bills, Period(last_year[0], month))
    averages = group_averages(company, month.year - 1)
    letterhead = Letterhead.current_id(company.pk)
    result = {}
    for key, bill in bills.items():
        annex: Annex = {"balance": str(balances[customer_of(key)]), "letterhead": letterhead}
        result[key] = annex
        if not bill.tells_heat:
            continue
        heat = history[key]
        # A correction's heat is a difference, so it adds to what the month already has.
        heat[month] = heat.get(month, ZERO) + bill.heat_gj
        annex["heat"] = [str(heat[each]) if each in heat else None for each in charted]
        billed = [heat[each] for each in last_year if each in heat]
        groups = [part["group"] for part in bill.content["slices"] if part["group"] in averages]
        if billed or groups:
            annex["last_year"] = {
                "heat": str(sum(billed, ZERO)),
                "months": len(billed),
                "averages": {group: averages[group] for group in groups},
            }
    return result


def group_averages(company: Company, year: int) -> dict[str, str]:
    """Summed from the lines again only when the year has gained a document."""
    issued = company.statements.filter(month__year=year, status=Statement.Status.ISSUED)
    if not (documents := issued.count()):
        return {}
    if kept := GroupAverages.objects.filter(company=company, year=year, documents=documents):
        return kept[0].heat
    megajoules = Cast(Round(F("quantity") * 1000), BigIntegerField())
    groups = (
        StatementLine.objects.filter(statement__in=issued)
        .exclude(point="")
        .values_list("group")
        .annotate(
            total=Sum(megajoules, filter=Q(is_usage=True), default=0),
            points=Count("point", distinct=True),
        )
    )
    heat = {
        group: str(round_half_up(Decimal(total) / 1000 / points, THOUSANDTH))
        for group, total, points in groups
    }
    GroupAverages.objects.update_or_create(
        company=company, year=year, defaults={"documents": documents, "heat": heat}
    )
    return heat
