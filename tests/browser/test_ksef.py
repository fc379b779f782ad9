from playwright.sync_api import expect

from common.admin.links import change_url
from decisions.roles import Role
from tests.billing.helpers import issue
from tests.billing.ksef.double.certificates import login_files
from tests.billing.ksef.lodging import assert_lodged_once, utility_with_customers
from tests.decisions.people import person
from tests.pdfs import pdf_text


def test_a_clerk_connects_sends_mends_a_rejection_and_prints(open_page, screenshot, ksef, tmp_path):
    company = utility_with_customers()
    _first, rejected, _third = issue(company)
    ksef.verdicts[rejected.number] = 450
    page = open_page(person(Role.BILLING_CLERK, company), "pl")
    content = page.locator("#content")

    page.goto(change_url(company))
    page.get_by_role("link", name="Połączenie z KSeF").click()
    for name, data in zip(("certificate", "key"), login_files(b"tajne"), strict=True):
        (tmp_path / name).write_bytes(data)
        page.locator(f"input[type=file][name={name}]").set_input_files(tmp_path / name)
    page.locator("[name=password]").fill("tajne")
    page.get_by_role("button", name="Zapisz").click()
    page.get_by_role("button", name="Sprawdź logowanie").click()
    expect(page.locator("#main")).to_contain_text("KSeF przyjął logowanie")
    screenshot(page, "ksef-connection")

    page.goto(change_url(company.runs.get()))
    content.get_by_role("link", name="Wyślij do KSeF").click()
    page.get_by_role("button", name="Wyślij do KSeF").click()
    content.get_by_role("link", name="Miesiąc w KSeF").click()
    expect(content).to_contain_text("Nieprzyjęte")
    screenshot(page, "ksef-month")
    with page.expect_download() as receipt:
        page.get_by_role("link", name="Pobierz XML").click()
    assert b"Potwierdzenie" in receipt.value.path().read_bytes()

    page.goto("/admin/")
    screenshot(page, "ksef-home")
    page.locator("#ksef").get_by_role("link", name=rejected.number).click()
    expect(content).to_contain_text("Błąd weryfikacji semantyki")
    screenshot(page, "ksef-rejected")
    page.get_by_role("link", name="Dane odbiorcy").click()
    page.locator("[name=street]").fill("ul. Poprawna 7")
    page.locator("[name=_save]").click()
    page.get_by_role("link", name="Wyślij ponownie").click()
    expect(content).to_contain_text("ul. Poprawna 7")
    page.get_by_role("button", name="Wyślij ponownie").click()
    expect(content).to_contain_text("Nic nie czeka na wysyłkę")

    assert_lodged_once(company, ksef)
    printed = pdf_text(page.request.get(f"/admin/statements/{rejected.pk}/print/").body())
    assert ksef.invoices[company.nip, "VAT", rejected.number].ksef_number in printed
    assert "ul. Poprawna 7" in printed
