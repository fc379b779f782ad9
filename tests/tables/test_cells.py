"""Cells as people write them."""

from datetime import date, datetime
from decimal import Decimal

import pytest
from django.utils import translation

from billing.supply.models.customers import Customer, Terms
from billing.supply.models.meters import Installation, Meter, Reading
from tariffs.models.prices import TariffGroup
from tests import files
from tests.factories import MeterFactory, TariffGroupFactory
from tests.tables.helpers import counts, load, stored

pytestmark = pytest.mark.usefixtures("company")

READINGS = "company;meter;date;value;rollover\n"


def heat_prices():
    return list(TariffGroup.objects.values_list("heat", flat=True))


def prices(*cells, separator=";"):
    rows = [["company", "tariff", "group", "heat"]]
    rows += [
        ["ECO", "I", group, f'"{cell}"']
        for group, cell in zip(("B-3iGr", "C"), cells, strict=False)
    ]
    return "\n".join(separator.join(row) for row in rows)


@pytest.mark.parametrize("language", ["en", "pl"])
def test_prices_are_read_alike_in_both_languages(language):
    with translation.override(language):
        stored(prices("63,40 zł", "12,345.67"))
    assert heat_prices() == [Decimal("63.40"), Decimal("12345.67")]


@pytest.mark.parametrize(
    "content",
    [prices("1.472"), prices("1,472", separator=","), prices("1.472", "63,40", separator=",")],
)
def test_a_price_with_three_digits_after_a_separator_is_settled_as_thousands(content):
    stored(content)
    assert heat_prices()[0] == 1472


@pytest.mark.parametrize("content", [prices("1,472"), prices("1.472", "63.40")])
def test_a_price_is_never_rounded(content):
    (error,) = load(content).errors
    assert "1,472" in error
    assert heat_prices() == [60]


def test_a_register_is_settled_by_the_other_cells_of_its_column():
    stored(READINGS + "ECO;00470012;2025-01-31;1.472\nECO;00470012;2025-02-28;2.5")
    assert Reading.objects.earliest("read_on").value == Decimal("1.472")


def test_an_unsettled_register_is_refused_with_both_readings():
    (error,) = load(READINGS + "ECO;00470012;2025-01-31;1.472").errors
    assert "fraction 1,472 or the whole number 1472" in error


def test_a_numeric_cell_is_exact_and_a_numeric_code_has_no_decimals():
    report = stored(
        files.xlsx(
            [["company", "tariff", "group", "heat"], ["ECO", "I", "B-3iGr", 63.4]],
            [["company", "customer", "city"], ["ECO", 7001, "Opole"]],
        )
    )
    assert counts(report) == (0, 2, 0)
    assert heat_prices() == [Decimal("63.40")]
    assert Customer.objects.get(code="7001").city == "Opole"


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("#DIV/0!", "shows an error"),
        ("=60+3", "never computed"),
        (datetime(2025, 5, 1), "holds a date"),
        ("63 zł/MWh", "does not fit"),
        (-1, "cannot be negative"),
        (1e13, "digits"),
    ],
)
def test_a_cell_that_is_no_price_does_not_blank_the_price(cell, reason):
    rows = [["company", "tariff", "group", "heat"], ["ECO", "I", "B-3iGr", cell]]
    (error,) = load(files.xlsx(rows)).errors
    assert reason in error
    assert heat_prices() == [60]


@pytest.mark.parametrize(
    "content",
    [READINGS + "ECO;470012;2025-01-31;5", "company,meter,point,digits\nECO,470012,P1,6"],
)
def test_a_meter_that_lost_its_zeros_is_matched_and_the_report_says_so(content):
    assert "Read as 00470012" in stored(content).warnings[0]
    assert Meter.objects.count() == 1


def test_lost_zeros_are_not_guessed_when_two_meters_fit(company):
    MeterFactory(company=company, serial="0470012")
    (error,) = load(READINGS + "ECO;470012;2025-01-31;5").errors
    assert "Did you mean 00470012, 0470012?" in error


def test_codes_that_differ_only_in_zeros_stay_apart_when_the_file_has_both():
    report = stored("company,meter,point\nECO,00470012,P1\nECO,470012,P1")
    assert counts(report) == (1, 0, 1)


