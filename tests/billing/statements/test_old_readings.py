"""The company moved in with January 2026. Through 2025 the meter ran 10 GJ × the month's number."""

from datetime import date

import pytest

from billing.month_end.queries import monthly_heat
from common.periods import month_end
from tests.billing.helpers import FEBRUARY, JANUARY, change, correct, issue, set_reading
from tests.billing.statements.reading import text_of
from tests.factories import CustomerFactory, TermsFactory, metered_point

LONG_AGO = date(2020, 1, 1)
OLD = {date(2024, 12, 31): 0} | {
    month_end(date(2025, month, 1)): 5 * month * (month + 1) for month in range(1, 13)
}
READINGS = OLD | {date(2026, 1, 31): 880, date(2026, 2, 28): 900}


@pytest.fixture
def company(company):
    return change(company, billing_from=JANUARY)


def test_the_first_statement_looks_like_the_thirteenth(company, customer):
    metered_point(customer, READINGS, valid_from=LONG_AGO)
    double = {day: 2 * value for day, value in READINGS.items()}
    metered_point(CustomerFactory(company=company), double, valid_from=LONG_AGO)
    assert [heat for _month, heat in monthly_heat(customer)][-2:] == [110, 120]

    first = issue(company)[0]

    assert first.annex["heat"] == [*(f"{10 * month}.000" for month in range(1, 13)), "100.000"]
    assert first.annex["last_year"] == {
        "heat": "780.000",
        "months": 12,
        "averages": {"A": "1170.000"},
    }
    assert [each["code"] for each in first.warnings] == ["unlike_last_year"]
    assert "780,000 GJ" in text_of(first)
    second = issue(company, FEBRUARY)[0]
    assert (second.annex["heat"][-3:], second.flagged) == (["120.000", "100.000", "20.000"], False)


def test_a_customer_sees_neither_its_predecessors_heat_nor_a_part_of_its_own(company, customer):
    terms, _meter = metered_point(customer, READINGS, valid_from=date(2025, 10, 1))
    TermsFactory(
        point=terms.point,
        customer__company=company,
        valid_from=LONG_AGO,
        valid_until=date(2025, 9, 30),
    )
    recent = {day: value for day, value in READINGS.items() if day >= date(2025, 11, 1)}
    metered_point(customer, recent, valid_from=date(2025, 11, 1))

    (statement,) = issue(company)

    assert statement.annex["heat"] == [*[None] * 9, "100.000", None, "240.000", "200.000"]


def test_each_invoice_group_has_its_own_past(company, customer):
    metered_point(customer, READINGS, valid_from=LONG_AGO, invoice_group="A")
    metered_point(customer, valid_from=LONG_AGO, invoice_group="B")

    charts = {each.invoice_group: each.annex["heat"][-2] for each in issue(company)}

    assert charts == {"A": "120.000", "B": None}


def test_old_readings_that_come_late_reach_the_next_statement_and_correct_nothing(
    company, customer
):
    recent = {day: value for day, value in READINGS.items() if day >= date(2025, 12, 31)}
    _terms, meter = metered_point(customer, recent, valid_from=LONG_AGO)
    (first,) = issue(company)
    for day, value in OLD.items():
        set_reading(meter, day, value)

    (second,) = issue(company, FEBRUARY)

    assert "last_year" not in first.annex
    assert second.annex["last_year"]["averages"] == {"A": "780.000"}
    assert correct(company) == []


def test_without_a_first_month_old_readings_tell_nothing(company, customer):
    change(company, billing_from=None)
    metered_point(customer, READINGS, valid_from=LONG_AGO)

    assert issue(company)[0].annex["heat"] == [*[None] * 12, "100.000"]
