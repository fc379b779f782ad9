import pytest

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
