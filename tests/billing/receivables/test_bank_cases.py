"""The files of tests/data/bank, which imitate the layouts of Polish banks."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from billing.receivables.models import Payment
from common.fields import amount_of
from common.tables.importing import ImportRefused, import_paths
from tests.billing.helpers import run
from tests.factories import CompanyFactory

CASES = Path(__file__).parents[2] / "data" / "bank"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))
FILES = sorted({row["file"] for row in EXPECTED} | {"pko-history-eur.csv"})


@pytest.fixture
def company(db):
    return CompanyFactory(code="PRZYKLAD", name="Ciepłownia Przykładowa Sp. z o.o.")


def import_bank(*names):
    return run("import_bank", *(CASES / name for name in names), "--company", "PRZYKLAD")


def assert_payments(rows):
    def facts(payment):
        return str(payment.paid_on), amount_of(payment.amount), payment.payer_account

    def wanted(row):
        return row["paid_on"], Decimal(row["amount"]), row["payer_account"]

    payments, rows = sorted(Payment.objects.all(), key=facts), sorted(rows, key=wanted)
    assert list(map(facts, payments)) == list(map(wanted, rows))
    for payment, row in zip(payments, rows, strict=True):
        assert row["title_contains"] in payment.title


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_its_payments_once(company, name):
    for _time in range(2):
        status, said = import_bank(name)
        assert status == 0, said
        assert_payments([row for row in EXPECTED if row["file"] == name])


def test_all_files_one_by_one_and_then_together(company):
    for name in reversed(FILES):
        import_bank(name)
    assert_payments(EXPECTED)
    assert "Imported before: 29." in import_bank(*FILES)[1]
    assert_payments(EXPECTED)


def test_all_files_at_once_and_twice_over(company):
    import_bank(*FILES, *FILES)
    assert_payments(EXPECTED)


def test_euro_is_named_and_a_day_is_no_part_of_a_title(company):
    assert "Entries in EUR" in import_bank("pko-history-eur.csv", "alior-braces.sta")[1]
    assert Payment.objects.get().title == "NALEZNOSC ZA CIEPLO 2026/000001"


@pytest.mark.parametrize("name", [name for name in FILES if name.endswith(".csv")])
def test_import_data_sends_a_history_to_the_bank_page(company, name):
    with pytest.raises(ImportRefused, match="import_bank"):
        import_paths([CASES / name], user=None, defaults={"company": company.code})
    assert not Payment.objects.exists()


def test_one_bad_file_stops_them_all(company):
    status, said = import_bank("pocztowy.sta", "missing.sta")
    assert (status, "missing.sta" in said, Payment.objects.count()) == (1, True, 0)


def test_a_dry_run_stores_nothing(company):
    status, said = run("import_bank", CASES / "pocztowy.sta", "--company=PRZYKLAD", "--dry-run")
    assert (status, "Left to match: 2." in said, Payment.objects.count()) == (0, True, 0)


@pytest.mark.parametrize(
    ("name", "day", "amount", "title", "payer"),
    [
        (
            "mbank-wrapped.sta",
            "2026-03-10",
            "1505.96",
            "CIEPŁO",
            "DOM PRZYKŁADOWY 3UL. PRZYKŁADOWA 24",
        ),
        (
            "pko-account-in-30-31.sta",
            "2026-02-17",
            "410.10",
            "OGRZEWANIE, RATA",
            "DOM PRZYKŁADOWY 5",
        ),
        ("pko-history.csv", "2026-03-13", "3000.50", "", ""),
    ],
)
def test_a_payment_that_an_older_reader_cut_short_is_known(
    company, name, day, amount, title, payer
):
    company.payments.create(
        reference="MT940-0", paid_on=day, amount=Decimal(amount), title=title, payer=payer
    )
    assert "Imported before: 1." in import_bank(name)[1]
    assert Payment.objects.count() == sum(row["file"] == name for row in EXPECTED)
