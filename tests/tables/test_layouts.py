"""Sheets as people lay them out."""

from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from billing.supply.models.customers import Customer
from billing.supply.models.meters import Reading
from common.amounts import round_half_up
from common.tables.headings import read_headings
from common.tables.registry import all_tables, table_named
from common.tables.run import Options
from tariffs.models.prices import TariffGroup
from tariffs.rules.prices import PRICE_COLUMNS
from tests import files
from tests.factories import MeterFactory
from tests.tables.helpers import counts, load, stored

pytestmark = pytest.mark.usefixtures("company")

PRINTED = [
    ["1. Ceny i stawki opłat"],
    ["Wyszczególnienie", "Jednostki", "Grupa taryfowa"],
    ["", "", "G1", "G2"],
    ["Cena za zamówioną moc cieplną", "zł/MW/rok", "120 000,00", ""],
    ["", "rata miesięczna", "10 000,00", ""],
    ["Cena ciepła", "zł/GJ", "60,10", ""],
    ["Cena nośnika ciepła", "zł/m ³", "20,26", "-"],
    ["Stawka opłaty stałej za usługi przesyłowe", "zł/MW/rok", 36000, 48000],
    ["", "rata miesięczna", 3000, 4000],
    ["Stawka opłaty zmiennej za usługi przesyłowe", "zł/GJ", 15.5, 22.5],
]
MERGED = ["A2:A3", "B2:B3", "C2:D2", "A4:A5", "C4:D4", "C5:D5", "C6:D6", "A8:A9"]
IN_TARIFF = {"company": "ECO", "tariff": "I"}


def printed_prices(symbol):
    columns = PRICE_COLUMNS[:7]
    values = TariffGroup.objects.values_list(*columns).get(symbol=symbol)
    return [value and str(round_half_up(value)) for value in values]


@pytest.mark.parametrize(
    ("heading", "column"),
    [
        ("Grupa taryfowa", "group"),
        ("GRUPA", "group"),
        (" group ", "group"),
        ("Cena ciepła [zł/GJ]", "heat"),
        ("Cena ciepla", "heat"),
        ("Cena ciepła netto", "heat"),
        ("Cena\nciepła, zł/GJ", "heat"),
        ("Capacity Year", "capacity_year"),
        ("Cena za zamówioną moc cieplną [zł/MW/rok]", "capacity_year"),
        ("Cena za zamówioną moc cieplną (zł/MW/m-c)", "capacity_month"),
        ("Cena za zamówioną moc cieplną", ""),
    ],
)
def test_a_heading_names_its_column(heading, column):
    (found,) = read_headings(table_named("groups"), [heading], Options())
    assert found.column == column


def test_gross_prices_are_not_taken_for_net_ones():
    (error,) = load("company;tariff;group;Cena ciepła (brutto)\nECO;I;B-3iGr;73,80").errors
    assert "“brutto” does not fit" in error


def test_an_unknown_column_is_named_in_a_warning():
    (warning,) = stored("company,customer,Opiekun\nECO,7001,Nowak").warnings
    assert warning == "file1, row 1, column C (Opiekun): This column is unknown, and was left out."


def test_only_the_data_rows_count_and_messages_give_their_true_numbers():
    book = openpyxl.Workbook()
    for cell, value in {
        **{"B2": "Odczyty, styczeń", "B4": "Firma", "D4": "Licznik", "E4": "Data", "F4": "Stan"},
        **{"B5": "ECO", "D5": "00470012", "E5": "31.01.2025", "F5": 5},
        **{"B7": "ECO", "D7": "00470012", "E7": "28.02.2025", "F7": "sześć"},
        **{"B9": "Razem:", "F9": 11, "B11": "Sporządzono 1 marca"},
    }.items():
        book.active[cell] = value
    book.active["F1048576"].number_format = "0.00"
    report = load(files.saved(book))
    assert counts(report) == (1, 0, 0)
    (error,) = report.errors
    assert error.startswith("file1 [Sheet], row 7, column F (Stan), value “sześć”: ")


def test_a_customer_called_suma_is_not_a_summary():
    stored("company,customer,name\nECO,SUMA,Suma sp. z o.o.\nECO,7002,Razem")
    assert Customer.objects.count() == 3


def test_a_meter_called_total_is_not_a_summary(company):
    MeterFactory(company=company, serial="Total 1")
    assert counts(stored("company,meter,date,value\nECO,Total 1,2025-01-31,5")) == (1, 0, 0)


def test_a_row_of_units_below_the_header_gives_the_columns_their_units():
    stored("company;meter;date;value\n;;-;[kWh]\nECO;00470012;2025-01-31;2500")
    assert Reading.objects.get().value == 9


