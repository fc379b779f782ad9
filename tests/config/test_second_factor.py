import pytest
from django.core.management import call_command
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from config.security.second_factor import confirmed_devices, is_required, set_required

CODE_PAGE, OWN_PAGE = "/account/code/", "/account/two-step/"


def current_code():
    return {"code": f"{totp(TOTPDevice.objects.get().bin_key):06}"}


def is_let_in(client):
    return client.get("/admin/").status_code == 200


@pytest.fixture
def enrolled(admin_user):
    TOTPDevice.objects.create(user=admin_user)
    return admin_user


def test_a_user_turns_it_on_with_a_first_code_and_is_asked_from_then_on(admin_client, admin_user):
    assert "data:image/svg+xml" in admin_client.get(OWN_PAGE).text
    assert not confirmed_devices().exists()
    admin_client.post(OWN_PAGE, current_code())
    assert is_let_in(admin_client)
    admin_client.logout()
    admin_client.force_login(admin_user)
    assert not is_let_in(admin_client)


def test_the_password_alone_opens_no_page_and_shows_no_key(client, enrolled):
    client.login(username="admin", password="password")
    for page in ["/admin/", "/admin/auth/user/", OWN_PAGE]:
        assert client.get(page).url == f"{CODE_PAGE}?next={page}"
    assert "key" not in client.get(CODE_PAGE).context


def test_the_right_code_leads_on_to_the_page_asked_for_and_works_once(client, enrolled):
    code = current_code()
    client.force_login(enrolled)
    assert client.post(f"{CODE_PAGE}?next={OWN_PAGE}", code).url == OWN_PAGE
    assert is_let_in(client)
    client.logout()
    client.force_login(enrolled)
    assert "wrong or has been used" in client.post(CODE_PAGE, code).text
    assert not is_let_in(client)


def test_wrong_codes_make_even_the_right_one_wait(client, enrolled, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    client.force_login(enrolled)
    client.post(CODE_PAGE, {"code": "wrong"})
    assert "Too many wrong codes" in client.post(CODE_PAGE, current_code()).text
    assert not is_let_in(client)


def test_when_it_is_required_a_user_sets_it_up_before_anything_else(client, admin_user):
    set_required(required=True)
    client.force_login(admin_user)
    assert "administrator requires" in client.get("/admin/", follow=True).text
    client.post(CODE_PAGE, current_code())
    assert is_let_in(client)


def test_removing_an_authenticator_takes_a_code(admin_client, enrolled, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 0
    admin_client.post(OWN_PAGE, {"code": "wrong"})
    assert confirmed_devices().exists()
    admin_client.post(OWN_PAGE, current_code())
    assert not confirmed_devices().exists()


def test_a_command_lets_in_an_administrator_who_lost_the_phone(client, enrolled):
    call_command("reset_login", "admin")
    client.force_login(enrolled)
    assert is_let_in(client)


def test_an_administrator_removes_a_lost_authenticator(admin_client, enrolled):
    admin_client.post("/admin/login-security/", {"forget": "admin"})
    assert not confirmed_devices().exists()


def test_other_staff_cannot_lift_the_requirement(client, django_user_model):
    client.force_login(django_user_model.objects.create(username="clerk", is_staff=True))
    set_required(required=True)
    assert client.post("/admin/login-security/", {"required": "no"}).status_code == 403
    assert is_required()
