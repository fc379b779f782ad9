from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from decisions.operations import documents
from decisions.roles import Role
from tests.decisions.people import person
from tests.factories import CompanyFactory, DecisionFactory

pytestmark = pytest.mark.django_db


@pytest.fixture
def case(client):
    case = DecisionFactory()
    client.force_login(person(Role.TARIFF_OFFICER, case.company))
    return case


def attach(client, case, name="decyzja łódzka.pdf", content=b"%PDF-1.7", **values):
    form = {"kind": "decision", "file": SimpleUploadedFile(name, content)} | values
    return client.post(f"/admin/cases/{case.pk}/documents/add/", form)


def test_a_file_is_served_only_to_those_who_may_see_the_case(client, case):
    attach(client, case)
    url = f"/admin/case-documents/{case.documents.get().pk}/"

    for user in (person(Role.REGULATOR), person(Role.AUDITOR, case.company)):
        client.force_login(user)
        response = client.get(url)
        assert response.getvalue() == b"%PDF-1.7"
        assert response["Content-Disposition"].startswith("attachment")
    client.force_login(person(Role.TARIFF_OFFICER, CompanyFactory()))
    assert client.get(url).status_code == 404
    client.logout()
    assert "/login/" in client.get(url).url


def test_the_form_states_the_limit_and_refuses_a_larger_file(client, case, monkeypatch):
    assert "at most 25 MB" in client.get(f"/admin/cases/{case.pk}/documents/add/").text
    monkeypatch.setattr(documents, "SIZE_LIMIT_MB", 1)

    assert "larger than the limit" in attach(client, case, content=b"x" * (2**20 + 1)).text
    assert not case.documents.exists()


def test_a_page_or_a_program_cannot_be_attached(client, case):
    assert "cannot be attached" in attach(client, case, name="pismo.html").text


def test_a_letter_before_the_application_is_refused_and_leaves_no_file(client, case, settings):
    response = attach(client, case, kind="supplement", dated_on="2025-01-01")

    assert "cannot come before the application" in response.text
    assert not list(Path(settings.MEDIA_ROOT).rglob("*.pdf"))


def test_only_its_author_removes_a_document(client, case, django_capture_on_commit_callbacks):
    attach(client, case)
    document = case.documents.get()
    url, stored = f"/admin/case-documents/{document.pk}/remove/", Path(document.file.path)

    client.force_login(person(Role.TARIFF_OFFICER, case.company))
    assert client.post(url).status_code == 403
    client.force_login(document.added_by)
    with django_capture_on_commit_callbacks(execute=True):
        client.post(url)

    assert not case.documents.exists() and not stored.exists()


def test_a_file_lost_from_the_disk_is_explained(client, case):
    attach(client, case)
    document = case.documents.get()
    Path(document.file.path).unlink()

    response = client.get(f"/admin/case-documents/{document.pk}/", follow=True)

    assert "missing from the server" in response.text
