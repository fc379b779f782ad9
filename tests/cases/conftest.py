import pytest
from django.utils import timezone

from tests.cases.office import TODAY, Office


@pytest.fixture
def in_february(db, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda *args: TODAY)


@pytest.fixture
def office(in_february):
    return Office()


@pytest.fixture
def alone(in_february):
    """A utility whose regulator has no account."""
    return Office(with_regulator=False)
