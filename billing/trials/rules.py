"""The statement that given quantities would get, from an imaginary point with perfect meters."""

from dataclasses import replace
from datetime import date

from billing.rules.content import Buyer
from billing.rules.facts import Account, Month, Point, Supply
from billing.rules.lines import Usage
from billing.rules.readings import Meter, Reading
from billing.rules.statement import Bill, bill
from common.amounts import ZERO
from common.periods import DAY
from tariffs.rules.pricing import PriceBook
from tariffs.rules.validity import TariffHistory, Version

NOBODY = Buyer(
    code="", name="", nip="", street="", postcode="", city="", kind="consumer", language="pl"
)


def trial_bill(month: Month, group: str, usage: Usage) -> Bill:
    period = month.period
    meters = [
        Meter(kind, [Reading(period.first - DAY, ZERO), Reading(period.last, drawn)], kind, unit)
        for kind, unit, drawn in (
            ("heat", "GJ", usage.heat_gj),
            ("carrier", "m3", usage.carrier_m3),
        )
    ]
    supply = Supply(Point("", meters), period, group, usage.capacity_mw)
    return bill(Account(NOBODY, [supply]), month)


def as_if_in_force(book: PriceBook, version: Version) -> PriceBook:
    """The book with that version, draft or not, as the only one its series ever had."""
    history = book.history(version.company)
    always = replace(version, introduced_on=date.min, case=None, amends=None, valid_until=None)
    beside = [other for other in history.versions if other.series != version.series]
    own = TariffHistory([always, *beside], history.cases)
    return PriceBook(book.buyer, {**book.histories, version.company: own}, book.supplier_rows)
