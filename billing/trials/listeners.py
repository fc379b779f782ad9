from datetime import date

from billing.supply.queries.month import load_vat_table
from billing.trials.models import ConnectionQuote, QuotePrices, prices_for_quote
from billing.trials.queries.tariff_customers import terms_left_without_group
from tariffs.operations.watch import groups_left_behind
from tariffs.queries.fees import fee_in_force
from tariffs.rules.fees import Connection
from tariffs.rules.review import Review


@prices_for_quote.fill
def _prices(quote: ConnectionQuote, connection: Connection) -> QuotePrices:
    version, fee = fee_in_force(
        company=quote.company, day=quote.contract_on, connection=connection, series=quote.series
    )
    return QuotePrices(version, fee, load_vat_table(quote.company))


@groups_left_behind.fill
def _groups_left_behind(review: Review, day: date) -> list[str]:
    stranded = terms_left_without_group(review, day).order_by("group")
    return list(stranded.values_list("group", flat=True).distinct())
