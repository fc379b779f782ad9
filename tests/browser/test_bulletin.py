from decimal import Decimal

from playwright.sync_api import expect

from decisions.roles import Role
from tariffs.models.prices import TariffGroup
from tests.decisions.people import person
from tests.factories import CompanyFactory
from tests.tariffs.bulletins.texts import TWO_GROUPS, bulletin


def test_a_pasted_decision_is_checked_against_its_text_and_accepted(open_page):
    company = CompanyFactory(name="Zmyślony Zakład Ciepłowniczy Sp. z o.o.")
    page = open_page(person(Role.TARIFF_OFFICER, company))
    page.goto("/admin/bulletins/")
    page.get_by_label("Or paste the text").fill(bulletin(TWO_GROUPS.replace("18,50", "1850")))
    page.get_by_role("button", name="Read it").click()

    expect(page.locator(".bl-shown")).to_contain_text("15,00 1850")
    expect(page.get_by_label("Valid from")).to_be_hidden()
    page.get_by_role("button", name="18,50").click()
    page.get_by_text("I have gone through the doubts.").click()
    page.get_by_role("button", name="Accept the draft").click()

    expect(page.get_by_text("The draft was created.")).to_be_visible()
    assert TariffGroup.objects.get(symbol="A2").prices.variable == Decimal("18.50")
