from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from billing.letters.models import Delivery
from tests.billing.helpers import draft, issue
from tests.billing.statements.reading import attachment, downloaded, printed
from tests.factories import CustomerFactory, metered_point
from tests.pdfs import pdf_pages


@pytest.fixture
def customers(company):
    """A and B agreed to e-mail; C did not."""
    for code, agreed in {"A": True, "B": True, "C": False}.items():
        address = f"{code.lower()}@odbiorca.example"
        metered_point(
            CustomerFactory(company=company, code=code, email=address, email_consent=agreed)
        )


def mail_month(company):
    call_command("mail_statements", "--company", company.code, "--month", "2026-01")


def log():
    return list(Delivery.objects.order_by("pk").values_list("customer__code", "state"))


def test_those_who_agreed_get_their_own_document_once(company, customers, smtp):
    first, *_others = issue(company)

    mail_month(company)
    mail_month(company)

    assert smtp.recipients == ["a@odbiorca.example", "b@odbiorca.example"]
    message = smtp.messages[0]
    assert message["Subject"].strip() == f"Rozliczenie 2026/000001 – {company.name}"
    assert "Termin płatności: 19.03.2026" in message.get_body().get_content()
    assert message["Message-ID"].endswith("@cieplo.example>")
    assert attachment(message) == printed(first)
    assert log() == [("A", "sent"), ("B", "sent")]


def test_drafts_are_not_sent(company, customers, smtp):
    draft(company)
    mail_month(company)
    assert smtp.messages == []


def test_a_refused_address_stops_nobody_else_and_is_retried_alone(clerk, company, customers, smtp):
    issue(company)
    smtp.refused = {"a@odbiorca.example"}
    with pytest.raises(SystemExit, match="3"):
        mail_month(company)
    log_page = reverse("admin:billing_delivery_changelist")
    assert "550 No such mailbox" in clerk.get(log_page).text

    smtp.refused = set()
    everything = list(Delivery.objects.values_list("pk", flat=True))
    clerk.post(log_page, {"action": "retry_deliveries", "_selected_action": everything})

    assert smtp.recipients == ["b@odbiorca.example", "a@odbiorca.example"]
    assert log() == [("A", "failed"), ("B", "sent"), ("A", "sent")]


def test_with_no_server_set_up_nothing_pretends_to_be_sent(clerk, company, customers):
    issue(company)
    with pytest.raises(CommandError, match="No mail server"):
        mail_month(company)
    page = clerk.post(reverse("admin:mail_month", args=[company.runs.get().pk]))
    assert "No mail server" in page.text
    assert log() == []


def test_a_server_that_is_down_is_logged(company, customers, silent_port, capsys):
    issue(company)
    with pytest.raises(SystemExit, match="3"):
        mail_month(company)
    assert "A: Cannot connect to the mail server" in capsys.readouterr().err
    assert log() == [("A", "failed"), ("B", "failed")]


def test_consent_without_an_address_is_reported(company, customers, smtp, capsys):
    company.customers.filter(code="A").update(email="")
    issue(company)
    with pytest.raises(SystemExit, match="3"):
        mail_month(company)
    assert "A: The customer has no e-mail address." in capsys.readouterr().err
    assert smtp.recipients == ["b@odbiorca.example"]


def test_a_message_being_sent_is_left_alone_until_its_sender_must_be_dead(company, customers, smtp):
    first, second, _third = issue(company)
    first.deliveries.create(customer=first.customer)
    second.deliveries.create(customer=second.customer, tried_at=timezone.now() - timedelta(hours=1))

    with pytest.raises(SystemExit, match="3"):
        mail_month(company)

    assert log() == [("A", "sending"), ("B", "failed"), ("B", "sent")]


def test_a_print_run_can_leave_out_what_was_mailed(clerk, company, customers, smtp):
    first, *_others = issue(company)
    clerk.post(reverse("admin:mail_statement", args=[first.pk]))

    url = reverse("admin:print_month", args=[company.runs.get().pk])
    response = clerk.post(url, {"packing": "pdf", "skip_mailed": "on"}, follow=True)

    assert [first.number in page for page in pdf_pages(downloaded(response))] == [False, False]


def test_the_log_exports(company, customers, smtp):
    issue(company)
    mail_month(company)
    table = StringIO()
    call_command("export_data", "deliveries", "--month", "2026-01", stdout=table)
    assert "2026/000001,a@odbiorca.example" in table.getvalue()
