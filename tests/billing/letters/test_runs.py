from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from billing.letters.jobs import printing as runs
from tests.billing.helpers import draft, issue
from tests.billing.statements.reading import downloaded, printed
from tests.factories import CustomerFactory, metered_point, utility
from tests.pdfs import pdf_pages

FILES = [f"2026-00000{number}.pdf" for number in range(1, 6)]


@pytest.fixture
def five(company):
    for customer in CustomerFactory.create_batch(5, company=company):
        metered_point(customer)
    return issue(company)


def print_month(company, out, *options):
    arguments = "--company", company.code, "--month", "2026-01", "--out", str(out)
    call_command("print_statements", *arguments, *options)


def names(folder):
    return sorted(file.name for file in folder.iterdir())


def test_a_month_prints_as_one_pdf_in_order(company, five, tmp_path, monkeypatch):
    monkeypatch.setattr(runs, "PIECE_SIZE", 2)
    print_month(company, tmp_path / "out" / "month.pdf")

    assert names(tmp_path / "out") == ["month.pdf"]
    pages = pdf_pages(tmp_path / "out" / "month.pdf")
    assert all(each.number in page for each, page in zip(five, pages, strict=True))


def test_a_large_run_is_split_into_parts(company, five, tmp_path, monkeypatch):
    for name, size in {"PIECE_SIZE": 1, "CHUNK_SIZE": 2, "PART_SIZE": 3}.items():
        monkeypatch.setattr(runs, name, size)
    print_month(company, tmp_path / "out" / "month.pdf")

    parts = {file.name: len(pdf_pages(file)) for file in (tmp_path / "out").iterdir()}
    assert parts == {"month-001.pdf": 3, "month-002.pdf": 2}


def test_a_folder_gets_one_file_for_each_document(company, five, tmp_path):
    print_month(company, tmp_path / "out")
    assert names(tmp_path / "out") == FILES
    assert (tmp_path / "out" / FILES[2]).read_bytes() == printed(five[2])


def test_a_held_statement_is_named_and_the_rest_are_printed(company, meter, tmp_path, capsys):
    metered_point(CustomerFactory(company=company, code="BRAK"), readings={})
    draft(company)
    with pytest.raises(SystemExit, match="3"):
        print_month(company, tmp_path / "month.pdf")
    assert "BRAK is left out" in capsys.readouterr().err
    assert len(pdf_pages(tmp_path / "month.pdf")) == 1


def test_a_month_with_nothing_to_print_is_refused(company, meter, tmp_path):
    draft(company)
    with pytest.raises(CommandError, match="no documents to print"):
        print_month(company, tmp_path / "out", "--issued-only")
    assert not (tmp_path / "out").exists()


def test_a_path_that_cannot_be_written_is_refused(company, five, tmp_path):
    (tmp_path / "file").write_text("kept")
    with pytest.raises(CommandError, match="Cannot write to"):
        print_month(company, tmp_path / "file")
    assert (tmp_path / "file").read_text() == "kept"


def test_the_admin_prints_a_month_as_a_zip(clerk, company, five):
    url = reverse("admin:print_month", args=[company.runs.get().pk])
    response = clerk.post(url, {"packing": "zip"}, follow=True)
    assert ZipFile(BytesIO(downloaded(response))).namelist() == FILES


def test_a_selection_keeps_both_of_two_documents_with_one_number(admin_client, company, meter):
    other = utility(nip="9990000037")
    metered_point(CustomerFactory(company=other))
    chosen = [statement.pk for statement in issue(company) + issue(other)]
    response = admin_client.post(
        reverse("admin:billing_statement_changelist"),
        {"action": "print_zipped", "_selected_action": chosen},
        follow=True,
    )
    assert len(set(ZipFile(BytesIO(downloaded(response))).namelist())) == 2
