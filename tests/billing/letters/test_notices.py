from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from billing.letters.models import Delivery
from billing.letters.queries.notices import Announcement
from decisions.roles import Role
from tariffs.models.prices import TariffGroup
from tests import factories as make
from tests.billing.statements.reading import attachment, downloaded
from tests.decisions.people import person
from tests.pdfs import pdf_pages, pdf_text

JULY = date(2026, 7, 1)


@pytest.fixture
def tariff(company):
    """From July heat costs 66 zł in group A and 57 zł in B. Nothing changes in C."""
    old = company.tariffs.get()
    new = make.TariffVersionFactory(company=company, introduced_on=JULY)
    for symbol, heat in {"A": 66, "B": 57, "C": 60}.items():
        if symbol != "A":
            make.TariffGroupFactory(version=old, symbol=symbol)
        make.TariffGroupFactory(version=new, symbol=symbol, heat=Decimal(heat))
        customer = make.CustomerFactory(
            company=company, code=symbol, email="a@odbiorca.example", email_consent=symbol == "A"
        )
        make.TermsFactory(customer=customer, group=symbol)
    return new


def press(client, tariff, button):
    return client.post(reverse("admin:price_notices", args=[tariff.pk]), {button: ""}, follow=True)


def printed_by(client, tariff, button):
    page = press(client, tariff, button)
    assert "Customers are on record as notified on" in page.text
    job = page.context["job"]
    return downloaded(client.get(reverse("admin:job_file", args=[job.pk, *job.outcome.files])))


def notified_on(tariff):
    tariff.refresh_from_db()
    return tariff.notice_sent_on


def test_each_affected_customer_reads_only_their_own_prices(clerk, tariff):
    first, second = pdf_pages(printed_by(clerk, tariff, "print_all"))

    assert "Ciepło zł/GJ 60,00 66,00 +10,00%" in first
    assert "10 000,00 10 000,00 bez zmian" in first
    assert "01.07.2026" in first
    assert tariff.decision.number in first
    assert "57,00" not in first
    assert "Ciepło zł/GJ 60,00 57,00 −5,00%" in second
    assert notified_on(tariff) == timezone.localdate()


def test_a_customer_who_leaves_before_the_change_gets_no_letter(company, tariff):
    company.customers.get(code="B").terms.update(valid_until=date(2026, 6, 30))
    assert [customer.code for customer in Announcement(tariff).customers] == ["A"]


def test_the_deadline_is_met_only_when_mail_and_print_have_reached_everybody(clerk, tariff, smtp):
    press(clerk, tariff, "mail")
    press(clerk, tariff, "mail")
    [message] = smtp.messages
    assert "66,00" in pdf_text(attachment(message))
    assert notified_on(tariff) is None

    [rest] = pdf_pages(printed_by(clerk, tariff, "print_rest"))

    assert "57,00" in rest
    assert notified_on(tariff) == timezone.localdate()


def test_a_refused_notice_is_sent_again_from_the_log(clerk, tariff, smtp):
    smtp.refused = {"a@odbiorca.example"}
    press(clerk, tariff, "mail")
    smtp.refused = set()

    failed = {"action": "retry_deliveries", "_selected_action": Delivery.objects.get().pk}
    clerk.post(reverse("admin:billing_delivery_changelist"), failed)

    assert smtp.recipients == ["a@odbiorca.example"]


def test_a_sample_records_nothing(clerk, tariff):
    sample = clerk.get(reverse("admin:sample_notice", args=[tariff.pk]))
    assert "Zawiadomienie o zmianie cen" in pdf_text(sample.content)
    assert notified_on(tariff) is None


def test_printing_again_keeps_the_first_day(clerk, company, tariff):
    company.tariffs.filter(pk=tariff.pk).update(notice_sent_on=date(2026, 6, 10))
    assert "10.06.2026" in pdf_text(printed_by(clerk, tariff, "print_all"))
    assert notified_on(tariff) == date(2026, 6, 10)


def test_a_missing_price_is_named_and_leaves_the_deadline_open(clerk, tariff):
    make.PriceLinkFactory(group=TariffGroup.objects.get(version=tariff, symbol="B"))

    page = clerk.get(reverse("admin:price_notices", args=[tariff.pk]))
    press(clerk, tariff, "print_all")

    assert "No letter for the customers of group B" in page.text
    assert notified_on(tariff) is None


def test_a_draft_has_no_day_to_announce(clerk, company):
    unfinished = make.TariffVersionFactory(company=company, introduced_on=None)
    page = clerk.get(reverse("admin:price_notices", args=[unfinished.pk]), follow=True)
    assert "Introduce the tariff first" in page.text


def test_an_auditor_cannot_send_notices(client, company, tariff):
    client.force_login(person(Role.AUDITOR, company))
    assert press(client, tariff, "print_all").status_code == 403
