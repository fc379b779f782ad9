"""A clerk's slips are caught early, or can be undone."""

from datetime import date

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone
from lxml import html

from billing.statements.models.statements import Run, Statement
from billing.supply.models.customers import Point
from common.admin.links import admin_url, change_url
from common.periods import add_months
from tests.billing.helpers import draft, issue
from tests.factories import CustomerFactory, metered_point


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


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["bill", "--month=2026-01", "--date=2025-02-06"], "before the first day of 2026-01"),
        (["bill", "--month=2062-02"], "2062-02 has not begun"),
        (["correct", "--month=2026-01", "--date=2025-12-31", "--reason=X"], "before the first day"),
    ],
)
def test_a_mistyped_year_is_refused_before_anything_is_written(company, meter, arguments, words):
    with pytest.raises(CommandError, match=words) as refusal:
        call_command(*arguments, f"--company={company.code}", "--issue")

    assert refusal.value.returncode == 1
    assert not Run.objects.exists()


def test_a_month_still_to_come_gets_drafts_and_a_warning(company, meter, monkeypatch, capsys):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2025, 12, 31))

    call_command("bill", f"--company={company.code}", "--month=2026-01")

    assert "has not begun yet" in capsys.readouterr().err
    assert Statement.objects.get().status == "draft"


@pytest.mark.parametrize("month", ["2026-01", "2020-01"])
def test_a_run_with_nothing_to_do_says_so(company, meter, month, capsys):
    issue(company)

    call_command("bill", f"--company={company.code}", f"--month={month}", "--issue")

    assert "Nothing to do" in capsys.readouterr().err
    assert Run.objects.count() == 1


class TestIssuingInTheAdmin:
    @pytest.fixture
    def url(self, company, meter):
        metered_point(CustomerFactory(company=company))
        draft(company)
        return reverse("admin:issue_month", args=[Run.objects.get().pk])

    def shown(self, page):
        [summary] = html.fromstring(page.text).xpath("//*[@id='to-issue']")
        facts = [each.replace("\u00a0", " ") for each in summary.xpath(".//dd/text()")]
        return facts, {"shown": summary.xpath("input/@value")[0], "issued_on": "2026-02-05"}

    def test_first_shows_the_date_the_count_the_total_and_the_numbers(self, clerk, url):
        facts, form = self.shown(clerk.get(url, {"issued_on": "5.02.2026"}))

        assert facts == ["5 Feb 2026", "2", "24 846,00 zł", "2026/000001 – 2026/000002"]
        clerk.post(url, form)
        assert Statement.objects.filter(status="issued").count() == 2

    def test_asks_again_if_that_is_no_longer_so(self, clerk, company, url):
        _facts, form = self.shown(clerk.get(url, {"issued_on": "5.02.2026"}))
        metered_point(CustomerFactory(company=company))
        draft(company)

        page = clerk.post(url, form)

        assert "Check them again" in page.text and self.shown(page)[0][1] == "3"
        assert not Statement.objects.filter(status="issued")

    def test_refuses_a_date_before_the_month(self, clerk, url):
        assert "before the first day" in clerk.post(url, {"issued_on": "6.02.2025"}).text
        assert not Statement.objects.filter(status="issued")
