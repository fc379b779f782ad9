"""A real process is killed at each step of a session, and the next one finishes the month."""

import subprocess
import sys

import pytest
from django.conf import settings

from billing.ksef.models.sending import KsefReceipt
from tests.billing.helpers import issue
from tests.billing.ksef.double.replies import SILENCE
from tests.billing.ksef.lodging import assert_lodged_once, connect, send, utility_with_customers

#: KSeF has done each step, or has not, when the sender dies.
MOMENTS = [
    ("after", "open"),
    ("before", "upload"),
    ("after", "upload"),
    ("after", "close"),
    ("after", "list"),
    ("before", "receipt"),
]


@pytest.fixture
def start(process_env, ksef):
    company = utility_with_customers()
    connect(company)
    issue(company)
    environment = process_env | {
        "TARYFIKATOR_KSEF_URL": ksef.url,
        "SECRET_KEY": settings.SECRET_KEY,
    }
    command = [sys.executable, settings.BASE_DIR / "manage.py", "send_invoices"]
    command += ["--company=CIEP", "--month=2026-01"]
    return company, lambda: subprocess.Popen(command, env=environment)


@pytest.mark.parametrize("when, step", MOMENTS)
def test_a_killed_sender_loses_and_doubles_nothing(start, ksef, pauses, when, step):
    company, begin = start

    def kill():
        process.kill()
        return SILENCE

    getattr(ksef, when)[step].append(kill)
    process = begin()
    assert process.wait() == -9

    assert send()[0] == 0
    assert_lodged_once(company, ksef)
    assert sum(len(session.entries) for session in ksef.sessions.values()) == 3
    assert KsefReceipt.objects.count() == 1


def test_two_senders_at_once_open_one_session(start, ksef):
    company, begin = start
    ksef.busy_polls = 3

    assert [process.wait() for process in [begin(), begin()]] == [0, 0]

    assert_lodged_once(company, ksef)
    assert len(ksef.sessions) == 1
