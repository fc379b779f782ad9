import pytest

from decisions.roles import Role
from tests.billing.helpers import issue
from tests.decisions.people import person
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


@pytest.fixture
def statement(company, meter):
    """2026/000001 for January: 12 423.00 zł gross, issued on 5 March and due on 19 March 2026."""
    return issue(company)[0]


@pytest.fixture
def clerk(client, company):
    client.force_login(person(Role.BILLING_CLERK, company))
    return client
