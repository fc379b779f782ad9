import gc
import os
import sqlite3
import ssl
from functools import cache
from urllib.parse import quote

import hypothesis
import pytest
from django.db import connection
from django.test import TransactionTestCase
from django.utils import translation

from billing.statements.models.guards import guards_lifted
from tests.smtp import reserved_port, serving

hypothesis.settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("repeatable")

SLOW_FIXTURES = {"browser", "process_env"}
#: Each HTTP client would read all the trusted certificates anew.
_tls_context = cache(ssl.create_default_context)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if not SLOW_FIXTURES.isdisjoint(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """As the server does: what is loaded by now stays, and need not be searched for garbage."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


@pytest.fixture(autouse=True)
def _scratch_files(settings, tmp_path_factory):
    settings.MEDIA_ROOT = tmp_path_factory.mktemp("files")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Emptying the database after a transactional test has to delete issued documents too."""
    flush, blank = TransactionTestCase._fixture_teardown, sqlite3.connect(":memory:")

    def flush_unguarded(case):
        with guards_lifted():
            flush(case)

    def copy_blank_back(case):
        connection.ensure_connection()
        blank.backup(connection.connection)

    if is_sqlite := connection.vendor == "sqlite":
        with django_db_blocker.unblock():
            connection.ensure_connection()
            connection.connection.backup(blank)
    with pytest.MonkeyPatch.context() as patch:
        empty = copy_blank_back if is_sqlite else flush_unguarded
        patch.setattr(TransactionTestCase, "_fixture_teardown", empty)
        yield
    blank.close()


@pytest.fixture
def process_env(transactional_db, settings):
    """The environment in which a real `manage.py` process shares this test's data."""
    database = connection.settings_dict
    if connection.vendor == "sqlite":
        url = f"sqlite:///{database['NAME']}"
    else:
        login = f"{quote(database['USER'])}:{quote(database['PASSWORD'])}"
        host = quote(database["HOST"], safe="")
        url = f"postgres://{login}@{host}:{database['PORT'] or 5432}/{database['NAME']}"
    return os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "DATABASE_URL": url,
        "TARYFIKATOR_FILES": str(settings.MEDIA_ROOT),
    }


@pytest.fixture
def queued(settings):
    """Tasks wait in the database for a worker, as they do in production."""
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}


@pytest.fixture
def ksef(settings, monkeypatch):
    """A double of KSeF, which takes the place of every environment."""
    from tests.billing.ksef.double.server import Double

    monkeypatch.setattr(ssl, "create_default_context", _tls_context)
    with Double() as double:
        settings.KSEF_URL = double.url
        yield double
    assert double.errors == []


@pytest.fixture
def silent_port(settings):
    with reserved_port(settings) as reserved:
        yield reserved


@pytest.fixture
def smtp(silent_port):
    with serving(silent_port) as mailbox:
        yield mailbox
