import pytest

from billing.ksef.operations import connection
from tests.billing.helpers import issue
from tests.billing.ksef.lodging import connect, utility_with_customers


@pytest.fixture
def pauses(monkeypatch):
    """The seconds that the client would have slept."""
    slept = []
    monkeypatch.setattr(connection.Connection, "sleep", lambda self, seconds: slept.append(seconds))
    return slept


@pytest.fixture
def sender(db, ksef, pauses):
    """Connected, with January issued."""
    company = utility_with_customers()
    connect(company)
    issue(company)
    return company
