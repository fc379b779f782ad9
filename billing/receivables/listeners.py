from billing.receivables.queries.balances import balances_on
from billing.statements.operations.annex import balances_before

balances_before.fill(balances_on)
