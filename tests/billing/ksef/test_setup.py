"""Connecting a company, and keeping its key to itself."""

import subprocess
import sys
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.utils import timezone

from billing.ksef.models.access import KsefAccess
from billing.ksef.models.files import KsefNumber
from billing.ksef.operations import gateway
from billing.ksef.operations.files import record_ksef_number
from billing.ksef.operations.keys import unsealed
from billing.ksef.operations.setup import disconnect
from billing.ksef.queries.invoices import lodged_invoices
from common.errors import Refused
from common.notes import Obstacle
from decisions.roles import Role
from tests import factories as make
from tests.billing.helpers import statements
from tests.billing.ksef.double.certificates import DER, login_files
from tests.billing.ksef.double.replies import SILENCE
from tests.billing.ksef.fa3 import file_of, ksef_number
from tests.billing.ksef.lodging import connect, run, send, states
from tests.decisions.people import person
from tests.forms import send_form
from tests.tariffs.helpers import page

pytestmark = pytest.mark.django_db


@pytest.fixture
def set_up(tmp_path):
    def set_up(files, *more, environment="test"):
        for name, content in zip(("certificate", "key"), files, strict=True):
            (tmp_path / name).write_bytes(content)
        paths = [f"--{name}={tmp_path / name}" for name in ("certificate", "key")]
        return run("ksef_setup", "--company=CIEP", f"--environment={environment}", *paths, *more)

    return set_up


@pytest.mark.parametrize(
    "options", [{}, {"elliptic": False}, {"encoding": DER}, {"password": b"tajne"}]
)
def test_the_command_sends_nothing_unless_asked_to_try_the_login(
    ksef, pauses, set_up, monkeypatch, options
):
    make.CompanyFactory(code="CIEP")
    monkeypatch.setenv("TARYFIKATOR_KSEF_KEY_PASSWORD", "tajne")

    assert (set_up(login_files(**options))[0], ksef.steps) == (0, [])
    assert "KSeF accepted the login" in set_up(login_files(**options), "--try-login")[1]


@pytest.mark.parametrize(
    "files, cause",
    [
        (lambda: (b"x", login_files()[1]), "not a certificate"),
        (lambda: (login_files()[0], b"x"), "not a private key"),
        (lambda: (login_files()[0], login_files()[1]), "does not belong"),
        (lambda: login_files(days=-1), "ended on"),
        (lambda: login_files(password=b"tajne"), "Give its password"),
    ],
)
def test_wrong_files_are_refused_with_the_cause(set_up, files, cause):
    make.CompanyFactory(code="CIEP")

    with pytest.raises(CommandError, match=cause):
        set_up(files())

    assert not KsefAccess.objects.exists()


def test_a_demo_company_never_uses_production(sender, ksef, set_up):
    connect(sender, "production")
    sender.is_demo = True
    sender.save()

    for attempt in (send, lambda: set_up(login_files(), environment="production")):
        with pytest.raises(CommandError, match="demonstration company"):
            attempt()

    assert ksef.steps == []


def test_the_key_is_in_no_page_or_backup_and_needs_the_secret_key(
    transactional_db, client, settings, tmp_path
):
    company, (certificate, key) = make.CompanyFactory(), login_files()
    client.force_login(person(Role.BILLING_CLERK, company))
    files = {
        "certificate": SimpleUploadedFile("c", certificate),
        "key": SimpleUploadedFile("k", key),
    }

    shown = send_form(client, page("ksef_setup", company), environment="test", **files).text
    call_command("backup", tmp_path / "all.zip")

    sealed, secret = KsefAccess.objects.get().sealed_key, key.splitlines()[1]
    assert unsealed(sealed).encode() == key
    assert secret.decode() not in shown and sealed not in shown
    with ZipFile(tmp_path / "all.zip") as backup:
        assert not any(secret in backup.read(name) for name in backup.namelist())
    settings.SECRET_KEY = "another installation's"
    with pytest.raises(Refused, match="another secret key"):
        unsealed(sealed)


@pytest.mark.parametrize("days, is_warned", [(20, True), (40, False)])
def test_the_home_page_warns_a_month_before_the_certificate_ends(client, days, is_warned):
    company = make.utility()
    connect(company)
    KsefAccess.objects.update(valid_until=timezone.localdate() + timedelta(days))
    client.force_login(person(Role.BILLING_CLERK, company))

    assert ("Get a new one" in client.get("/admin/").text) == is_warned


def test_trial_numbers_go_when_the_company_moves_to_production(sender, ksef):
    send()
    assert "qr-test" in lodged_invoices([statements(sender)[0].pk]).popitem()[1].link

    assert connect(sender, "production") == 3

    assert states(sender) == ["not_sent"] * 3


def test_production_is_not_left_while_invoices_are_on_their_way(sender, ksef):
    connect(sender, "production")
    ksef.before["status"] += [SILENCE] * 3
    send()

    for leave in (lambda: connect(sender), lambda: disconnect(company=sender)):
        with pytest.raises(Refused, match="still on their way"):
            leave()

    send()
    disconnect(company=sender)
    assert KsefNumber.objects.count() == 3


def test_an_entered_number_means_accepted_and_ksefs_own_is_final(sender, ksef):
    first, second, _third = statements(sender)
    record_ksef_number(file=file_of(first), number=ksef_number(99))

    assert (send()[0], len(ksef.invoices)) == (0, 2)
    with pytest.raises(Refused, match="KSeF itself gave"):
        record_ksef_number(file=file_of(second), number=ksef_number(98))


def test_a_part_goes_only_over_https_or_to_the_double(settings):
    settings.KSEF_URL = "http://127.0.0.1:1"
    gateway._require_safe("http://127.0.0.1:2/part")

    with pytest.raises(Obstacle):
        gateway._require_safe("http://storage.invalid/part")


def test_the_client_is_not_loaded_until_it_is_needed(process_env, settings):
    probe = "import sys, config.urls; print({'ksef_client', 'httpx', 'xmlsec'} & set(sys.modules))"
    command = [sys.executable, settings.BASE_DIR / "manage.py", "shell", "-v0", "-c", probe]

    assert subprocess.check_output(command, env=process_env, text=True).strip() == "set()"
