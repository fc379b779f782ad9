from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from billing.trials.models import ConnectionQuote
from common.admin.links import admin_url
from decisions.roles import Role
from tests.decisions.people import person
from tests.factories import ConnectionFeeFactory, CustomerFactory, TariffVersionFactory
from tests.pdfs import pdf_text
from tests.tariffs.helpers import page, text_of


@pytest.fixture(autouse=True)
def fee(company):
    return ConnectionFeeFactory(version=company.tariffs.get())


@pytest.fixture
def clerk(client, company):
    client.force_login(person(Role.BILLING_CLERK, company))
    return client


def quote(company, **fields):
    usual = {"contract_on": date(2026, 3, 2), "dn": 32, "length_m": Decimal("18.5")}
    row = ConnectionQuote(company=company, applicant="Osiedle Testowe", **usual | fields)
    row.full_clean()
    row.save()
    return row


def add(client, company, shares, **fields):
    data = {
        "company": company.pk,
        "applicant": "Osiedle Testowe",
        "contract_on": "02.03.2026",
        "dn": 32,
        "length_m": "18,5",
        "shares-TOTAL_FORMS": len(shares),
        "shares-INITIAL_FORMS": 0,
    }
    for index, (customer, capacity) in enumerate(shares):
        data |= {f"shares-{index}-customer": customer.pk, f"shares-{index}-capacity_mw": capacity}
    return text_of(client.post(admin_url(ConnectionQuote, "add"), data | fields, follow=True))


def test_the_fee_is_the_length_times_the_rate_in_force(clerk, company):
    shown = add(clerk, company, [])
    for figure in ("18,5 m × 272,00 zł/m", "5 032,00 zł", "1 157,36 zł", "6 189,36 zł"):
        assert figure in shown


def test_the_day_of_the_contract_picks_the_version(company):
    later = TariffVersionFactory(company=company, decision=None, introduced_on=date(2026, 7, 1))
    ConnectionFeeFactory(version=later, rate=Decimal(300))
    assert quote(company, contract_on=date(2026, 6, 30)).net.amount == 5032
    assert quote(company, contract_on=date(2026, 7, 1)).net.amount == 5550


def test_a_lower_rate_and_an_individual_price_replace_the_tariffs(company):
    assert quote(company, agreed_rate=Decimal("200.01")).net.amount == Decimal("3700.19")
    assert quote(company, dn=36, individual_price=Decimal(9000)).net.amount == 9000


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"agreed_rate": Decimal("272.01")}, "cannot be above"),
        ({"agreed_rate": Decimal(-1)}, "cannot be negative"),
        ({"dn": 36}, "no rate for DN 36"),
        ({"individual_price": Decimal(9000)}, "not priced individually"),
        ({"contract_on": date(2027, 1, 1)}, "No tariff is in force"),
        ({"length_m": Decimal(0)}, "above zero"),
    ],
)
def test_a_quote_that_breaks_the_rules_is_refused(company, fields, message):
    with pytest.raises(ValidationError, match=message):
        quote(company, **fields)


def test_the_casing_is_asked_for_only_where_it_changes_the_rate(company, fee):
    ConnectionFeeFactory(version=fee.version, dn=50, casing="125", rate=Decimal(100))
    assert quote(company, dn=50).net.amount == 1850
    ConnectionFeeFactory(version=fee.version, dn=50, casing="140", rate=Decimal(200))
    with pytest.raises(ValidationError, match="DN 50/125, DN 50/140"):
        quote(company, dn=50)
    assert quote(company, dn=50, casing="140").net.amount == 3700


def test_shares_by_capacity_add_up_to_the_fee(clerk, company):
    add(clerk, company, [(CustomerFactory(company=company), "0,1") for _ in range(3)])
    nets = [str(part.net) for part in ConnectionQuote.objects.get().portions]
    assert nets == ["1677.34", "1677.33", "1677.33"]


def test_a_quote_prints_with_its_working_and_the_applicants_name_as_typed(clerk, company, customer):
    add(clerk, company, [(customer, "")], applicant="#panic() <b>", agreed_rate="200")
    response = clerk.get(page("print_connection_quote", ConnectionQuote.objects.get()))
    printed = pdf_text(response.content)
    for part in ("#panic() <b>", customer.name, "18,5 m × 200,00 zł/m", "851,00 zł", "4 551,00 zł"):
        assert part in printed


def test_a_split_needs_every_capacity(clerk, company):
    shares = [(CustomerFactory(company=company), capacity) for capacity in ("0,1", "")]
    assert "ordered capacity." in add(clerk, company, shares)
    assert not ConnectionQuote.objects.exists()


def test_another_companys_customer_cannot_pay(admin_client, company):
    assert "belongs to another company" in add(admin_client, company, [(CustomerFactory(), "")])


@pytest.mark.parametrize("fields", [{"length_m": "x"}, {"dn": ""}, {"contract_on": "31.02.2026"}])
def test_a_mistyped_form_comes_back_with_nothing_saved(clerk, company, fields):
    assert "Osiedle Testowe" in add(clerk, company, [], **fields)
    assert not ConnectionQuote.objects.exists()
