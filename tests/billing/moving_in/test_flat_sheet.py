from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.supply.models.customers import Customer, Terms
from billing.supply.models.meters import Meter, Reading
from billing.supply.operations.changes import hand_over
from common.tables.exporting import template_sheets
from common.tables.registry import table_named
from decisions.roles import Role
from tests.billing.helpers import JANUARY, change, issue, set_reading
from tests.decisions.people import person
from tests.factories import CompanyFactory, CustomerFactory
from tests.tables.helpers import counts, exported, load, stored

HEAD = "Nr odbiorcy;Nazwa;Miejscowość;Węzeł;Grupa;Moc [kW];Licznik;Data odczytu;Stan\n"
ROWS = (
    "1;Wspólnota Łąkowa;Przykładowo;W1;a;200;L1;31.12.2025;1 000,5\n"
    "1;;;W2;A;100;L2;31.12.2025;20\n"
    "1;Wspólnota\u00a0 Łąkowa;;W2;A;100;L3;;\n"
)


@pytest.fixture
def ours(company):
    return {"defaults": {"company": change(company, billing_from=JANUARY).code}}


def test_one_sheet_is_enough_to_bill(company, ours):
    report = stored(HEAD + ROWS, **ours)

    assert (report.sheets[0].table, counts(report)) == ("supplies", (3, 0, 0))
    assert [each for each in report.warnings if "has no reading" in each] != []
    assert list(Customer.objects.values_list("name", "city")) == [
        ("Wspólnota Łąkowa", "Przykładowo")
    ]
    assert set(Terms.objects.values_list("valid_from", flat=True)) == {date(2025, 1, 1)}
    for meter, value in zip(company.meters.all(), ("1100.5", 30, 5), strict=True):
        set_reading(meter, date(2026, 1, 31), value)
    set_reading(company.meters.get(serial="L3"), date(2025, 12, 31), 5)
    # 0.3 MW × 13 000 zł, and 110 GJ × 75 zł.
    assert issue(company)[0].net.amount == 3900 + 8250


def test_it_imports_again_unchanged_also_as_exported_or_after_a_handover(company, ours):
    stored(HEAD + ROWS, **ours)
    assert counts(stored(exported(["supplies"]))) == (0, 0, 3)
    newcomer = CustomerFactory(company=company)
    hand_over(
        point=company.points.first(), first_day=date(2026, 3, 1), customer=newcomer, registers={}
    )
    change(company, billing_from=date(2027, 1, 1))

    assert counts(stored(HEAD + ROWS, **ours)) == (0, 0, 3)
    assert counts(stored(HEAD + ROWS.replace(";200;", ";250;"), **ours)) == (0, 1, 2)
    assert [each.capacity_mw for each in company.points.first().terms.all()] == [
        Decimal("0.25"),
        Decimal("0.2"),
    ]


def test_the_heading_may_give_the_day_and_the_unit(ours):
    head = (
        "Odbiorca;Nazwa;Punkt;Grupa;Moc;Licznik;Stan na 30.11.2025 [MWh];Stan na 31.12.2025 [MWh]\n"
    )

    report = stored(head + "1;Dom;W1;A;0,2;L1;10;12,5\n", **ours)

    assert Meter.objects.get().unit == "MWh"
    assert list(Reading.objects.values_list("read_on", "value")) == [
        (date(2025, 12, 31), Decimal("12.5"))
    ]
    assert "left out" in report.warnings[0]


@pytest.mark.parametrize(
    "row, words",
    [
        ("1;Inna nazwa;;W3;A;1;L4;31.12.2025;1", "different value"),
        ("2;;;W3;A;1;L4;31.12.2025;1", "Nazwa"),
        ("2;Dom;;W1;A;200;L4;31.12.2025;1", "different value"),
        ("2;Dom;;W3;A;dużo;L4;31.12.2025;1", "dużo"),
        ("2;Dom;;W3;A;1;L1;31.12.2025;1 000,5", "overlaps"),
        ("2;Dom;;W3;A;1;L4;;1", "needs its date"),
        ("2;Dom;;;A;1;L4;31.12.2025;1", "cannot be empty"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(ours, row, words):
    report = load(HEAD + ROWS + row, **ours)

    assert words in " ".join(report.errors)
    assert "row 5" in " ".join(report.errors)
    assert not Customer.objects.exists()


def test_a_sheet_of_readings_that_names_customers_and_points_is_still_one(company, meter):
    head = "company,customer,point,address,meter,date,value\n"

    report = stored(head + f"{company},x,y,z,{meter},2026-03-31,1200")

    assert report.sheets[0].table == "readings"


def test_only_a_clerk_of_the_company_may_import_it(company, ours):
    for user in (person(Role.BILLING_CLERK, CompanyFactory()), person(Role.AUDITOR, company)):
        assert load(HEAD + ROWS, user=user, **ours).errors
    assert counts(stored(HEAD + ROWS, user=person(Role.BILLING_CLERK, company), **ours)) == (
        3,
        0,
        0,
    )


@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize("name", ["supplies", "number_starts", "opening_balances", "old_amounts"])
def test_a_template_is_known_by_its_header(db, name, language):
    with translation.override(language):
        header = template_sheets(table_named(name))[0].header

    (sheet,) = load(";".join(map(str, header)) + "\n").sheets

    assert sheet.table == name
    assert [text for text, column in sheet.headings if not column] == []


def test_a_sheet_with_no_names_is_told_what_it_lacks(ours):
    report = load("customer,point,group,capacity_mw,meter\n1,W1,A,0.2,L1", **ours)

    assert "needs the column “Name”" in report.errors[0]
