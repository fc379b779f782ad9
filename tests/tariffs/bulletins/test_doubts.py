from decimal import Decimal

import pytest

from tariffs.bulletins.output import records
from tariffs.bulletins.reader import read
from tests.tariffs.bulletins.texts import (
    A1,
    A2,
    NETWORK_ONLY,
    TWO_GROUPS,
    bulletin,
    doubts,
    draft,
    prices,
    reasons,
    without,
)


@pytest.mark.parametrize(
    ("printed", "misread", "reason", "columns"),
    [
        ("4 000,00", "4 000,80", "not_a_twelfth", ["fixed_year", "fixed_month"]),
        ("48 000,00", "43 000,00", "not_a_twelfth", ["fixed_year", "fixed_month"]),
        ("4 000,00", "400080", "not_a_twelfth", ["fixed_year", "fixed_month"]),
        ("18,50", "1850", "unreadable", ["variable"]),
        ("18,50", "1B,50", "unreadable", ["variable"]),
        ("18,50", "18,5", "unreadable", ["variable"]),
        ("18,50", "0,50", "implausible", ["variable"]),
    ],
)
def test_a_figure_that_nothing_confirms_is_left_empty(printed, misread, reason, columns):
    found = draft(TWO_GROUPS.replace(printed, misread))

    assert prices(found) == {"A1": A1, "A2": without(A2, *columns)}
    assert doubts(found) == {(reason, "A2", column) for column in columns}


def test_a_doubt_has_its_page_its_context_and_the_printed_figure_as_suggestion():
    doubt = draft(TWO_GROUPS.replace("4 000,00", "4 000,80")).doubts[-1]

    assert (doubt.column, doubt.suggestion, doubt.place.page) == (
        "fixed_month",
        Decimal("4000.80"),
        3,
    )
    assert "rata miesięczna 3 000,00 4 000,80" in doubt.place.context


def test_an_instalment_that_was_cut_off_is_kept_as_printed():
    tables = TWO_GROUPS.replace("48 000,00", "48 000,11")

    assert prices(draft(tables))["A2"] == A2 | {"fixed_year": "48000.11"}


def test_an_instalment_that_is_not_printed_is_not_computed():
    tables = "".join(line for line in TWO_GROUPS.splitlines(True) if "rata" not in line)

    assert prices(draft(tables))["A1"] == without(A1, "capacity_month", "fixed_month")


@pytest.mark.parametrize("row", ["18,50", "15,00 18,50 19,00", "VAo 18,50"])
def test_a_row_that_does_not_fit_the_columns_fills_none(row):
    found = draft(TWO_GROUPS.replace("15,00 18,50", row))

    assert prices(found) == {"A1": without(A1, "variable"), "A2": without(A2, "variable")}
    assert doubts(found) == {("column_unclear", group, "variable") for group in ("A1", "A2")}


def test_a_short_row_among_groups_down_is_only_suggested():
    found = draft(
        "Grupa | Cena za moc | Cena ciepła | Cena nośnika | Stawka stała | Stawka zmienna\n"
        "A1 120 000,00 10 000,00 60,00 20,00 36 000,00 3 000,00 15,00\n"
        "A2 48 000,00 4 000,00 18,50"
    )

    assert prices(found) == {"A1": A1, "A2": {}}
    assert {d.column: d.suggestion for d in found.doubts}["variable"] == Decimal("18.50")


def test_a_lone_instalment_is_placed_under_the_price_whose_twelfth_it_is():
    found = draft(TWO_GROUPS.replace("3 000,00 ", ""))

    assert prices(found) == {"A1": without(A1, "fixed_month"), "A2": A2}


def test_a_lone_heat_price_among_full_rows_is_not_taken_for_a_merged_cell():
    assert "heat" not in prices(draft(TWO_GROUPS.replace("60,00 60,00", "60,00")))["A2"]


def test_heat_prices_one_digit_apart_are_doubted():
    found = draft(TWO_GROUPS.replace("60,00 60,00", "60,00 80,00"))

    assert doubts(found) == {("unlike_neighbours", group, "heat") for group in ("A1", "A2")}


def test_a_row_whose_figures_are_gone_is_a_doubt():
    found = draft(TWO_GROUPS.replace("20,00 20,00", "~~ ,,"))

    assert doubts(found) == {("unreadable", group, "carrier") for group in ("A1", "A2")}


def test_a_carrier_priced_by_the_tonne_is_only_suggested():
    assert ("other_unit", "A1", "carrier") in doubts(draft(TWO_GROUPS.replace("zł/m3", "zł/t")))


def test_prices_that_may_be_gross_are_only_suggested():
    found = draft("Ceny brutto\n" + TWO_GROUPS)

    assert prices(found) == {"A1": {}, "A2": {}}
    assert reasons(found) == {"may_be_gross"}


def test_two_tables_that_disagree_about_a_group_are_a_conflict():
    found = draft(TWO_GROUPS + "W drugim roku:\n" + TWO_GROUPS.replace("18,50", "19,70"))

    assert doubts(found) == {("conflict", "A2", "variable")}


@pytest.mark.parametrize(
    "table",
    [
        TWO_GROUPS.replace("A1 A2", "~ ,"),
        "Zestawienie\n412,00 77,10 9 120,00\n415,00 78,10 9 220,00",
    ],
)
def test_a_table_that_was_not_understood_is_a_doubt(table):
    found = draft(table)

    assert "unread_table" in reasons(found)
    assert not any(prices(found).values())


def test_a_group_defined_but_not_priced_and_one_priced_but_not_defined_are_doubts():
    found = draft(symbols=["A1", "A3"])

    assert doubts(found) == {("not_defined", "A2", "group"), ("not_priced", "A3", "group")}


def test_a_group_with_no_price_for_heat_and_no_supplier_is_a_doubt():
    assert {("not_found", "A1", "heat"), ("not_found", "A1", "capacity_year")} <= doubts(
        draft(NETWORK_ONLY)
    )


def test_a_page_with_no_text_is_a_doubt():
    (doubt,) = read(bulletin().replace("\f3.", "\f\f3.")).doubts

    assert (doubt.reason, doubt.place.page) == ("blank_page", 3)


@pytest.mark.parametrize(
    "row",
    [
        "DN 50 31000",
        "DN 50 310,00 420,00",
        "DN 50 3,10",
        "do DN 50 310,00",
        "DN 50 ~~",
        "DN 5O 310,00",
    ],
)
def test_an_uncertain_connection_fee_is_left_out(row):
    found = draft(f"{TWO_GROUPS}Opłata za przyłączenie\nDN 32 250,00\n{row}\nDN 65 400,00")

    assert [row["dn"] for row in records(found)["connection_fees"]] == [32, 65]
    assert len(found.doubts) == 1
