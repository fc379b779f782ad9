import pytest

from common.tables.importing import import_paths
from config.demo.step_10_tariffs import DATA
from decisions.roles import Role
from tariffs.operations.drafts import copy_version
from tests.decisions.people import person
from tests.factories import ConnectionFeeFactory, TariffGroupFactory


@pytest.fixture
def version(db):
    """In force through 2026, with group A and a rate for DN 32."""
    version = TariffGroupFactory(version__name="I").version
    ConnectionFeeFactory(version=version)
    return version


@pytest.fixture
def draft(version):
    return copy_version(source=version, name="II")


@pytest.fixture
def officer(client, version):
    """A client logged in as the tariff officer of the version's company."""
    client.force_login(person(Role.TARIFF_OFFICER, version.company))
    return client


@pytest.fixture
def published(db):
    import_paths([DATA / "published"])
