from billing.supply.queries.month import load_vat_table
from billing.trials.models import ConnectionQuote, QuotePrices, prices_for_quote
from tariffs.queries.fees import fee_in_force
from tariffs.rules.fees import Connection


@prices_for_quote.fill
def _prices(quote: ConnectionQuote, connection: Connection) -> QuotePrices:
    version, fee = fee_in_force(
        company=quote.company, day=quote.contract_on, connection=connection, series=quote.series
    )
    return QuotePrices(version, fee, load_vat_table(quote.company))
