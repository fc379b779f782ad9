from billing.ksef.queries import lodged_invoices
from billing.statements.queries.printing import lodged_among

lodged_among.fill(lodged_invoices)
