from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from playwright.sync_api import expect

from common.admin.links import change_url
from common.periods import DAY, add_months
from decisions.roles import Role, give_role
from tariffs.operations.drafts import copy_version
from tests.billing.helpers import issue
from tests.decisions.people import person
from tests.factories import CustomerFactory, LicenceFactory, metered_point, utility


def days_ago(days):
    return f"{timezone.localdate() - timedelta(days):%d.%m.%Y}"


def take_step(page, button, fields):
    page.locator("#content").get_by_role("link", name=button).click()
    for name, value in fields.items():
        page.locator(f"[name={name}]").fill(value)
    page.locator("#content button[type=submit]").click()


def type_heat(page, url, text, reason=""):
    page.goto(url)
    page.locator("[data-cell$='.heat']").fill(text)
    if reason:
        page.locator("[name=reason]").fill(reason)
    page.locator("#grid-save").click()
    page.wait_for_url(lambda now: not now.endswith(url))


def test_a_case_goes_from_application_to_a_statement(open_page, screenshot, tmp_path):
    company = utility(code="CIEP")
    month = add_months(timezone.localdate().replace(day=1), -1)
    first = (timezone.localdate() - month).days
    readings = {month - DAY: 1000, add_months(month, 1) - DAY: 1100}
    metered_point(CustomerFactory(company=company), readings, valid_from=month)
    for kind in ("generation", "distribution"):
        LicenceFactory(company=company, kind=kind)
    draft = copy_version(source=company.tariffs.get(), name="VII")
    draft.groups.update(heat=Decimal("75.00"))
    staff = person(Role.TARIFF_OFFICER, company)
    give_role(staff, Role.BILLING_CLERK)
    officer = open_page(staff, "pl")
    regulator = open_page(person(Role.REGULATOR), "pl")
    letters = [tmp_path / name for name in ("koszty paliwa.pdf", "umowy.pdf")]
    for letter in letters:
        letter.write_bytes(b"%PDF-1.7")

    officer.goto(f"/admin/tariffs/{draft.pk}/")
    take_step(officer, "Złóż wniosek o zatwierdzenie", {"day": days_ago(first + 60)})
    expect(officer.get_by_role("link", name="Zatwierdź")).to_have_count(0)

    regulator.goto("/admin/")
    screenshot(regulator, "queue")
    regulator.locator(".tf-queue").get_by_role("link", name="W/CIEP/").click()
    expect(regulator.locator("#content")).to_contain_text("+25,00%")
    request = {"dated_on": days_ago(first + 50), "reply_by": days_ago(-7), "title": "Koszty paliwa"}
    take_step(regulator, "Dodaj pismo lub plik", request)

    officer.goto("/admin/")
    screenshot(officer, "company-turn")
    expect(officer.locator(".tf-queue")).to_contain_text(days_ago(-7))
    officer.locator(".tf-news").get_by_role("link", name="W/CIEP/").click()
    officer.get_by_role("link", name="Dodaj pismo lub plik").click()
    officer.locator("[name=dated_on]").fill(days_ago(first + 40))
    officer.locator("[name=file]").set_input_files(letters)
    screenshot(officer, "letter")
    officer.get_by_role("button", name="Zapisz").click()
    type_heat(officer, f"/admin/tariffs/{draft.pk}/edit/", "63")
    officer.locator("#content").get_by_role("link", name="Złóż zmiany").click()
    screenshot(officer, "submit-changes")
    officer.get_by_role("button", name="Złóż zmiany").click()
    expect(officer.locator("#content")).to_contain_text("Przedłożenie 2")

    regulator.locator("#content").get_by_role("link", name="Zatwierdź").click()
    expect(regulator.locator("#main")).to_contain_text("Przejrzyj sprawę ponownie")
    expect(regulator.locator("#content")).to_contain_text("−16,00%")
    screenshot(regulator, "second-submission")
    with regulator.expect_download() as download:
        regulator.get_by_role("link", name=letters[1].name).click()
    assert download.value.path().read_bytes() == letters[1].read_bytes()
    take_step(regulator, "Zatwierdź", {"day": days_ago(first + 22), "number": "OŁO.4210.7"})
    take_step(regulator, "Odnotuj publikację", {"day": days_ago(first + 20)})

    officer.reload()
    take_step(officer, "Odnotuj doręczenie", {"day": days_ago(first + 30)})
    expect(officer.get_by_role("alert").filter(has_text="Niemożliwa kolejność")).to_be_visible()
    officer.locator("[name=day]").fill(days_ago(first + 21))
    officer.get_by_role("button", name="Zapisz").click()
    officer.get_by_role("link", name="Wprowadź taryfę VII").click()
    officer.locator("[name=day]").fill(days_ago(first))
    for warning in officer.locator("[name=confirmed]").all():
        warning.check()
    officer.locator("#content button.tf-primary").click()
    officer.wait_for_url(f"**/tariffs/{draft.pk}/")
    type_heat(officer, f"/admin/tariffs/{draft.pk}/erratum/", "90", reason="Literówka")
    expect(officer.locator("#main")).to_contain_text("czeka na regulatora")

    regulator.reload()
    screenshot(regulator, "case")
    expect(regulator.locator(".tf-is-done", has_text="Wprowadzenie taryfy")).to_be_visible()
    (statement,) = issue(company, month, on=timezone.localdate())
    officer.goto(change_url(statement))
    expect(officer.locator("#content")).to_contain_text("OŁO.4210.7")
    assert statement.lines.get(charge="heat").net == 6300
