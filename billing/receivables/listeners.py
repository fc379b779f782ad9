from collections.abc import Collection

from django.db.models.functions import Upper

from billing.receivables.models import OpeningBalance
from billing.receivables.queries.balances import balances_on
from billing.statements.operations.annex import balances_before
from billing.statements.queries.numbers import given_by_old_system

balances_before.fill(balances_on)


@given_by_old_system.fill
def _on_opening_balances(company_id: int, numbers: Collection[str]) -> set[str]:
    spelled = {number.upper(): number for number in numbers}
    rows = OpeningBalance.objects.filter(company=company_id).annotate(upper=Upper("number"))
    return {
        spelled[each] for each in rows.filter(upper__in=spelled).values_list("upper", flat=True)
    }
