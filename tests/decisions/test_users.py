import pytest
from django.contrib.auth.models import Group, Permission, User

from decisions.roles import Role, install_roles
from tests.decisions.people import person
from tests.factories import CompanyFactory, CustomerFactory, UserFactory

pytestmark = pytest.mark.django_db

PASSWORD = {"password1": "made-up-password-7", "password2": "made-up-password-7"}


def rights(role):
    return person(role).get_all_permissions()


def groups(*roles):
    return [Group.objects.get(name=role).pk for role in roles]


@pytest.fixture
def administrator(client):
    user = person(Role.ADMINISTRATOR)
    client.force_login(user)
    return user


def test_the_regulator_has_no_right_to_billing_or_supplier_prices():
    granted = rights(Role.REGULATOR)

    assert {"decisions.change_decision", "tariffs.view_tariffgroup"} <= granted
    assert not [name for name in granted if name.startswith("billing.") or "supplier" in name]
    assert "tariffs.change_tariffgroup" not in granted


def test_an_auditor_can_only_view():
    granted = rights(Role.AUDITOR)

    assert "billing.view_statement" in granted
    assert all(".view_" in name for name in granted)


def test_only_the_clerk_issues_and_only_the_officer_sets_prices():
    assert [role for role in Role if "billing.issue_statement" in rights(role)] == ["Billing clerk"]
    assert [role for role in Role if "tariffs.add_tariffgroup" in rights(role)] == [
        "Tariff officer"
    ]


def test_migrating_again_resets_the_roles_and_keeps_their_holders():
    auditor = person(Role.AUDITOR)
    auditor.groups.get().permissions.set(Permission.objects.filter(codename="delete_customer"))

    install_roles()

    assert auditor.has_perm("billing.view_customer")
    assert not auditor.has_perm("billing.delete_customer")


def test_an_administrator_adds_a_clerk_in_one_form(client, administrator):
    company = CompanyFactory()
    post = {"groups": groups(Role.BILLING_CLERK), "companies": [company.pk], "is_superuser": "on"}

    client.post("/admin/auth/user/add/", {"username": "nowa", **PASSWORD, **post})

    clerk = User.objects.get(username="nowa")
    assert clerk.is_staff and not clerk.is_superuser
    assert clerk.has_perm("billing.issue_statement")
    assert clerk.memberships.get().company == company


def test_an_administrator_moves_a_clerk_but_grants_nothing_beyond_roles(client, administrator):
    clerk, new = person(Role.BILLING_CLERK, CompanyFactory()), CompanyFactory()
    form = {"username": "x", "is_active": "on", "groups": groups(Role.AUDITOR), "companies": new.pk}
    beyond = {"is_superuser": "on", "user_permissions": Permission.objects.first().pk}

    client.post(f"/admin/auth/user/{clerk.pk}/change/", form | beyond)

    clerk.refresh_from_db()
    assert clerk.memberships.get().company == new
    assert not clerk.is_superuser and not clerk.user_permissions.exists()


def test_an_administrator_cannot_hand_out_a_superusers_own_group(client, administrator):
    special = Group.objects.create(name="Everything")

    client.post("/admin/auth/user/add/", {"username": "nowa", **PASSWORD, "groups": special.pk})

    assert not special.user_set.exists()


def test_an_administrator_changes_neither_themselves_nor_a_stronger_user(client, administrator):
    for user in (administrator, UserFactory(is_superuser=True), UserFactory(apps=["billing"])):
        page = f"/admin/auth/user/{user.pk}"
        assert client.get(f"{page}/change/").status_code == 200
        assert client.post(f"{page}/change/", {"username": "x"}).status_code == 403
        assert client.post(f"{page}/password/", PASSWORD).status_code == 403


def test_an_administrator_cannot_edit_groups(client, administrator):
    group = administrator.groups.get()

    assert client.post(f"/admin/auth/group/{group.pk}/change/", {"name": "x"}).status_code == 403
    assert client.get("/admin/auth/group/add/").status_code == 403


def test_the_regulator_cannot_also_work_for_a_company(client, administrator):
    post = {"groups": groups(Role.REGULATOR, Role.BILLING_CLERK), "companies": CompanyFactory().pk}

    response = client.post("/admin/auth/user/add/", {"username": "nowa", **PASSWORD, **post})

    assert "The regulator cannot also work for a company." in response.text


def test_a_company_that_cannot_be_deleted_does_not_list_its_customers(client, administrator):
    customer = CustomerFactory()

    response = client.get(f"/admin/decisions/company/{customer.company_id}/delete/")

    assert "Customers" in response.text
    assert customer.name not in response.text and customer.code not in response.text
