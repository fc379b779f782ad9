"""What every list and form has around it: wording that needs no declension, and no dead ends."""

import pytest
from django.contrib.auth.models import User

from billing.statements.models.statements import Statement
from billing.supply.admin.remedies import reasons
from common.admin.links import admin_url, returning_to
from decisions.models.licences import Licence
from decisions.roles import Role
from tariffs.models.prices import SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tests.billing.helpers import draft
from tests.decisions.people import person
from tests.factories import (
    CustomerFactory,
    LicenceFactory,
    PriceLinkFactory,
    TariffVersionFactory,
    metered_point,
    utility,
)
from tests.tariffs.helpers import text_of

pytestmark = pytest.mark.django_db


def test_polish_buttons_and_questions_leave_the_models_name_out(admin_client):
    licence = LicenceFactory(number="WCC/7")
    listed, edited, deleted = (
        text_of(admin_client.get(url, headers={"Accept-Language": "pl"}))
        for url in (
            admin_url(Licence, "changelist"),
            admin_url(Licence, "change", licence.pk),
            admin_url(Licence, "delete", licence.pk),
        )
    )
    assert "Dodaj" in listed and "koncesja" not in listed
    assert "Usuń" in edited and "Usuń koncesja" not in edited
    assert "Czy na pewno usunąć pozycję „WCC/7”?" in deleted


def test_history_is_offered_only_where_it_opens(client):
    own, other = utility(), utility()
    client.force_login(person(Role.AUDITOR, own))
    for company, offered in ((own, True), (other, False)):
        pk = company.tariffs.get().groups.get().pk
        form = client.get(admin_url(TariffGroup, "change", pk))
        assert (admin_url(TariffGroup, "history", pk) in form.text) == offered


def test_missing_supplier_prices_lead_to_a_filled_form_or_to_whom_to_ask(client):
    company = utility()
    link = PriceLinkFactory(group=company.tariffs.get().groups.get())
    metered_point(CustomerFactory(company=company))
    draft(company)
    url = reasons(Statement.objects.get().problems, company.pk)[0].url

    client.force_login(person(Role.TARIFF_OFFICER, company))
    initial = client.get(url).context["adminform"].form.initial
    assert (initial["supplier"], initial["group"]) == (link.source_company, "S")

    client.force_login(person(Role.BILLING_CLERK, company))
    response = client.get(url, follow=True)
    assert response.request["PATH_INFO"] == admin_url(SupplierPrice, "changelist")
    assert "Your role cannot add these" in response.text
    assert client.post(url).status_code == 403


def test_a_refused_tariff_is_listed_as_refused(admin_client):
    TariffVersionFactory(
        introduced_on=None, decision__outcome="refused", decision__published_on=None
    )
    response = admin_client.get(admin_url(TariffVersion, "changelist"))
    assert ">refused<" in response.context["cl"].result_list[0].state
    assert "1 result" not in response.text


def test_a_users_form_shows_nothing_of_the_passwords_hash(admin_client, admin_user):
    assert "algorithm" not in admin_client.get(admin_url(User, "change", admin_user.pk)).text


@pytest.mark.parametrize("back, followed", [("/admin/bill/", True), ("//example.org/", False)])
def test_a_saved_form_leads_back_only_within_the_site(admin_client, back, followed):
    licence = LicenceFactory()
    url = returning_to(admin_url(Licence, "change", licence.pk), back)
    fields = {"number": "WCC/8", "kind": "trade", "_save": ""}
    inlines = {"changes-TOTAL_FORMS": 0, "changes-INITIAL_FORMS": 0}
    response = admin_client.post(url, fields | inlines)
    assert response.url == (back if followed else admin_url(Licence, "changelist"))


def test_a_day_from_a_link_is_shown_the_polish_way(admin_client):
    url = admin_url(Licence, "add", granted_on="2025-12-31")
    assert 'value="31.12.2025"' in admin_client.get(url, headers={"Accept-Language": "pl"}).text
