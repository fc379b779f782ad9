import re
from decimal import Decimal

from playwright.sync_api import expect

from billing.supply.models.customers import Customer
from decisions.roles import Role, install_roles
from tests.decisions.people import person
from tests.factories import CustomerFactory, SupplierPriceFactory

FILE = "Odbiorcy\r\nOdbiorca;Nazwa;NIP;Opiekun\r\n7001;Łąka Śląska;{nip};A\r\n7002;Źródło;;B\r\n"


def saved_by_excel(nip):
    content = FILE.format(nip=nip).encode("cp1250")
    return {"name": "odbiorcy.csv", "mimeType": "text/csv", "buffer": content}


def test_a_clerk_mends_a_cp1250_file_and_confirms_it(open_page, screenshot):
    install_roles()
    page = open_page(person(Role.BILLING_CLERK, CustomerFactory(code="7001").company), "pl")
    page.goto("/admin/billing/customer/")
    page.get_by_role("link", name="Importuj").click()
    page.set_input_files("[name=file]", saved_by_excel("967-000-31-40"))
    screenshot(page, "import-upload")
    page.get_by_role("button", name="Sprawdź plik").click()

    expect(page.locator(".import-problems.tf-bad tbody td")).to_have_text(
        ["3", "C (NIP)", "967-000-31-40", re.compile("sumę kontrolną")]
    )
    screenshot(page, "import-errors")
    page.set_input_files("[name=file]", saved_by_excel("PL 749-17-78-645"))
    page.get_by_role("button", name="Sprawdź ponownie").click()

    page.get_by_text("Brak błędów").wait_for()
    expect(page.locator("ins")).to_have_text(["Łąka Śląska", "7491778645"])
    assert Customer.objects.count() == 1
    screenshot(page, "import-preview")
    page.get_by_role("button", name="Zatwierdź import").click()

    page.get_by_text("Plik został zaimportowany").wait_for()
    assert [customer.name for customer in Customer.objects.all()] == ["Łąka Śląska", "Źródło"]


def test_a_polish_form_keeps_its_prices_and_takes_a_cells_spelling(open_page):
    install_roles()
    price = SupplierPriceFactory(heat=Decimal("63.40"))
    page = open_page(person(Role.TARIFF_OFFICER, price.company), "pl")
    page.goto(f"/admin/tariffs/supplierprice/{price.pk}/change/")
    heat, capacity = (page.locator(f"input[name^={name}]") for name in ("heat", "capacity_year"))
    assert heat.first.input_value() == "63,40"
    capacity.first.fill("1.234,5 zł")
    page.click("[name=_save]")

    expect(page.locator("#result_list")).to_contain_text("1 234,50 zł")
    expect(page.locator("#result_list")).to_contain_text("63,40 zł")