def test_a_cell_merged_down_holds_for_each_row():
    rows = [["company", "customer", "name"], ["ECO", "A", "Anna"], [None, "B", "Beata"]]
    assert counts(stored(files.xlsx(rows, merged=["A2:A3"]))) == (2, 0, 0)


def test_a_decimal_comma_that_splits_a_cell_is_refused():
    (error,) = load("company,meter,date,value\nECO,00470012,2025-01-31,1000,5").errors
    assert "more cells than the header" in error


@pytest.mark.parametrize(
    ("header", "reason"),
    [
        ("a,b,c", "No table has such a header: a, b, c"),
        ("company,point,customer,capacity_mw", "needs the column “From” (from)"),
        ("customer,name,nip", "needs the column “Company” (company)"),
        ("company,number,valid_until", "fits several tables: decisions, licences"),
        ("company,customer,name,Nazwa", "means the same as column C (name)"),
        ("company,number,customer,month,status,gross", "exported, but not imported"),
    ],
)
def test_a_header_that_leaves_a_doubt_is_refused(header, reason):
    (error,) = load(f"{header}\nECO,1").errors
    assert reason in error


def test_a_workbook_may_hold_sheets_that_are_no_tables():
    rows = [["company", "customer", "name"], ["ECO", "A", "Anna"]]
    (warning,) = stored(files.xlsx([["Notatki"]], rows)).warnings
    assert warning.startswith("file1 [Arkusz1]: No table")


def test_no_two_columns_of_a_table_share_a_heading():
    for table in all_tables():
        columns = table().columns
        found = read_headings(table, [column.heading for column in columns.values()], Options())
        assert [heading.column for heading in found] == list(columns), table.name


@pytest.mark.parametrize("save", [files.xlsx, files.ods])
def test_a_tariff_table_as_printed_with_merged_cells(save):
    stored(save(PRINTED, merged=MERGED), defaults=IN_TARIFF)
    shared = ["120000.00", "10000.00", "60.10"]
    assert printed_prices("G1") == [*shared, "20.26", "36000.00", "3000.00", "15.50"]
    assert printed_prices("G2") == [*shared, None, "48000.00", "4000.00", "22.50"]


def test_a_printed_table_may_name_its_tariff_number_its_rows_and_go_on_below():
    stored(
        "Przedsiębiorstwo: ECO\nTaryfa;I\nLp.;Wyszczególnienie;Jednostka;G1\n1;2;3;4\n"
        "1.;Cena za zamówioną moc cieplną;zł/MW/rok;120 000,00\n;;zł/MW/m-c;10 000,00\n"
        "2.;Cena ciepła;zł/GJ;60,10\nLp.;Wyszczególnienie;Jednostka;G1;L\n"
        "1.;Stawka opłaty miesięcznej za zamówioną moc cieplną;zł/MW;10 000,00;1 472,52\n"
    )
    assert printed_prices("G1")[:3] == ["120000.00", "10000.00", "60.10"]
    assert printed_prices("L")[:2] == [None, "1472.52"]


def test_an_error_in_a_printed_table_points_at_its_cell():
    rows = [*PRINTED[:9], [*PRINTED[9][:3], "2x,5"]]
    (error,) = load(files.xlsx(rows), defaults=IN_TARIFF).errors
    assert "row 10, column D (G2), value “2x,5”" in error


def test_a_printed_table_asks_for_its_tariff():
    report = load(files.xlsx(PRINTED), defaults={"company": "ECO"})
    assert "(tariff)" in report.errors[0]
    assert report.sheets[0].missing == ["company", "tariff"]


def test_readings_with_one_column_per_date(company):
    MeterFactory(company=company, serial="M2")
    rows = [
        ["Nr licznika", "Adres", date(2025, 1, 31), "Stan na 28.02.2025 [MJ]", "marzec 2025"],
        ["00470012", "ul. Wzorcowa 1", 1.5, 2500, "3,5"],
        ["M2", "", None, "-", 7],
    ]
    stored(files.xlsx(rows), defaults={"company": "ECO"})
    readings = Reading.objects.order_by("meter", "read_on")
    assert list(readings.values_list("meter__serial", "read_on", "value")) == [
        ("00470012", date(2025, 1, 31), Decimal("1.5")),
        ("00470012", date(2025, 2, 28), Decimal("2.5")),
        ("00470012", date(2025, 3, 31), Decimal("3.5")),
        ("M2", date(2025, 3, 31), 7),
    ]


def test_an_error_under_a_date_points_at_its_cell():
    (error,) = load("company;meter;31.01.2025;28.02.2025\nECO;00470012;1;?").errors
    assert "row 2, column D (28.02.2025)" in error
