from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.receivables.queries.debts import arrears_of
from billing.receivables.rules.debts import Debt, by_age, settle
from tests.billing.helpers import FEBRUARY, issue
from tests.billing.receivables.payments import pay

TODAY = date(2026, 12, 1)


def debt(document, left, days_overdue, corrects=None):
    return Debt(TODAY - timedelta(days_overdue), document, left, corrects)


def left(debts, credit=0):
    return {each.document: each.left for each in settle(debts, credit).unpaid}


def test_a_payment_on_account_settles_the_oldest_debt_first():
    assert left([debt(2, 100, 10), debt(1, 100, 40)], credit=130) == {2: 70}


def test_a_correction_lowers_its_own_statement_and_only_then_the_oldest():
    older, own = debt(1, 100, 40), debt(2, 100, 10)
    assert left([older, own, debt(3, -30, 0, corrects=2)]) == {1: 100, 2: 70}
    assert left([older, own, debt(3, -130, 0, corrects=2)]) == {1: 70}


@pytest.mark.parametrize(
    ("days", "band"), [(-5, 0), (0, 0), (1, 1), (30, 1), (31, 2), (90, 3), (180, 4), (181, 5)]
)
def test_a_debt_is_overdue_from_the_day_after_it_is_due(days, band):
    assert by_age(settle([debt(1, 100, days)], 0), TODAY).index(100) == band


@given(
    st.lists(st.tuples(st.integers(-500, 500), st.integers(-20, 300), st.booleans()), max_size=8),
    st.integers(-500, 2000),
)
def test_the_bands_add_up_to_the_balance(documents, credit):
    debts = [
        debt(place, amount, days, 0 if corrects and place else None)
        for place, (amount, days, corrects) in enumerate(documents)
    ]
    balance = sum(each.left for each in debts) - credit
    assert sum(by_age(settle(debts, credit), TODAY)) == max(balance, 0)


def test_a_payment_ahead_of_its_document_is_on_account_until_the_issue(
    company, customer, statement
):
    (february,) = issue(company, FEBRUARY, on=date(2026, 4, 5))
    pay(customer, "423.00", on=date(2026, 4, 1), statement=february)
    overdue = [arrears_of(company.pk, date(2026, 4, day))[0].overdue_grosze for day in (4, 5)]
    assert overdue == [1_200_000, 1_242_300]


def test_a_payment_that_names_a_document_leaves_the_older_one_overdue(company, customer, statement):
    (february,) = issue(company, FEBRUARY, on=date(2026, 4, 5))
    pay(customer, "10578.00", on=date(2026, 4, 10), statement=february)
    pay(customer, "423.00", on=date(2026, 4, 30))
    pay(customer, "12000.00", on=date(2026, 5, 1))
    (row,) = arrears_of(company.pk, date(2026, 4, 30))
    assert (row.days, row.amounts) == (42, [0, 12000, 0, 0, 0, 12000, 0])
    assert arrears_of(company.pk, date(2026, 5, 1)) == []
    assert arrears_of(company.pk, date(2026, 3, 19)) == []
