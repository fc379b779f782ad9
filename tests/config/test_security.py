import logging
import os
import subprocess
import sys
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.models import F
from django.test import Client, RequestFactory
from django.utils import timezone, translation

from common.jobs.board import announce_worker
from config.errors import server_error
from config.security.keys import stored_secret_key
from config.security.logs import DiscreetFormatter


def log_in(client, password, address="127.0.0.1"):
    form = {"username": "admin", "password": password}
    return client.post("/admin/login/", form, REMOTE_ADDR=address).status_code


@pytest.fixture
def locked_out(client, admin_user):
    assert [log_in(client, "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]


def test_five_wrong_passwords_lock_out_that_address_only(client, locked_out):
    assert log_in(client, "password") == 429
    assert log_in(client, "password", address="127.0.0.2") == 302


def test_a_lock_out_ends_after_fifteen_minutes(client, locked_out):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert log_in(client, "password") == 302


def test_an_administrator_sees_and_ends_a_lock_out(admin_client, client, locked_out):
    assert "Unlock the account" in admin_client.get("/admin/login-security/").text
    admin_client.post("/admin/login-security/", {"unlock": "admin"})
    assert log_in(client, "password") == 302


def test_a_command_ends_a_lock_out(client, locked_out):
    call_command("reset_login", "admin")
    assert log_in(client, "password") == 302


def test_a_session_ends_with_the_browser_or_after_ten_hours(client, admin_user):
    log_in(client, "password")
    assert client.cookies["sessionid"]["expires"] == ""
    left = Session.objects.get().expire_date - timezone.now()
    assert timedelta(hours=9) < left <= timedelta(hours=10)


def test_pages_may_load_nothing_from_elsewhere_and_cannot_be_framed(client, db):
    headers = client.get("/admin/login/").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert (headers["X-Frame-Options"], headers["X-Content-Type-Options"]) == ("DENY", "nosniff")


def test_the_deployment_check_is_clean_behind_https(settings, tmp_path):
    (tmp_path / "settings.env").write_text("TARYFIKATOR_URL=https://taryfy.example.org\n")
    check = subprocess.run(
        [sys.executable, "manage.py", "check", "--deploy", "--settings=config.settings"],
        cwd=settings.BASE_DIR,
        env=os.environ | {"TARYFIKATOR_DATA": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert check.stdout + check.stderr == "System check identified no issues (0 silenced).\n"


def test_each_installation_keeps_a_private_key_of_its_own(tmp_path):
    key = stored_secret_key(tmp_path / "one")
    assert key == stored_secret_key(tmp_path / "one") != stored_secret_key(tmp_path / "two")
    assert (tmp_path / "one").stat().st_mode & 0o077 == 0


def test_health_tells_of_the_worker_without_a_login(client, db):
    assert client.get("/health/").json() == {"database": True, "worker": False}
    announce_worker()
    assert client.get("/health/").json() == {"database": True, "worker": True}


def test_health_fails_without_the_database(client, db):
    def unreachable(*query):
        raise OperationalError

    with connection.execute_wrapper(unreachable):
        assert client.get("/health/").status_code == 503


def test_a_logged_error_keeps_its_place_and_type_but_not_its_text():
    name = "Jan Przykładowy"
    try:
        try:
            int(name)
        except ValueError as cause:
            raise KeyError(name) from cause
    except KeyError:
        record = logging.makeLogRecord({"msg": "Failed", "exc_info": sys.exc_info()})
    text = DiscreetFormatter().format(record)
    assert all(part in text for part in ["ValueError", "KeyError", "test_security.py"])
    assert name not in text


def test_error_pages_speak_the_browsers_language(db):
    polish = Client(enforce_csrf_checks=True, headers={"accept-language": "pl"})
    missing, stale = polish.get("/nowhere/"), polish.post("/admin/login/")
    assert (missing.status_code, stale.status_code) == (404, 403)
    assert "Nie ma takiej strony" in missing.text
    assert "Formularz wygasł" in stale.text


def test_the_page_of_a_crash_needs_no_database():
    with translation.override("pl"):
        response = server_error(RequestFactory().get("/"))
    assert (response.status_code, "Wystąpił błąd" in response.text) == (500, True)
