import pytest

from tests.factories import CustomerFactory, metered_point, utility


@pytest.fixture
def company(db):
    return utility()


@pytest.fixture
def customer(company):
    return CustomerFactory(company=company)


@pytest.fixture
def meter(customer):
    """0.2 MW and 100 GJ in January: 2 000 + 6 000 + 600 + 1 500 = 10 100.00 zł net."""
    return metered_point(customer)[1]
