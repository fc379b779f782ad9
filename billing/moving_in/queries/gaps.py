"""What a company still lacks before it can bill its first month."""

from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from billing.rules.metering import HEAT
from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer, Point
from billing.supply.models.meters import Installation, Meter, Reading
from billing.supply.models.substations import Building
from billing.supply.queries.month import customers_to_bill, terms_during
from common.dated import during
from common.notes import Note
from common.periods import DAY, Period, add_months
from common.users import SiteUser
from decisions.models.companies import Company
from tariffs.queries.books import load_price_book


def not_yet_billing(user: SiteUser) -> QuerySet[Company]:
    issued = Statement.objects.filter(company=OuterRef("pk"), issued_on__isnull=False)
    return Company.objects.staffed_by(user).exclude(Exists(issued))


def price_problems(company: Company, month: date) -> list[Note]:
    """Of the groups in which somebody is supplied."""
    period, book = Period.month_of(month), load_price_book(company)
    terms = terms_during(period).filter(point__company=company).order_by("group")
    problems = (
        problem
        for group in terms.values_list("group", flat=True).distinct()
        for _days, quote in book.stretches(group, period)
        for problem in quote.problems
    )
    return list(dict.fromkeys(problems))


def customers_without_address(company: Company, month: date) -> QuerySet[Customer]:
    return customers_to_bill(company, month).filter(city="")


def points_without_meter(company: Company, month: date) -> QuerySet[Point]:
    """A substation's building may have none of its own."""
    period = Period.month_of(month)
    return (
        company.points.filter(pk__in=terms_during(period).values("point"))
        .exclude(pk__in=_in_service(period).filter(meter__kind__in=HEAT).values("point"))
        .exclude(pk__in=Building.objects.filter(during(period)).values("point"))
    )


def meters_without_opening(company: Company, month: date) -> QuerySet[Meter]:
    """Those that serve someone as the month begins, and have no reading to open it on."""
    supplied = terms_during(Period(month, month)).values("point")
    feeding = Building.objects.filter(point__in=supplied).values("substation__point")
    serving = _in_service(Period(month, month)).filter(Q(point__in=supplied) | Q(point__in=feeding))
    return company.meters.filter(pk__in=serving.values("meter")).exclude(_read_near(company, month))


def has_last_years_readings(company: Company, month: date) -> bool:
    return company.meters.filter(_read_near(company, add_months(month, -12))).exists()


def _read_near(company: Company, month: date) -> Exists:
    eve, reach = month - DAY, company.reading_tolerance_days * DAY
    days = (eve - reach, max(eve + reach, month))
    return Exists(Reading.objects.filter(meter=OuterRef("pk"), read_on__range=days))


def _in_service(period: Period) -> QuerySet[Installation]:
    return Installation.objects.filter(
        Q(installed_on=None) | Q(installed_on__lte=period.last),
        Q(removed_on=None) | Q(removed_on__gte=period.first),
    )
