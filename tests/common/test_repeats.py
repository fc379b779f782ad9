"""A form that is sent twice acts once."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse
from lxml import html

from billing.receivables.models import Payment
from billing.supply.models.customers import Customer
from common import repeats
from common.admin.links import admin_url
from common.models.jobs import Job
from tests.factories import CustomerFactory


def token_of(client, url):
    tokens = html.fromstring(client.get(url).text).xpath("//*[@name='csrfmiddlewaretoken']/@value")
    return {"csrfmiddlewaretoken": tokens[-1]}


@pytest.fixture
def add_payment():
    return admin_url(Payment, "add")


@pytest.fixture
def payment(admin_client, add_payment):
    customer = CustomerFactory()
    fields = {"company": customer.company_id, "customer": customer.pk, "paid_on": "5.02.2026"}
    return token_of(admin_client, add_payment) | fields | {"amount": "100", "_save": ""}


def test_the_second_request_gets_the_first_answer(admin_client, add_payment, payment):
    first, second = (admin_client.post(add_payment, payment) for _ in range(2))

    assert Payment.objects.count() == 1
    assert second.url == first.url
    page = admin_client.get(second.url).text
    assert "carried out once" in page and page.count("was added successfully") == 1


def test_the_same_values_typed_into_a_new_form_are_a_new_payment(
    admin_client, add_payment, payment
):
    admin_client.post(add_payment, payment)
    admin_client.post(add_payment, payment | token_of(admin_client, add_payment))
    admin_client.post(add_payment, payment | {"amount": "101"})

    assert Payment.objects.count() == 3


def test_a_form_that_came_back_can_be_sent_again(admin_client, add_payment, payment):
    missing = payment | {"customer": payment["customer"] + 1}
    assert admin_client.post(add_payment, missing).status_code == 200
    CustomerFactory(pk=missing["customer"], company=Customer.objects.get().company)

    admin_client.post(add_payment, missing)

    assert Payment.objects.count() == 1


def test_of_two_at_once_one_waits_for_the_other(transactional_db, admin_user, add_payment, payment):
    together = Barrier(2)

    def send(client):
        together.wait()
        try:
            return client.post(add_payment, payment).url
        finally:
            connection.close()

    clients = [Client(), Client()]
    for client in clients:
        client.force_login(admin_user)
    with ThreadPoolExecutor(2) as pool:
        answers = set(pool.map(send, clients))

    assert (Payment.objects.count(), len(answers)) == (1, 1)


def test_one_that_was_never_answered_is_not_tried_again(
    admin_client, add_payment, payment, monkeypatch
):
    with monkeypatch.context() as killed:
        killed.setattr(repeats, "_conclude", lambda *arguments: None)
        admin_client.post(add_payment, payment)
    monkeypatch.setattr(repeats, "SECONDS_OF_WAITING", 0.1)

    assert "Check what it has done" in admin_client.post(add_payment, payment, follow=True).text
    assert Payment.objects.count() == 1


def test_an_upload_is_known_by_its_content(admin_client):
    url = reverse("admin:import")
    form = token_of(admin_client, url)

    def upload(name):
        file = SimpleUploadedFile("firmy.csv", f"company,name\nA,{name}".encode())
        return admin_client.post(url, form | {"file": file}).url

    assert upload("Jedna") == upload("Jedna") != upload("Druga")


def test_a_download_is_made_afresh_once_the_double_click_is_over(admin_client, monkeypatch):
    CustomerFactory()
    url = reverse("admin:overdue")
    form = token_of(admin_client, url)

    admin_client.post(url, form)
    admin_client.post(url, form)
    assert Job.objects.count() == 1

    monkeypatch.setattr(repeats, "SECONDS_KEPT_FOR_DOWNLOAD", 0)
    admin_client.post(url, form)
    assert Job.objects.count() == 2
