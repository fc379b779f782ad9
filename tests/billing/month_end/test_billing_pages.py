from datetime import date
from html import unescape

import pytest
from django.urls import reverse

from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run, Statement
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Reading
from common.admin.links import admin_url, change_url
from tests.billing.helpers import correct, draft, issue, set_reading
from tests.factories import UserFactory, metered_point

END_OF_JANUARY = date(2026, 1, 31)


@pytest.fixture
def clerk(client, company):
    client.force_login(UserFactory(companies=[company], apps=["billing"]))
    return client


def text(response):
    assert response.status_code == 200
    return unescape(response.text).replace("\u00a0", " ")


def test_a_clerk_computes_a_month_sees_its_totals_and_issues_it(clerk, company, meter):
    page = clerk.post(
        reverse("admin:bill_month"), {"company": company.pk, "month": "2026-01"}, follow=True
    )
    assert "12 423,00 zł" in text(page)

    page = clerk.post(
        reverse("admin:issue_month", args=[Run.objects.get().pk]),
        {"issued_on": "5.02.2026"},
        follow=True,
    )
    assert "2026/000001" in text(page)


def test_a_held_statement_links_to_the_form_for_its_missing_reading(clerk, company, customer):
    _, meter = metered_point(customer, {date(2025, 12, 31): 0})
    draft(company)
    remedy = admin_url(Reading, "add", meter=meter.pk, read_on="2026-01-31")

    assert remedy in text(clerk.get(change_url(Run.objects.get())))

    clerk.post(remedy, {"meter": meter.pk, "read_on": "2026-01-31", "value": "1 234,5"})
    clerk.post(reverse("admin:recompute_month", args=[Run.objects.get().pk]))
    assert str(Statement.objects.get().heat_gj) == "1234.500"


def test_a_stale_draft_is_named_and_not_issued(clerk, company, customer, meter):
    draft(company)
    set_reading(meter, END_OF_JANUARY, 1101)

    page = clerk.post(
        reverse("admin:issue_month", args=[Run.objects.get().pk]),
        {"issued_on": "5.02.2026"},
        follow=True,
    )

    assert f"{customer.code} was not issued" in text(page)
    assert Statement.objects.get().status == "draft"


def test_an_issued_statement_has_no_form_and_no_delete(admin_client, company, meter):
    [statement] = issue(company)

    assert admin_client.post(change_url(statement), {"number": "X"}).status_code == 403
    assert (
        admin_client.post(admin_url(statement, "delete", statement.pk), {"post": "yes"}).status_code
        == 403
    )


def test_editing_a_billed_reading_lists_the_difference_and_one_form_corrects_it(
    clerk, company, meter
):
    issue(company)
    reading = meter.readings.get(read_on=END_OF_JANUARY)
    clerk.post(change_url(reading), {"read_on": "31.01.2026", "value": "1090"})

    assert "-922,50 zł" in text(clerk.get(admin_url(CorrectionMark, "changelist")))

    page = clerk.post(
        reverse("admin:correct_marked"),
        {"reason": "Błędny odczyt", "issued_on": "6.03.2026"},
        follow=True,
    )
    assert "K/2026/000001" in text(page)
    assert not CorrectionMark.objects.exists()


def test_a_draft_correction_shows_before_and_after_and_can_be_discarded(clerk, company, meter):
    issue(company)
    set_reading(meter, END_OF_JANUARY, 1090)
    [correction] = correct(company, on=None)

    page = text(clerk.get(change_url(correction)))
    assert all(
        amount in page for amount in ("-6 000,00 zł", "5 400,00 zł", "-922,50 zł", "Błędny odczyt")
    )

    clerk.post(reverse("admin:discard_correction", args=[correction.pk]))
    assert Statement.objects.count() == 1


def point_form(terms, *rows):
    installation = terms.point.installations.get()
    data = {
        "code": terms.point.code,
        "terms-TOTAL_FORMS": len(rows),
        "terms-INITIAL_FORMS": 1,
        "terms-0-id": terms.pk,
        "installations-TOTAL_FORMS": 1,
        "installations-INITIAL_FORMS": 1,
        "installations-0-id": installation.pk,
        "installations-0-meter": installation.meter_id,
    }
    for index, (first, last) in enumerate(rows):
        row = {
            "customer": terms.customer_id,
            "group": "A",
            "capacity_mw": "0,2",
            "valid_from": first,
            "valid_until": last,
        }
        data |= {f"terms-{index}-{name}": value for name, value in row.items()}
    return data


def test_one_save_can_end_a_period_and_add_the_next_but_not_overlap_them(clerk, meter):
    terms = Terms.objects.get()

    refused = clerk.post(
        change_url(terms.point), point_form(terms, ("1.01.2026", ""), ("11.01.2026", ""))
    )
    assert "overlaps another" in text(refused)

    clerk.post(
        change_url(terms.point), point_form(terms, ("1.01.2026", "10.01.2026"), ("11.01.2026", ""))
    )
    assert Terms.objects.count() == 2


def test_a_polish_form_saved_as_shown_changes_nothing(clerk, meter):
    reading = set_reading(meter, END_OF_JANUARY, "1234.5")
    polish = {"accept-language": "pl"}
    form = clerk.get(change_url(reading), headers=polish).context["adminform"].form
    assert form["value"].value() == "1\u00a0234,500"

    clerk.post(
        change_url(reading),
        {"read_on": "31.01.2026", "value": form["value"].value()},
        headers=polish,
    )

    assert meter.readings.get(read_on=END_OF_JANUARY).value == reading.value


def test_a_cancelled_month_leads_back_to_its_page(clerk, company, meter, queued, monkeypatch):
    monkeypatch.setattr("billing.month_end.jobs.ComputeMonth.is_small", lambda kind, chunks: False)
    started = clerk.post(reverse("admin:bill_month"), {"company": company.pk, "month": "2026-01"})

    page = text(clerk.post(started.url, follow=True))

    assert "cancelled before any part" in page
    assert f'href="{change_url(Run.objects.get())}">Open the month' in page
