"""What an import stores, refuses and records."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from billing.supply.models.customers import Customer, Terms
from billing.supply.models.meters import Installation, Meter, Reading
from common import changes
from common.tables import importing
from common.tables.importing import ImportRefused, import_rows
from decisions.roles import Role
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tests import factories
from tests.decisions.people import person
from tests.tables.helpers import counts, load, stored

pytestmark = pytest.mark.usefixtures("company")

READINGS = "company,meter,date,value\n"
POINTS = "company,point,customer,group,capacity_mw,from,until\n"
NEW_PRICE = "company,tariff,group,heat\nECO,I,B-3iGr,61"


def test_a_known_key_updates_and_an_absent_column_is_left_alone():
    report = stored("company,customer,city,nip\nECO,7001,Opole,")
    customer = Customer.objects.get()
    assert (customer.city, customer.nip, customer.street) == ("Opole", "", "ul. Przykładowa 2")
    assert report.sheets[0].changes[0].values == [
        ("NIP", "9990000020", ""),
        ("City", "Przykładowo", "Opole"),
    ]


def test_tables_load_in_dependency_order_whatever_the_order_of_files():
    stored(
        READINGS + "ECO,W2,2025-01-31,5",
        "company,meter,point,kind\nECO,W2,P2,carrier",
        POINTS + "ECO,P2,K2,B-3iGr,0.1,2025-01-01,",
        "company,customer,name\nECO,K2,Anna",
    )
    assert Reading.objects.get().meter.unit == "m3"


def test_an_amendment_may_come_before_the_version_that_it_amends():
    stored("company,tariff,amends\nECO,IIb,IIa\nECO,IIa,II\nECO,II,")
    assert TariffVersion.objects.get(name="IIb").amends.amends.name == "II"
    assert "Not found" in load("company,tariff,amends\nECO,X,Y\nECO,Y,X").errors[0]


def test_every_error_is_reported_at_once_and_nothing_is_stored():
    report = load(
        "company,customer,name,email\nECO,K2,Anna,\nECO,K3,,nie-adres",
        READINGS + "ECO,00470013,2025-01-31,5\nECO,00470012,2025-02-30,x",
    )
    assert [error.split(":")[0] for error in report.errors] == [
        "file1, row 3, column C (name)",
        "file1, row 3, column D (email), value “nie-adres”",
        "file2, row 2, column B (meter), value “00470013”",
        "file2, row 3, column C (date), value “2025-02-30”",
        "file2, row 3, column D (value), value “x”",
    ]
    assert report.errors[2].endswith("Did you mean 00470012?")
    assert Customer.objects.count() == 1


def test_errors_are_in_the_users_language():
    with translation.override("pl"):
        (error,) = load(READINGS + "ECO,00470013,2025-01-31,5").errors
    assert error.endswith("Nie znaleziono: licznik „00470013”. Czy chodziło o 00470012?")


def test_a_row_that_names_a_refused_one_gets_no_error_of_its_own():
    report = load(
        "company,customer,name,nip\nECO,K2,A,1", POINTS + "ECO,P2,K2,B-3iGr,1,2025-01-01,"
    )
    assert len(report.errors) == 1


def test_a_new_row_needs_the_columns_that_it_makes_no_sense_without():
    (error,) = load("company,customer,city\nECO,K2,Opole").errors
    assert "needs the column “Name” (name)" in error


def test_identical_rows_count_once():
    report = stored(READINGS + "ECO,00470012,2025-01-31,5\nECO,00470012,31.01.2025,5.0")
    assert (counts(report), report.total("repeated")) == ((1, 0, 0), 1)


def test_differing_rows_with_one_key_are_an_error_naming_both():
    report = load(READINGS + "ECO,00470012,2025-01-31,5\nECO,00470012,2025-01-31,6")
    assert "row 2, column D (value), value “5”: Same key as row 3" in report.errors[0]
    assert "row 3, column D (value), value “6”: Same key as row 2" in report.errors[1]


def test_a_meters_rows_must_agree_on_its_unit():
    factories.PointFactory(company=Meter.objects.get().company, code="P2")
    report = load("company,meter,point,unit\nECO,M,P1,GJ\nECO,M,P2,kWh")
    assert ["Same key" in error for error in report.errors] == [True, True]


def test_one_file_may_open_a_period_and_close_the_one_before():
    stored(
        POINTS + "ECO,P1,7001,B-3iGr,0.3,2025-07-01,\nECO,P1,7001,B-3iGr,0.2,2025-01-01,2025-06-30"
    )
    assert Terms.objects.count() == 2


def test_overlapping_periods_are_refused():
    (error,) = load(POINTS + "ECO,P1,7001,B-3iGr,0.3,2025-07-01,").errors
    assert error.startswith("file1, row 2: This period overlaps another one")
    assert Terms.objects.count() == 1


def test_a_broken_constraint_is_told_in_a_sentence_on_its_own_row():
    rows = [f"ECO,N{number},7001,B-3iGr,1,2025-01-01," for number in range(9)]
    rows[6] += "2024-01-01"
    report = load(POINTS + "\n".join(rows))
    assert report.errors == ["file1, row 8: The period ends before it starts."]


def test_the_models_own_validation_applies():
    (error,) = load("company,tariff,introduced_on\nECO,I,2026-06-01").errors
    assert "may be introduced from" in error


def test_only_an_erratum_changes_locked_prices():
    TariffVersion.objects.update(lock=TariffVersion.Lock.BILLED)
    assert "(heat), value “61”: The prices of tariff I are locked" in load(NEW_PRICE).errors[0]
    stored("company,tariff,group,heat,area\nECO,I,B-3iGr,60,Opole")
    stored(NEW_PRICE, erratum="A slip of the pen")
    latest = TariffGroup.history.latest()
    assert (latest.heat.amount, latest.history_change_reason) == (61, "A slip of the pen")


def test_a_dry_run_counts_and_stores_nothing():
    report = load(NEW_PRICE, dry_run=True)
    assert (counts(report), report.stored) == ((0, 1, 0), False)
    assert TariffGroup.objects.get().heat.amount == 60


def test_history_names_the_user_and_the_file(company):
    user = person(Role.BILLING_CLERK, company)
    stored("company,customer,name\nECO,7001,Anna\nECO,K2,Beata", user=user)
    entries = Customer.history.filter(history_user=user).order_by("code")
    assert [(e.name, e.history_type, e.history_change_reason) for e in entries] == [
        ("Anna", "~", "Imported from file1"),
        ("Beata", "+", "Imported from file1"),
    ]


def test_changes_are_announced_with_their_old_and_new_state(monkeypatch):
    stored(READINGS + "ECO,00470012,2025-01-31,5")
    heard = []
    monkeypatch.setattr(changes, "announce", lambda model, rows: heard.extend(rows))
    stored(READINGS + "ECO,00470012,2025-01-31,6")
    stored(READINGS + "ECO,00470012,2025-01-31,6")
    assert [row.value for row in heard] == [5, 6]


@pytest.mark.parametrize(
    "content", [NEW_PRICE, "company,customer,name\nECO,7001,X", "company,name\nECO,X"]
)
def test_a_user_cannot_touch_another_companys_rows(content):
    stranger = factories.UserFactory(
        companies=[factories.CompanyFactory()], apps=["billing", "tariffs", "decisions"]
    )
    report = load(content, user=stranger)
    assert "may not change this company's data" in report.errors[0]
    assert (report.sheets[0].changes, report.company_ids) == ([], [])


def test_a_user_needs_the_permission_that_the_form_needs(company):
    (error,) = load(NEW_PRICE, user=person(Role.BILLING_CLERK, company)).errors
    assert "You may not change: tariff groups" in error
    (error,) = load(READINGS + "ECO,00470012,2025-01-31,5", user=person(Role.REGULATOR)).errors
    assert "You may not import" in error


def test_a_company_cannot_approve_its_own_case_by_import(company):
    person(Role.REGULATOR)
    officer = person(Role.TARIFF_OFFICER, company)
    stored("company,number,opened_on\nECO,X.1,2026-10-01", user=officer)
    ruling = "company,number,outcome,decided_on,valid_months\nECO,X.1,approved,2026-11-02,12"
    assert "only the regulator" in load(ruling, user=officer).errors[0]


def test_good_readings_can_be_taken_without_the_bad_but_customers_cannot():
    report = load(READINGS + "ECO,00470012,2025-01-31,5\nECO,X,2025-01-31,6", partial=True)
    assert (report.stored, Reading.objects.count(), report.total("rejected")) == (True, 1, 1)
    assert not load("company,customer,name\nECO,A,Anna\nECO,B,", partial=True).stored


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("2025-02-28,99", "falls from 100"),
        ("2024-12-31,101", "falls from 101"),
        ("2099-01-31,101", "in the future"),
        # 0.2 MW × 3.6 × 24 h × 28 days
        ("2025-02-28,584", "more than the ordered 0,2 MW could deliver (483,840 GJ)"),
    ],
)
def test_an_implausible_reading_gets_a_warning(row, warning):
    stored(READINGS + "ECO,00470012,2025-01-31,100")
    (found,) = stored(READINGS + f"ECO,00470012,{row}").warnings
    assert warning in found


def test_a_marked_rollover_and_a_full_load_get_no_warning():
    Meter.objects.update(digits=3)
    rows = "ECO,00470012,2025-01-31,900,\nECO,00470012,2025-02-28,383.84,yes"
    assert stored("company,meter,date,value,rollover\n" + rows).warnings == []


def test_a_meter_may_be_in_the_store_with_no_point():
    report = stored("company,meter,point,unit\nECO,SPARE,,kWh")
    assert (counts(report), Installation.objects.count()) == ((1, 0, 0), 1)
    assert Meter.objects.get(serial="SPARE").unit == "kWh"


def test_rows_in_memory_import_like_a_file():
    row = {
        "company": "ECO",
        "meter": "00470012",
        "date": date(2025, 1, 31),
        "value": Decimal("1.472"),
    }
    import_rows({"readings": [row | {"rollover": None}]})
    assert Reading.objects.get().value == Decimal("1.472")
    with pytest.raises(ImportRefused, match="cannot be negative"):
        import_rows({"readings": [row | {"value": -1}]})


def test_the_number_of_queries_does_not_grow_with_each_row(company):
    def queries(prefix, count):
        codes = [f"{prefix}{number}" for number in range(count)]
        tables = {
            "company,customer,name": "ECO,{0},Anna",
            POINTS.strip(): "ECO,{0},{0},B-3iGr,1,2025-01-01,",
            "company,meter,point": "ECO,{0},{0}",
            READINGS.strip(): "ECO,{0},2025-01-31,5",
        }
        contents = ["\n".join([head, *map(row.format, codes)]) for head, row in tables.items()]
        with CaptureQueriesContext(connection) as captured:
            stored(*contents)
        return len(captured)

    assert queries("A", 2) == queries("B", 30)


@pytest.mark.parametrize(
    ("content", "estimated", "outcome"),
    [
        (f"{READINGS}ECO,00470012,2025-01-31,12", False, (0, 1, 0)),
        (f"{READINGS}ECO,00470012,2025-01-31,10", False, (0, 1, 0)),
        ("company,meter,31.01.2025\nECO,00470012,12", False, (0, 1, 0)),
        ("company,meter,date,value,estimated\nECO,00470012,2025-01-31,12,", False, (0, 1, 0)),
        ("company,meter,date,value,estimated\nECO,00470012,2025-01-31,10,yes", True, (0, 0, 1)),
        ("company,meter,date,rollover\nECO,00470012,2025-01-31,", True, (0, 0, 1)),
    ],
)
def test_a_real_value_replaces_an_estimate(content, estimated, outcome):
    Meter.objects.get().readings.create(read_on=date(2025, 1, 31), value=10, estimated=True)
    assert counts(stored(content)) == outcome
    assert Reading.objects.get().estimated is estimated


@pytest.mark.parametrize(
    ("rows", "dry_run", "refreshed"), [(1, False, False), (2, True, False), (2, False, True)]
)
def test_a_large_import_refreshes_the_planners_statistics(
    monkeypatch, django_capture_on_commit_callbacks, rows, dry_run, refreshed
):
    monkeypatch.setattr(importing, "LARGE_IMPORT", 2)
    lines = [f"ECO,00470012,2025-01-1{day},{day}\n" for day in range(rows)]
    with (
        CaptureQueriesContext(connection) as queries,
        django_capture_on_commit_callbacks(execute=True),
    ):
        load(READINGS + "".join(lines), dry_run=dry_run)
    assert any(query["sql"].startswith("ANALYZE") for query in queries) is refreshed
