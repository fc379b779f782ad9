from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from decisions.models.companies import Company
from decisions.roles import Role
from tariffs.models.bulletins import Bulletin
from tariffs.models.prices import PriceLink, SupplierPrice
from tariffs.models.versions import TariffVersion
from tests.decisions.people import person
from tests.factories import CompanyFactory, DecisionFactory, TariffVersionFactory, UserFactory
from tests.tariffs.bulletins.texts import BLEND, TWO_GROUPS, bulletin

pytestmark = pytest.mark.django_db

NAME = "Zmyślony Zakład Ciepłowniczy Sp. z o.o."
OWN = {"purpose": "own", "name": "IX", "checked": "on"}
MISREAD = bulletin(TWO_GROUPS.replace("18,50", "1850"))
BLENDED = bulletin(TWO_GROUPS + BLEND.format("0,7 x C1 + 0,3 x C2"))


@pytest.fixture
def company(client):
    company = CompanyFactory(code="NIGDZIE", name=NAME)
    client.force_login(person(Role.TARIFF_OFFICER, company))
    return company


def upload(client, company, text):
    file = SimpleUploadedFile("decyzja.txt", text.encode())
    return client.post(reverse("admin:read_bulletin"), {"company": company.pk, "file": file}).url


def test_an_upload_shows_the_doubts_before_the_draft_and_stores_no_tariff(client, company):
    page = client.get(upload(client, company, MISREAD)).text

    assert page.index("It is not legible") < page.index("Net prices") < page.index("bl-source")
    assert 'value="18,50"' in page
    assert not TariffVersion.objects.exists()


def test_pasted_text_is_read_and_stays_text(client, company):
    data = {"company": company.pk, "text": bulletin() + '<script src="x">'}

    page = client.post(reverse("admin:read_bulletin"), data, follow=True).text

    assert "OPO.4210.7.2025.999.IX.AB" in page
    assert '<script src="x">' not in page


@pytest.mark.parametrize(
    ("text", "message"), [("", "Choose a file"), ("chleb", "Neither a decision")]
)
def test_an_unfit_upload_is_explained_and_not_kept(client, company, text, message):
    response = client.post(reverse("admin:read_bulletin"), {"company": company.pk, "text": text})

    assert message in response.text
    assert not Bulletin.objects.exists()


def test_accepting_creates_a_draft_and_its_case_with_the_file_and_the_answers(client, company):
    client.post(upload(client, company, MISREAD), OWN | {"answer_0": "18,51"})

    version = TariffVersion.objects.get(company=company, name="IX")
    assert version.introduced_on is None
    assert version.groups.get(symbol="A2").prices.variable == Decimal("18.51")
    assert version.decision.published_on == date(2025, 3, 12)
    assert version.decision.documents.get().file.read().decode() == MISREAD
    assert company.licences.get().number == "WCC/1/999/U/2/98/AB"


def test_a_suggestion_that_nobody_took_stays_out_of_the_draft(client, company):
    client.post(upload(client, company, MISREAD), OWN)

    assert TariffVersion.objects.get().groups.get(symbol="A2").prices.variable is None


def test_doubts_must_be_confirmed_as_seen(client, company):
    response = client.post(upload(client, company, MISREAD), OWN | {"checked": ""})

    assert "gone through the doubts" in str(response.context["form"].errors)
    assert not TariffVersion.objects.exists()


def test_an_existing_version_is_never_overwritten(client, company):
    TariffVersionFactory(company=company, name="IX")

    response = client.post(upload(client, company, MISREAD), OWN | {"answer_0": "18,51"})

    assert "already has a tariff named IX" in response.text
    assert 'value="18,51"' in response.text


def test_a_case_on_record_keeps_its_values_and_gains_the_missing_ones(client, company):
    case = DecisionFactory(
        company=company,
        number="OPO.4210.7.2025.999.IX.AB",
        opened_on=date(2025, 1, 2),
        decided_on=date(2025, 3, 10),
        delivered_on=date(2025, 3, 11),
        published_on=None,
    )

    client.post(upload(client, company, bulletin()), OWN)

    case.refresh_from_db()
    assert (case.opened_on, case.delivered_on) == (date(2025, 1, 2), date(2025, 3, 11))
    assert case.published_on == date(2025, 3, 12)


def test_a_supplier_on_record_is_proposed_for_the_links(client, company):
    CompanyFactory(code="WE", name="Wymyślona Elektrownia Spółka Akcyjna")
    url = upload(client, company, BLENDED)

    assert client.get(url).context["form"].initial["source_0"] == "WE"
    client.post(url, OWN | {"source_0": "WE"})

    links = PriceLink.objects.filter(group__symbol="A1")
    assert [(link.source_company.code, link.weight) for link in links] == [
        ("NIGDZIE", Decimal("0.7")),
        ("WE", Decimal("0.3")),
    ]


