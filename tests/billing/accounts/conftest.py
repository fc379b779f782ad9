import pytest

from decisions.roles import Role
from tests.billing.helpers import issue
from tests.decisions.people import person


@pytest.fixture
def statement(company, meter):
    """2026/000001 for January: 12 423.00 zł gross, issued on 5 March and due on 19 March 2026."""
    return issue(company)[0]


@pytest.fixture
def clerk(client, company):
    client.force_login(person(Role.BILLING_CLERK, company))
    return client
