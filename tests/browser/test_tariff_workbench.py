from datetime import date
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from common.tables.importing import import_paths
from config.demo.step_10_tariffs import DATA
from decisions.roles import Role
from tariffs.models.versions import TariffVersion
from tests.decisions.people import person
from tests.factories import DecisionFactory, PriceLinkFactory, TariffGroupFactory
from tests.tariffs.helpers import page as url_of

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
  document.activeElement.dispatchEvent(event);
}"""


def cell(page, name):
    return page.locator(f'input[aria-label="{name}"]')


def test_ecos_next_version_is_pasted_checked_compared_and_introduced(open_page, screenshot):
    import_paths([DATA / "published"])
    eco = TariffVersion.objects.get(name="XXII")
    days = dict.fromkeys(["decided_on", "delivered_on", "published_on"], date(2025, 1, 10))
    DecisionFactory(company=eco.company, number="TST.1", opened_on=date(2024, 10, 1), **days)
    page = open_page(person(Role.TARIFF_OFFICER, eco.company))

    page.goto(url_of("tariff", eco))
    page.get_by_role("link", name="Next version").click()
    expect(page.get_by_label("Name of the draft")).to_have_value("XXIII")
    page.get_by_label("Decision").select_option(label="TST.1")
    page.get_by_role("button", name="Create the draft").click()

    page.locator("#grid-area").select_option("Grodków")
    cell(page, "B-1Gr: capacity price, yearly").click()
    page.evaluate(PASTE, "160 000,00\t160 000,00\r\n\t\r\n78,10\t781,0\r\n")
    expect(cell(page, "B-3iGr: capacity price, monthly")).to_have_value("13\u00a0333,33")
    page.keyboard.press("Control+s")
    expect(page.locator("#grid-problems")).to_contain_text("B-3iGr: heat price – 781,00 is far")
    screenshot(page, "grid-slipped-comma")

    page.keyboard.type("78,1")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Prices saved: 6.")).to_be_visible()

    page.get_by_role("link", name="Compare").click()
    expect(page.locator("tr", has_text="B-3iGr")).to_contain_text("73,3878,10+6,43%")
    page.get_by_role("link", name="Introduce").click()
    page.get_by_label("First day of the new prices").fill("01.02.2025")
    page.get_by_role("button", name="Introduce").click()
    expect(page.get_by_text("Tariff XXIII applies from 1 Feb 2025.")).to_be_visible()
    introduced = TariffVersion.objects.get(introduced_on=date(2025, 2, 1))
    assert introduced.groups.get(symbol="B-3iGr").prices.heat == Decimal("78.10")


@pytest.fixture
def grid(open_page):
    """The grid of groups A and B, and the row of A, whose heat price is a blend."""
    group = TariffGroupFactory()
    TariffGroupFactory(version=group.version, symbol="B")
    PriceLinkFactory(group=group, mode="blend")
    page = open_page(person(Role.TARIFF_OFFICER, group.version.company))
    page.goto(url_of("edit_tariff", group.version))
    return page, group


def test_the_grid_is_driven_by_keyboard_and_clipboard(grid):
    page, _group = grid
    keys, count = page.keyboard, page.locator("#grid-count")
    cell(page, "A: capacity price, yearly").click()
    keys.type("132000\n\n61.5\n")
    expect(cell(page, "A: capacity price, monthly")).to_have_value("11\u00a0000,00")
    expect(cell(page, "A: heat price")).to_have_value("61,50")

    keys.press("Shift+ArrowRight")
    page.evaluate(PASTE, "21")
    expect(cell(page, "B: carrier price")).to_have_value("21,00")
    keys.press("Control+z")
    expect(count).to_have_text("3")
    keys.press("ArrowUp")
    keys.press("Escape")
    expect(count).to_have_text("2")

    page.evaluate(PASTE, "1\t2\t3")
    expect(page.locator("#grid-problems")).to_contain_text("does not fit")
    page.evaluate(PASTE, "\tB\tA\nCena ciepła\t62\t63\n")
    expect(cell(page, "A: heat price")).to_have_value("63,00")
    expect(cell(page, "B: heat price")).to_have_value("62,00")

    page.locator("[data-blend]").fill("0,75")
    expect(page.get_by_text("Σ 0,75")).to_be_visible()


def test_a_clash_with_another_editor_is_shown_and_a_second_save_settles_it(grid):
    page, group = grid
    cell(page, "A: heat price").fill("62")
    group.heat = Decimal(61)
    group.save()
    page.keyboard.press("Control+s")
    expect(page.locator("#grid-problems")).to_contain_text("It is now 61,00.")
    page.keyboard.press("Control+s")
    expect(page.get_by_text("Prices saved: 1.")).to_be_visible()
    group.refresh_from_db()
    assert group.prices.heat == 62