def test_only_an_administrator_may_add_a_supplier_as_a_company(client, company):
    url, answers = upload(client, company, BLENDED), OWN | {"source_0": "WYMYSLONA-ELEKTROWNIA"}

    assert "source_0" in client.post(url, answers).context["form"].errors
    client.force_login(UserFactory(is_superuser=True))
    client.post(url, answers)

    assert Company.objects.get(code="WYMYSLONA-ELEKTROWNIA").name == "Wymyślona Elektrownia S.A."


def test_a_buyer_records_the_chosen_groups_for_the_term_without_blended_prices(client):
    buyer, supplier = CompanyFactory(name="Inna Spółdzielnia"), CompanyFactory(name=NAME)
    client.force_login(person(Role.TARIFF_OFFICER, buyer))
    url = upload(client, buyer, BLENDED)
    proposed = client.get(url).context["form"].initial

    client.post(
        url,
        {key: proposed[key] for key in ("purpose", "supplier")}
        | {"groups": ["1"], "valid_from": "1.04.2025"},
    )

    row = SupplierPrice.objects.get(company=buyer, supplier=supplier, group="A2")
    assert (row.valid_from, row.valid_until) == (date(2025, 4, 1), date(2026, 3, 31))
    assert (row.prices.capacity_year, row.prices.heat) == (Decimal("120000.00"), None)
    assert not TariffVersion.objects.exists()


def test_another_company_sees_nothing_of_an_upload(client, company):
    url = upload(client, company, MISREAD)
    client.force_login(person(Role.TARIFF_OFFICER, CompanyFactory()))

    assert {client.get(url + page).status_code for page in ("", "file/", "discard/")} == {404}
    assert "decyzja.txt" not in client.get(reverse("admin:read_bulletin")).text
    response = client.post(reverse("admin:read_bulletin"), {"company": company.pk, "text": MISREAD})
    assert "company" in response.context["form"].errors


def test_the_original_can_be_downloaded_and_the_upload_discarded(client, company):
    url = upload(client, company, MISREAD)

    assert b"".join(client.get(url + "file/").streaming_content).decode() == MISREAD
    client.post(url + "discard/")

    assert not Bulletin.objects.exists()


def test_the_review_takes_as_many_queries_for_a_longer_draft(client, company):
    counts = []
    for text in (bulletin(), BLENDED.replace("18,50", "1850")):
        url = upload(client, company, text)
        with CaptureQueriesContext(connection) as queries:
            client.get(url)
        counts.append(len(queries))

    assert counts[0] == counts[1]


def test_what_a_draft_still_lacks_is_said_on_accepting(client, company):
    url = upload(client, company, BLENDED.replace("18,50", "1850"))

    page = client.post(url, OWN, follow=True).text

    assert "Doubts left unanswered: 1." in page
    assert "lacks its links to the prices of: Wymyślona Elektrownia S.A." in page


def test_a_corrected_symbol_gives_its_prices_to_the_group_that_had_none(client, company):
    url = upload(client, company, bulletin(symbols=["A1", "A3"]))

    client.post(url, OWN | {"answer_0": "A3", "answer_1": "A3"})

    groups = TariffVersion.objects.get().groups.all()
    assert {g.symbol: str(g.prices.variable) for g in groups} == {"A1": "15.00", "A3": "18.50"}


def test_two_priced_groups_cannot_be_given_one_symbol(client, company):
    url = upload(client, company, bulletin(symbols=["A1"]))

    response = client.post(url, OWN | {"answer_0": "A1"})

    assert "Two groups would have the symbol A1." in response.text
    assert not TariffVersion.objects.exists()


def test_a_suppliers_price_on_record_stays_where_the_text_gives_none(client, company):
    supplier = CompanyFactory()
    key = {"company": company, "supplier": supplier, "group": "A2", "valid_from": date(2025, 4, 1)}
    row = SupplierPrice.objects.create(**key, heat=Decimal("71.11"), carrier=Decimal("9.99"))
    answers = {"purpose": "bought", "supplier": supplier.code, "valid_from": "1.04.2025"}

    client.post(upload(client, company, BLENDED), answers | {"groups": ["1"]})

    row.refresh_from_db()
    assert (row.prices.heat, row.prices.carrier) == (Decimal("71.11"), Decimal("20.00"))
