"""The calculator, and a draft's effect on real customers."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from billing.statements.models.statements import Statement
from billing.trials.admin import tariff_effect
from decisions.roles import Role
from tariffs.operations.drafts import copy_version
from tests.decisions.people import person
from tests.factories import (
    CustomerFactory,
    PriceLinkFactory,
    SupplierPriceFactory,
    TariffGroupFactory,
    metered_point,
)
from tests.tariffs.helpers import page, text_of


@pytest.fixture
def officer(client, company):
    client.force_login(person(Role.TARIFF_OFFICER, company))
    return client


@pytest.fixture
def draft(company):
    draft = copy_version(source=company.tariffs.get(), name="Nowa")
    draft.groups.update(heat=Decimal(66))
    return draft


def calculate(client, company, **fields):
    usual = {"group": "A", "month": "2026-01", "capacity_mw": "0,2", "heat_gj": "100"}
    return client.get(page("calculator"), {"company": company.pk, "calculate": 1} | usual | fields)


def test_the_calculator_gives_the_lines_of_a_statement(officer, company):
    bill = calculate(officer, company, carrier_m3="1,5").context["bill"]
    assert [(line.charge, line.net) for line in bill.lines] == [
        ("capacity", 2000),
        ("heat", 6000),
        ("carrier", 30),
        ("fixed", 600),
        ("variable", 1500),
    ]
    assert bill.vat == Decimal("2329.90")


def test_the_calculator_cuts_the_month_where_the_tariff_changes(officer, company, draft):
    draft.introduced_on = date(2026, 4, 11)
    draft.save()
    bill = calculate(officer, company, month="2026-04", heat_gj="90").context["bill"]
    assert [line.net for line in bill.lines if line.charge == "heat"] == [30 * 60, 60 * 66]


def test_the_calculator_can_use_a_draft(officer, company, draft):
    assert calculate(officer, company, tariff=draft.pk).context["bill"].net == 10_700


def test_the_calculator_says_why_it_cannot_bill(officer, company):
    assert "No tariff is in force" in text_of(calculate(officer, company, month="2027-06"))
    assert calculate(officer, company, heat_gj="-1").context["form"].errors


def test_the_calculator_keeps_drafts_and_supplier_prices_from_outsiders(client, company, draft):
    row = SupplierPriceFactory(company=company)
    PriceLinkFactory(
        group=company.tariffs.exclude(pk=draft.pk).get().groups.get(), source_company=row.supplier
    )
    client.force_login(person(Role.REGULATOR))
    assert calculate(client, company).context["bill"].problems
    assert "tariff" in calculate(client, company, tariff=draft.pk).context["form"].errors


def test_a_drafts_effect_is_the_readings_billed_again_with_nothing_stored(officer, draft, meter):
    [effect] = officer.get(page("tariff_effect", draft)).context["effects"]
    # 180 GJ in two months, each GJ 6 zł dearer.
    assert (effect.months, effect.before, effect.after) == (2, 18_700, 19_780)
    assert not Statement.objects.exists()


def test_a_customer_whom_the_draft_cannot_bill_is_kept_out_of_the_total(officer, draft, meter):
    TariffGroupFactory(version=draft.company.tariffs.exclude(pk=draft.pk).get(), symbol="B")
    metered_point(CustomerFactory(company=draft.company), group="B")
    response = officer.get(page("tariff_effect", draft))
    assert response.context["total"].difference == 1080
    assert "has no group B" in text_of(response)


def test_the_effect_downloads_as_a_spreadsheet_of_numbers(officer, draft, meter):
    response = officer.post(page("tariff_effect", draft), follow=True)
    sheet = openpyxl.load_workbook(BytesIO(b"".join(response.streaming_content))).active
    assert [cell.value for cell in sheet[2]][2:7] == [2, 18_700, 19_780, 1080, 5.78]


def test_the_page_samples_many_customers_and_says_so_but_the_spreadsheet_has_all(
    officer, draft, monkeypatch
):
    monkeypatch.setattr(tariff_effect, "SAMPLE_SIZE", 2)
    for _ in range(5):
        metered_point(CustomerFactory(company=draft.company))

    shown = officer.get(page("tariff_effect", draft))
    saved = officer.post(page("tariff_effect", draft), follow=True)

    assert "sample of customers: 2 of 5" in text_of(shown)
    assert shown.context["total"].difference == 2 * 1080
    sheet = openpyxl.load_workbook(BytesIO(b"".join(saved.streaming_content))).active
    assert [row[5] for row in sheet.iter_rows(min_row=2, values_only=True)] == [1080] * 5


def test_with_no_readings_there_is_no_effect_to_show(officer, draft):
    assert "no readings yet" in text_of(officer.get(page("tariff_effect", draft)))
