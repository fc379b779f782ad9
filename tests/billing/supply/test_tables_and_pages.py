from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.phrases.charges import CHARGE_NAMES
from billing.statements.queries.verification import company_faults
from billing.supply.models.outages import Temperature
from billing.supply.models.rebates import Rebate
from billing.supply.models.substations import Substation
from common.admin.links import admin_url
from common.tables.registry import workbook_tables
from config.demo import step_40_special_cases
from decisions.models.companies import Company
from tests import factories as make
from tests.billing.helpers import FEBRUARY, issue
from tests.billing.ksef.fa3 import invoice_of
from tests.tables.helpers import counts, exported, load, stored


@pytest.fixture
def clerk(client, company):
    client.force_login(make.UserFactory(companies=[company], apps=["billing"]))
    return client


def test_the_demo_shows_each_case_and_its_tables_import_again_unchanged(
    db, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        step_40_special_cases.load(date(2026, 4, 20))
    shown = set(StatementLine.objects.values_list("charge", flat=True))
    assert shown == CHARGE_NAMES.keys() - {"rebate_agreed"}
    assert CorrectionMark.objects.get().statement.customer.code == "S07"
    assert list(company_faults(Company.objects.get())) == []
    for statement in Statement.objects.filter(status="issued"):
        invoice = invoice_of(statement)
        assert (
            Decimal(invoice.findtext(".//DoZaplaty") or invoice.findtext(".//P_15"))
            == statement.gross.amount
        )
    names = [table.name for table in workbook_tables()]
    for language in ("en", "pl"):
        with translation.override(language):
            labelled = language == "pl"
            files = [exported([name], "csv", labelled=labelled) for name in names]
            workbook = exported(names, labelled=labelled)
        assert [counts(report)[:2] for report in (stored(*files), stored(workbook))] == [(0, 0)] * 2


def test_daily_temperatures_import_from_a_polish_file(company):
    file = f"Firma;Data;Temperatura\n{company.code};1.01.2026;-4,5\n{company.code};2.01.2026;0,3\n"
    assert [counts(stored(file)) for _ in range(2)] == [(2, 0, 0), (0, 0, 2)]
    assert [row.span.days for row in Temperature.objects.all()] == [1, 1]


def test_importing_a_billed_rebate_again_does_not_move_it(company, meter):
    point = meter.installations.get().point
    file = (
        "company,point,kind,from,hours,billed_in\n"
        f"{company.code},{point},late_heating,2026-01-10,50,\n"
    )
    stored(file)
    issue(company)
    assert counts(stored(file)) == (0, 0, 1)
    assert "cannot change" in str(load(file.replace("50,", "50,2026-02")).errors)


def test_a_saved_rebate_shows_its_amount_and_formula(clerk, company, meter):
    form = {"company": company.pk, "point": meter.installations.get().point_id, "medium": "water"}
    form |= {"kind": "late_heating", "first_day": "10.01.2026", "hours": "50"}
    page = clerk.post(admin_url(Rebate, "add"), form | {"billed_in": "2026-02"}, follow=True)
    assert "0,2 MW × 10 000,00 zł/MW × 3/30" in page.text.replace("\u00a0", " ")
    assert "-200,00" in page.text
    assert Rebate.objects.get().billed_in == FEBRUARY


@pytest.mark.parametrize(
    "model", ["rebate", "penalty", "othercharge", "contract", "outage", "temperature", "substation"]
)
@pytest.mark.parametrize("kind", ["", "late_heating", "limited_power", "tampering", "other"])
def test_a_form_left_empty_names_what_is_missing(clerk, company, model, kind):
    page = clerk.post(f"/admin/billing/{model}/add/", {"company": company.pk, "kind": kind})
    assert page.context["errors"]


def test_adding_a_substation_makes_its_point_in_the_users_company_only(clerk, company):
    url = admin_url(Substation, "add")
    assert clerk.post(url, {"company": make.CompanyFactory().pk, "code": "WG"}).context["errors"]
    page = clerk.post(url, {"company": company.pk, "code": "WG"}, follow=True)
    assert "Install or exchange a meter" in page.text
    assert Substation.objects.get().point == company.points.get(code="WG")
    assert "already" in clerk.post(url, {"company": company.pk, "code": "WG"}).text
