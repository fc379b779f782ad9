from playwright.sync_api import expect


def test_a_polish_browser_logs_in_through_a_polish_page(open_page, admin_user, screenshot):
    page = open_page(language="pl")
    page.goto("/")
    screenshot(page, "login")
    page.get_by_label("Nazwa użytkownika").fill("admin")
    page.get_by_label("Hasło").first.fill("password")
    page.get_by_role("button", name="Zaloguj się").click()
    expect(page).to_have_url("/admin/")
