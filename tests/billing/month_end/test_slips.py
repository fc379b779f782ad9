"""A clerk's slips are caught early, or can be undone."""

from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone
from lxml import html

from billing.statements.models.statements import Run, Statement
from billing.supply.models.customers import Point
from common.admin.links import admin_url, change_url
from common.periods import add_months
from decisions.roles import Role
from tests.billing.helpers import draft, issue
from tests.decisions.people import person
from tests.factories import metered_point


@pytest.fixture
def clerk(client, company):
    client.force_login(person(Role.BILLING_CLERK, company))
    return client


def test_with_no_customers_billing_says_what_to_do_first(clerk):
    assert "nobody to bill yet" in clerk.get(reverse("admin:bill_month"), follow=True).text


def test_a_month_still_to_come_is_not_computed(clerk, company, meter):
    month = f"{add_months(timezone.localdate(), 1):%Y-%m}"
    page = clerk.post(reverse("admin:bill_month"), {"company": company.pk, "month": month})
    assert "has not begun" in page.text
    assert not Run.objects.exists()


def test_a_month_can_be_discarded_until_something_is_issued(clerk, company, meter):
    issue(company)
    draft(company, date(2026, 2, 1))
    for run in Run.objects.all():
        clerk.post(reverse("admin:discard_month", args=[run.pk]))
    assert [run.month for run in Run.objects.all()] == [date(2026, 1, 1)]
    assert Statement.objects.get().status == "issued"


def test_putting_a_held_statement_right_leads_back_to_its_month(clerk, company, customer):
    _terms, meter = metered_point(customer, readings={date(2025, 12, 31): 1000})
    draft(company)
    month_url = change_url(Run.objects.get())
    [link] = html.fromstring(clerk.get(month_url).text).xpath("//a[contains(@href, '/add/')]/@href")
    reading = {"meter": meter.pk, "read_on": "31.01.2026", "value": "1100", "_save": ""}
    assert clerk.post(link, reading).url == month_url


@pytest.mark.parametrize("group, warned", [("A", False), ("AX", True)])
def test_a_group_that_no_tariff_has_is_saved_with_a_warning(
    clerk, company, customer, group, warned
):
    terms = {"customer": customer.pk, "group": group, "capacity_mw": 1, "valid_from": "1.1.2026"}
    fields = {"company": company.pk, "code": "P1"} | {f"terms-0-{k}": v for k, v in terms.items()}
    for inline, count in (("terms", 1), ("installations", 0)):
        fields |= {f"{inline}-TOTAL_FORMS": count, f"{inline}-INITIAL_FORMS": 0}
    page = clerk.post(admin_url(Point, "add"), fields, follow=True)
    assert Point.objects.get().terms.get().group == group
    assert ("No tariff of this company has" in page.text) == warned
