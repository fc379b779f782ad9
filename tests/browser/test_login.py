from base64 import b32decode

from django_otp.oath import totp
from playwright.sync_api import expect


def test_a_polish_browser_logs_in_through_a_polish_page(open_page, admin_user, screenshot):
    page = open_page(language="pl")
    page.goto("/")
    screenshot(page, "login")
    page.get_by_label("Nazwa użytkownika").fill("admin")
    page.get_by_label("Hasło").first.fill("password")
    page.get_by_role("button", name="Zaloguj się").click()
    expect(page).to_have_url("/admin/")


def test_a_required_authenticator_is_set_up_from_the_key_on_the_page(
    open_page, admin_user, screenshot
):
    page = open_page(admin_user, "pl")
    page.goto("/admin/login-security/")
    page.get_by_role("button", name="Wymagaj od wszystkich").click()
    expect(page.get_by_role("button", name="Przestań wymagać")).to_be_visible()

    page = open_page(admin_user, "pl")
    page.goto("/admin/login-security/")
    screenshot(page, "enrolment")
    key = b32decode(page.locator("#key").inner_text().replace(" ", ""))
    page.get_by_label("Sześciocyfrowy kod").fill(f"{totp(key):06}")
    page.get_by_role("button", name="Potwierdź kod").click()
    expect(page.get_by_text("Włączone")).to_be_visible()
    screenshot(page, "login-security")
