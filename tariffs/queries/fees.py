from datetime import date

from common.notes import Obstacle, note
from decisions.models.companies import Company
from tariffs.queries.books import load_histories
from tariffs.queries.copies import fees_as_approved
from tariffs.rules.fees import Connection, Fee, listed_fee
from tariffs.rules.validity import TariffHistory, Version


def fee_in_force(
    *, company: Company, day: date, connection: Connection, series: str = ""
) -> tuple[Version, Fee | None]:
    """The version that applies on the day, and its rate for the pipe. Raises `Obstacle`."""
    history = load_histories([company.pk], with_groups=False).get(company.code, TariffHistory())
    standings = [now for now in history.standings(day) if series in ("", now.version.series)]
    if not standings:
        raise Obstacle(note("no_tariff_yet", day=day))
    applying = [now.version for now in standings if now.applies]
    if not applying:
        ended = standings[0].version
        last_day = ended.last_day or day
        raise Obstacle(note("tariff_ended", tariff=ended.name, last_day=last_day, day=day))
    fees = fees_as_approved(company.pk)
    listing = {v: fee for v in applying if (fee := listed_fee(fees.get(v.id, ()), connection))}
    if len({fee.rate for fee in listing.values()}) > 1:
        raise Obstacle(note("series_needed", tariffs=", ".join(v.name for v in listing)))
    return next(iter(listing.items()), (applying[0], None))
