from datetime import date

from django.urls import reverse

from tests.billing.helpers import JANUARY, change, issue
from tests.factories import TermsFactory, metered_point

URL = "/admin/moving-in/"


def missing(client):
    steps = client.get(URL).context["steps"]
    return {
        step.title: " ".join(step.missing)
        for step, *_urls in steps
        if step.missing and not step.is_optional
    }


def test_it_says_what_stops_the_first_month(company, customer, clerk):
    assert list(missing(clerk)) == ["Company", "Customers and points", "Readings"]
    change(company, billing_from=JANUARY)
    bare = TermsFactory(customer=customer, group="Z")
    _terms, unread = metered_point(customer, {date(2025, 12, 20): 5})

    found = missing(clerk)

    assert list(found) == ["Tariff", "Customers and points", "Readings"]
    assert "Z" in found["Tariff"]
    assert f"no heat meter: 1 ({bare.point})" in found["Customers and points"]
    assert f"1 ({unread})" in found["Readings"]
    assert "Bill the first month" not in clerk.get(URL).text


def test_with_the_essentials_it_leads_to_the_first_month(company, meter, clerk):
    change(company, billing_from=JANUARY)

    page = clerk.get(URL)

    assert missing(clerk) == {}
    assert "numbers start from 1" in page.text and "Bill the first month" in page.text
    for _step, import_url, template_url in page.context["steps"][2:]:
        assert (clerk.get(import_url).status_code, clerk.get(template_url).status_code) == (
            200,
            200,
        )
    assert URL in clerk.get("/admin/").text


def test_a_utility_that_is_billing_does_not_see_it(company, meter, clerk):
    customers = reverse("admin:billing_customer_changelist")
    assert URL in clerk.get(customers).text

    issue(company)

    assert URL not in clerk.get(customers).text + clerk.get("/admin/").text
