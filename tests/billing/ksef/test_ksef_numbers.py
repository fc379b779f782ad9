from base64 import b64encode, urlsafe_b64encode
from datetime import date
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from django.urls import reverse
from hypothesis import given, strategies
from ksef_client.utils.ksef_number import is_valid_ksef_number

from billing.ksef.models.files import KsefNumber
from billing.ksef.operations.files import WrongKsefNumber, record_ksef_number
from billing.ksef.queries.invoices import lodged_invoices
from common.models.jobs import Job
from common.tables.importing import ImportRefused, import_paths, import_rows
from tests.billing.helpers import FEBRUARY, correct, issue, set_reading
from tests.billing.ksef.fa3 import file_of, ksef_number, lodge, read


def import_number(statement, **cells):
    row = {"company": statement.company.code, "document": statement.number} | cells
    return import_rows({"ksef_numbers": [row]}, source="ksef.csv", user=None)


@given(strategies.integers(0, 16**12 - 1))
def test_the_checksum_agrees_with_another_implementation(serial):
    assert is_valid_ksef_number(ksef_number(serial))


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("2026/000001", "is not a KSeF number"),
        (ksef_number(day="20261341"), "is not a KSeF number"),
        (ksef_number().replace("0001-", "0002-"), "wrong checksum"),
        (ksef_number(nip="9990000020"), "does not begin with the seller's NIP"),
        (ksef_number(day="20260304"), "dated before"),
    ],
)
def test_a_number_that_cannot_be_this_invoices_is_refused(statement, typed, reason):
    with pytest.raises(WrongKsefNumber, match=reason):
        record_ksef_number(file=file_of(statement), number=typed)
    with pytest.raises(ImportRefused) as refusal:
        import_number(statement, ksef_number=typed)
    assert reason in str(refusal.value.report.errors)


def test_one_number_cannot_serve_two_documents(company, statement):
    lodge(statement)
    (february,) = issue(company, FEBRUARY)
    with pytest.raises(WrongKsefNumber, match="another document"):
        lodge(february)
    with pytest.raises(ImportRefused):
        import_number(february, ksef_number=ksef_number())


def test_a_number_needs_a_file(statement):
    with pytest.raises(ImportRefused) as refusal:
        import_number(statement, ksef_number=ksef_number())
    assert "no invoice file yet" in str(refusal.value.report.errors)


def test_the_link_carries_the_seller_the_day_and_the_files_hash(statement):
    digest = urlsafe_b64encode(sha256(lodge(statement).file.xml).digest()).decode().rstrip("=")
    assert lodged_invoices([statement.pk]) == {
        statement.pk: (
            ksef_number(),
            f"https://qr.ksef.mf.gov.pl/invoice/9990000014/05-03-2026/{digest}",
        )
    }


def test_a_hash_says_which_of_two_files_was_lodged(company, meter, statement):
    set_reading(meter, date(2026, 1, 31), 1080)
    (correction,) = correct(company)
    early = file_of(correction)
    lodge(statement)
    assert file_of(correction) != early
    digest = b64encode(sha256(early.xml).digest()).decode()
    import_number(correction, ksef_number=ksef_number(2), sha256=digest)
    assert file_of(correction) == early


def test_a_clerk_makes_the_file_and_types_its_number_loosely(clerk, statement):
    clerk.post(reverse("admin:make_invoice", args=[statement.pk]))
    file = statement.invoice_files.get()
    assert clerk.get(reverse("admin:invoice_file", args=[file.pk])).getvalue() == file.xml
    typed = {"number": f" {ksef_number(0xABC).lower().replace('-', ' - ')}", "file": file.pk}
    page = clerk.post(reverse("admin:record_ksef_number", args=[statement.pk]), typed, follow=True)
    assert ksef_number(0xABC) in page.text


@pytest.mark.parametrize("language", ["pl", "en"])
def test_the_sheet_of_a_months_export_brings_the_numbers_back(
    clerk, company, statement, tmp_path, language
):
    url = reverse("admin:month_invoices", args=[company.runs.get().pk])
    clerk.post(url, headers={"accept-language": language})
    job = Job.objects.get()
    archive, sheet = (
        BytesIO(clerk.get(reverse("admin:job_file", args=[job.pk, name])).getvalue())
        for name in job.outcome.files
    )
    (name,) = ZipFile(archive).namelist()
    assert read(ZipFile(archive).read(name)).findtext(".//P_2") == statement.number
    workbook = openpyxl.load_workbook(sheet)
    for typed, new in ((None, 0), (ksef_number(), 1), (ksef_number(), 0)):
        workbook.active["C2"] = typed
        workbook.save(tmp_path / "numbers.xlsx")
        assert import_paths([tmp_path / "numbers.xlsx"], user=None).total("new") == new
    assert KsefNumber.objects.get().statement == statement
