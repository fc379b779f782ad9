"""What a version's prices would have cost real customers in their last twelve months."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.db.models import Max

from billing.rules.statement import bill
from billing.supply.models.customers import Customer
from billing.supply.models.meters import Reading
from billing.supply.queries.month import load_accounts, load_month, terms_during
from billing.trials.rules import as_if_in_force
from common.amounts import ZERO
from common.notes import Note
from common.periods import DAY, Period, add_months
from decisions.models.companies import Company
from tariffs.rules.changes import Change
from tariffs.rules.review import Review

MONTHS = 12


@dataclass
class Effect:
    """One customer's net totals over the months that can be billed at the prices of their day."""

    code: str
    name: str
    months: int = 0
    before: Decimal = ZERO
    after: Decimal = ZERO
    #: Why the new prices cannot bill one of those months.
    problem: Note | None = None

    @property
    def change(self) -> Change:
        return Change(self.before, None if self.problem else self.after)


def last_year_read(company: Company, today: date) -> Period | None:
    """Twelve months, up to the last that the company's readings close."""
    readings = Reading.objects.filter(meter__company=company, read_on__lte=today)
    latest = readings.aggregate(day=Max("read_on"))["day"]
    if latest is None:
        return None
    after = (latest + (company.reading_tolerance_days + 1) * DAY).replace(day=1)
    return Period(add_months(after, -MONTHS), after - DAY)


def customers_during(company: Company, period: Period) -> list[int]:
    supplied = Customer.objects.filter(
        company=company, pk__in=terms_during(period).values("customer")
    )
    return list(supplied.values_list("pk", flat=True))


def rebill(
    company: Company, review: Review, period: Period, customer_ids: Sequence[int]
) -> list[Effect]:
    """Linked prices stay those of each month, so the change is the version's alone."""
    new_book = as_if_in_force(review.book, review.version)
    effects: dict[int, Effect] = {}
    for span in period.months():
        month = load_month(company, span.first, book=review.book)
        new_month = replace(month, book=new_book)
        for pk, account in load_accounts(month, customer_ids).items():
            effect = effects.setdefault(pk, Effect(account.buyer["code"], account.buyer["name"]))
            before = bill(account, month)
            if before.problems or before.is_empty:
                continue
            after = bill(account, new_month)
            effect.months += 1
            effect.before += before.net
            effect.after += after.net
            effect.problem = effect.problem or next(iter(after.problems), None)
    return list(effects.values())
