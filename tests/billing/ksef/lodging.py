"""A connected utility with three business customers, and short ways to send its January."""

from io import StringIO

from django.core.management import call_command

from billing.ksef.models.files import KsefNumber
from billing.ksef.operations.keys import read_credentials
from billing.ksef.operations.setup import set_up
from billing.ksef.queries.sending import STATE
from billing.ksef.rules.states import ksef_digest
from tests import factories as make
from tests.billing.ksef.double.certificates import login_files


def connect(company, environment="test", **options):
    credentials = read_credentials(*login_files())
    return set_up(company=company, environment=environment, credentials=credentials, **options)


def utility_with_customers(count=3, **fields):
    company = make.utility(**{"code": "CIEP"} | fields)
    for number in range(1, count + 1):
        make.metered_point(make.CustomerFactory(company=company, code=f"K{number}"))
    return company


def run(command, *arguments):
    """The exit status, and what was said."""
    said = StringIO()
    try:
        call_command(command, *arguments, stderr=said)
    except SystemExit as end:
        return end.code, said.getvalue()
    return 0, said.getvalue()


def send(company="CIEP"):
    return run("send_invoices", f"--company={company}", "--month=2026-01")


def states(company):
    return list(company.statements.order_by("pk").values_list(STATE, flat=True))


def assert_lodged_once(company, ksef):
    """Each document has the one number under which KSeF holds its very file."""
    ours = KsefNumber.objects.filter(company=company).select_related("file", "statement")
    theirs = {each.number: (each.ksef_number, each.digest) for each in ksef.invoices.values()}
    assert {n.statement.number: (n.number, ksef_digest(n.file.sha256)) for n in ours} == theirs
    assert set(states(company)) == {"accepted"}