@pytest.mark.parametrize("code", ["4,70012E+11", 1.2345678901234567e19, datetime(2025, 2, 1)])
def test_a_code_that_the_spreadsheet_mangled_is_refused(code):
    (error,) = load(files.xlsx([["company", "customer", "name"], ["ECO", code, "X"]])).errors
    assert "lost part of it" in error


def test_a_group_is_matched_whatever_its_case_and_spacing():
    stored("company;point;from;group\nECO;P1;2025-01-01;b-3i gr")
    assert Terms.objects.get().group == "B-3iGr"


def test_a_group_is_refused_when_two_fit():
    TariffGroupFactory(version=TariffGroup.objects.get().version, symbol="B-3IGR")
    (error,) = load("company;point;from;group\nECO;P1;2025-01-01;b-3i gr").errors
    assert "Did you mean B-3IGR, B-3iGr?" in error


def test_an_unknown_group_is_a_warning_with_a_suggestion():
    (warning,) = stored("company;point;from;group\nECO;P1;2025-01-01;B-3iGx").warnings
    assert warning.endswith("Did you mean B-3iGr?")


@pytest.mark.parametrize(
    ("word", "meaning"),
    [("tak", True), ("TAK", True), ("x", True), ("1", True), ("nie", False), ("", False)],
)
def test_yes_and_no(word, meaning):
    stored(READINGS + f"ECO;00470012;2025-01-31;5;{word}")
    assert Reading.objects.get().rollover is meaning


@pytest.mark.parametrize("cell", [date(2025, 1, 31), datetime(2025, 1, 31, 23, 30), 45688])
def test_a_date_cell_and_its_serial_number(cell):
    stored(files.xlsx([["company", "meter", "date", "value"], ["ECO", "00470012", cell, 5]]))
    assert Reading.objects.get().read_on == date(2025, 1, 31)


def test_a_reading_late_in_the_utc_day_belongs_to_the_next_one():
    stored(READINGS + "ECO;00470012;2025-01-31T23:30Z;5")
    assert Reading.objects.get().read_on == date(2025, 2, 1)


def test_a_column_that_proves_the_month_first_is_read_so_with_a_warning():
    report = stored(READINGS + "ECO;00470012;01/02/2025;5\nECO;00470012;01/31/2025;6")
    assert Reading.objects.earliest("read_on").read_on == date(2025, 1, 2)
    assert "month first" in report.warnings[0]


def test_one_date_column_can_prove_the_month_first_for_another():
    stored("company;meter;point;installed_on;removed_on\nECO;00470012;P1;02/03/2025;12/31/2025")
    assert Installation.objects.get().installed_on == date(2025, 2, 3)


@pytest.mark.parametrize(("unit", "value"), [("GJ", 9), ("kWh", 2500), ("MWh", Decimal("2.5"))])
@pytest.mark.parametrize("cell", ["9000 MJ", "2500 kWh", "2,5 MWh"])
def test_a_reading_is_stored_in_the_meters_own_unit(cell, unit, value):
    Meter.objects.update(unit=unit)
    stored(READINGS + f"ECO;00470012;2025-01-31;{cell}")
    assert Reading.objects.get().value == value


@pytest.mark.parametrize(
    "content",
    [
        "Firma;Licznik;Data;Stan [kWh]\nECO;00470012;2025-01-31;2500",
        "Firma;Licznik;Data;Stan;Jednostka\nECO;00470012;2025-01-31;2500;kWh",
    ],
)
def test_the_unit_may_stand_in_the_heading_or_in_a_column(content):
    stored(content)
    assert Reading.objects.get().value == 9


def test_water_is_not_converted_to_heat():
    (error,) = load(READINGS + "ECO;00470012;2025-01-31;5 m³").errors
    assert "Expected: GJ, MJ, MWh, kWh" in error


def test_capacity_may_be_given_in_kilowatts():
    stored("company;point;from;Moc zamówiona [kW]\nECO;P1;2025-01-01;250")
    assert Terms.objects.get().capacity_mw == Decimal("0.25")


@pytest.mark.parametrize("nip", ["PL 749-17-78-645", "7491778645.0", "7.491778645E+09"])
def test_a_nip_is_normalised_or_refused_for_its_checksum(nip):
    stored(f"company,customer,nip\nECO,7001,{nip}")
    assert "checksum" in load("company,customer,nip\nECO,7001,967-000-31-40").errors[0]
    assert Customer.objects.get().nip == "7491778645"
