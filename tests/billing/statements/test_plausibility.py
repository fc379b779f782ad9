from datetime import date

import pytest

from billing.supply.models.customers import Terms
from tariffs.models.versions import TariffVersion
from tests.billing.helpers import FEBRUARY, JANUARY, draft, issue
from tests.factories import CustomerFactory, metered_point


def flags(statement):
    assert statement.flagged == bool(statement.warnings)
    return [warning["code"] for warning in statement.warnings]


# 0.2 MW can deliver 0.2 × 86.4 × 31 = 535.68 GJ in January.
@pytest.mark.parametrize(
    "heat, expected", [(535, []), (536, ["above_capacity"]), (0, ["no_heat_in_winter"])]
)
def test_heat_beyond_the_capacity_or_none_in_winter_is_flagged(company, customer, heat, expected):
    metered_point(customer, {date(2025, 12, 31): 0, date(2026, 1, 31): heat})

    assert flags(draft(company)[0]) == expected


@pytest.mark.parametrize("heat, is_flagged", [(50, False), (49, True), (200, False), (201, True)])
def test_under_half_or_over_twice_last_years_heat_is_flagged(company, customer, heat, is_flagged):
    TariffVersion.objects.update(decision=None, introduced_on=date(2025, 1, 1))
    readings = {
        date(2024, 12, 31): 0,
        date(2025, 1, 31): 100,
        date(2025, 12, 31): 900,
        date(2026, 1, 31): 900 + heat,
    }
    metered_point(customer, readings, valid_from=date(2025, 1, 1))
    issue(company, date(2025, 1, 1))

    assert ("unlike_last_year" in flags(draft(company)[0])) == is_flagged


def test_a_month_skipped_for_a_customer_is_flagged(company, meter):
    issue(company, JANUARY)
    metered_point(CustomerFactory(company=company))

    billed, skipped = draft(company, FEBRUARY)

    assert (flags(billed), flags(skipped)) == ([], ["skipped_months"])


def test_months_before_the_company_began_to_bill_are_not_skipped(company, meter):
    Terms.objects.update(valid_from=date(2020, 1, 1))

    assert flags(draft(company, FEBRUARY)[0]) == []
