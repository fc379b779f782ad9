from datetime import date

import pytest
from playwright.sync_api import expect

from billing.receivables.queries.balances import balances_on
from decisions.roles import Role
from tests.billing.helpers import issue
from tests.billing.receivables.payments import bank_statement, entry
from tests.decisions.people import person
from tests.factories import CustomerFactory, metered_point, utility


@pytest.mark.django_db(transaction=True)
def test_a_clerk_imports_a_statement_and_matches_what_is_left(open_page, screenshot):
    company = utility()
    customer = CustomerFactory(company=company)
    metered_point(customer)
    (statement,) = issue(company)
    page = open_page(person(Role.BILLING_CLERK, company), "pl")

    page.goto("/admin/payments/bank-statement/")
    file = bank_statement(entry(title="za ogrzewanie"))
    page.set_input_files(
        "#id_file", {"name": "wyciag.sta", "mimeType": "text/plain", "buffer": file}
    )
    screenshot(page, "bank-statement")
    page.get_by_role("button", name="Importuj").click()
    page.get_by_role("link", name="10.03.2026").click()
    page.locator(".field-statement .select2").click()
    page.get_by_role("option", name=statement.number).click()
    screenshot(page, "payment")
    page.locator("[name=_save]").click()

    page.goto(f"/admin/customers/{customer.pk}/")
    assert "12\u00a0323,00" in page.locator(".tf-stats").inner_text()


@pytest.mark.django_db(transaction=True)
def test_from_a_banks_files_to_settled_payments_by_keyboard(open_page, screenshot):
    company = utility()
    customer = CustomerFactory(company=company)
    neighbour = CustomerFactory(company=company, name="Wspólnota Źródlana")
    metered_point(customer)
    (statement,) = issue(company)
    page = open_page(person(Role.BILLING_CLERK, company), "pl")
    entries = [
        entry("12000,00", f"za {statement.number}"),
        entry("500,00", "za dwa budynki"),
        entry("30,00", "prowizja", mark="D"),
    ]
    files = {
        "wyciag.sta": bank_statement(*entries, closing="12470,00"),
        "historia.csv": b"Kiedy;Kwota;Opis\n10.03.2026;500;za dwa budynki\n11.03.2026;9;dotacja",
    }

    page.goto("/admin/payments/bank-statement/")
    page.set_input_files(
        "#id_file", [{"name": n, "mimeType": "text/plain", "buffer": b} for n, b in files.items()]
    )
    page.get_by_role("button", name="Pokaż podgląd").click()
    page.get_by_label("Kiedy").select_option("booked_on")
    screenshot(page, "bank-columns")
    page.get_by_role("button", name="Zapamiętaj kolumny").click()
    expect(page.locator("#skipped tbody tr")).to_have_count(2)
    screenshot(page, "bank-preview")
    page.get_by_role("button", name="Importuj").click()

    def press(*keys):
        for key in keys[:-1]:
            page.keyboard.press(key)
        with page.expect_navigation():
            page.keyboard.press(keys[-1])

    first_field = page.locator("[name=target]").first
    page.wait_for_url("**/settle/")
    expect(first_field).to_be_focused()
    screenshot(page, "settle")
    page.keyboard.type(statement.number)
    press("Tab", *"423", "Enter")
    expect(first_field).to_be_focused()
    press("ArrowDown", "ArrowDown", "Enter")
    expect(first_field).to_be_focused()
    press("Tab", "Tab", "Tab", "Enter")
    expect(page.get_by_text("Wszystkie wpłaty są rozliczone.")).to_be_visible()
    assert balances_on(date(2026, 3, 31), [customer.pk, neighbour.pk]) == {
        customer.pk: 0,
        neighbour.pk: -77,
    }

    page.goto(f"/admin/customers/{neighbour.pk}/")
    screenshot(page, "overpaid")
    page.get_by_role("link", name="Zwróć nadpłatę").click()
    screenshot(page, "refund")
    page.get_by_role("button", name="Zapisz").click()
    expect(page.locator(".tf-stats strong").first).to_have_text("0,00\u00a0zł")
