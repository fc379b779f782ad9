from datetime import date

import pytest
from django.core.management import call_command

from billing.statements.models.guards import guards_lifted, install_guards, remove_guards
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.verification import company_faults, guard_faults
from tests.billing.helpers import FEBRUARY, correct, issue, set_reading

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def billed(company, meter):
    issue(company)
    issue(company, FEBRUARY)
    return company


def test_sound_books_pass(billed, capsys):
    call_command("verify")

    assert "in order" in capsys.readouterr().err


@pytest.mark.parametrize(
    "tamper, words",
    [
        (
            lambda: Statement.objects.filter(sequence=1).delete(),
            "gap in the numbers before 2026/000002",
        ),
        (
            lambda: Statement.objects.filter(sequence=2).update(issued_on=date(2026, 1, 1)),
            "out of date order",
        ),
        (
            lambda: StatementLine.objects.filter(charge="heat").update(net=1),
            "differ from its lines",
        ),
        (lambda: Statement.objects.update(gross=1), "differ from its lines"),
    ],
)
def test_tampering_is_found(billed, capsys, tamper, words):
    with guards_lifted():
        tamper()

    with pytest.raises(SystemExit, match="3"):
        call_command("verify", f"--company={billed.code}")

    assert words in capsys.readouterr().err


def test_readings_do_not_continue_while_only_one_of_two_months_is_corrected(billed, meter):
    set_reading(meter, date(2026, 1, 31), "1090.001")

    correct(billed)
    assert ["does not continue" in fault for fault in company_faults(billed)] == [True]

    correct(billed, FEBRUARY)
    assert list(company_faults(billed)) == []


def test_a_missing_trigger_is_found():
    remove_guards()
    faults = list(guard_faults())
    install_guards()

    assert any("issued_statement_update" in fault for fault in faults)
