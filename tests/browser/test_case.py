from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from playwright.sync_api import expect

from decisions.roles import Role
from tariffs.operations.drafts import copy_version
from tests.decisions.people import person
from tests.factories import LicenceFactory, utility


def days_ago(days):
    return f"{timezone.localdate() - timedelta(days):%d.%m.%Y}"


def take_step(page, button, fields):
    page.locator("#content").get_by_role("link", name=button).click()
    for name, value in fields.items():
        page.locator(f"[name={name}]").fill(value)
    page.locator("#content button[type=submit]").click()


def test_a_case_goes_from_application_to_introduction(open_page, screenshot, tmp_path):
    company = utility(code="CIEP")
    for kind in ("generation", "distribution"):
        LicenceFactory(company=company, kind=kind)
    draft = copy_version(source=company.tariffs.get(), name="VII")
    draft.groups.update(heat=Decimal("63.00"))
    officer = open_page(person(Role.TARIFF_OFFICER, company), "pl")
    regulator = open_page(person(Role.REGULATOR), "pl")
    letter = tmp_path / "koszty paliwa.pdf"
    letter.write_bytes(b"%PDF-1.7")

    officer.goto(f"/admin/tariffs/{draft.pk}/")
    take_step(officer, "Złóż wniosek o zatwierdzenie", {"day": days_ago(60)})
    officer.get_by_role("link", name="Dodaj pismo lub plik").click()
    officer.locator("[name=dated_on]").fill(days_ago(40))
    officer.locator("[name=file]").set_input_files(letter)
    officer.get_by_role("button", name="Zapisz").click()
    expect(officer.get_by_role("link", name="Zatwierdź")).to_have_count(0)

    regulator.goto("/admin/")
    regulator.get_by_role("link", name="W/CIEP/").click()
    expect(regulator.locator("#content")).to_contain_text("+5,00%")
    with regulator.expect_download() as download:
        regulator.get_by_role("link", name=letter.name).click()
    assert download.value.path().read_bytes() == letter.read_bytes()
    take_step(regulator, "Zatwierdź", {"day": days_ago(22), "number": "OŁO.4210.7"})
    take_step(regulator, "Odnotuj publikację", {"day": days_ago(20)})

    officer.reload()
    take_step(officer, "Odnotuj doręczenie", {"day": days_ago(30)})
    expect(officer.get_by_role("alert").filter(has_text="Niemożliwa kolejność")).to_be_visible()
    officer.locator("[name=day]").fill(days_ago(21))
    officer.get_by_role("button", name="Zapisz").click()
    officer.get_by_role("link", name="Wprowadź taryfę VII").click()
    officer.locator("[name=day]").fill(days_ago(0))
    for warning in officer.locator("[name=confirmed]").all():
        warning.check()
    officer.locator("#content button.tf-primary").click()
    officer.wait_for_url(f"**/tariffs/{draft.pk}/")

    regulator.reload()
    screenshot(regulator, "case")
    expect(regulator.locator(".tf-is-done", has_text="Wprowadzenie taryfy")).to_be_visible()
    draft.refresh_from_db()
    assert (draft.introduced_on, draft.lock) == (timezone.localdate(), "approved")
