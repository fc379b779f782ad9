import pytest

from tariffs.bulletins.files import draft_of, text_of
from tests.tariffs.bulletins.texts import A1, A2, GENERATION, bulletin, pdf, prices, without

ACROSS = """
#table(columns: 4, [Wyszczególnienie], [Jednostka], [A1], [A2],
  table.cell(rowspan: 2)[Cena za zamówioną moc], "zł/MW/rok", {0}, [rata miesięczna], {1},
  [Cena ciepła], "zł/GJ", {2},
  [Cena nośnika ciepła], "zł/m³", table.cell(colspan: 2, "20,00"),
  table.cell(rowspan: 2)[Stawka opłaty stałej], "zł/MW/rok", {3}, "48 000,00",
  [rata miesięczna], {4}, "4 000,00",
  [Stawka opłaty zmiennej], "zł/GJ", {5}, "18,50")
"""
SOURCE = ("120 000,00", "10 000,00", "60,00")
NETWORK = ('"36 000,00"', '"3 000,00"', '"15,00"')
DOWN = """
#set text(7pt)
#table(columns: 8, align: horizon, fill: (_, y) => if y == 0 { silver }, [Grupa],
  table.cell(colspan: 2)[Cena za \\ zamówioną moc], [Cena \\ ciepła], [Cena \\ nośnika],
  table.cell(colspan: 2)[Stawka opłaty \\ stałej], [Stawka opłaty \\ zmiennej],
  [A1], ..("120 000,00", "10 000,00", "60,00", "20,00").map(p => table.cell(rowspan: 2, p)),
  "36 000,00", "3 000,00", "15,00",
  [A2], "48 000,00", "4 000,00", "18,50")
"""


def read_pdf(markup):
    return draft_of(text_of(pdf(markup, bulletin("").replace("\f", ""))))


def across(cell, network=NETWORK):
    return ACROSS.format(*map(cell.format, SOURCE), *network)


@pytest.mark.parametrize(
    "markup",
    [across('table.cell(colspan: 2, "{}")'), across('"{0}", "{0}"'), DOWN],
    ids=["all merged across", "one merged across", "merged down"],
)
def test_a_merged_cell_prices_each_group_that_it_spans(markup):
    found = read_pdf(markup)

    assert prices(found) == {"A1": A1, "A2": A2}
    assert not found.doubts


def test_a_blank_cell_is_not_taken_for_a_merged_one():
    found = read_pdf(across('"{}", []'))

    assert prices(found)["A2"] == without(A2, "capacity_year", "capacity_month", "heat")


def test_blank_cells_do_not_shift_the_next_groups_rates():
    found = read_pdf(across('"{0}", "{0}"', ["[]"] * 3))

    assert prices(found) == {"A1": GENERATION, "A2": A2}


def test_a_table_with_no_rules_between_its_rows_is_read_as_lines():
    markup = """#set text(top-edge: 1em)
    #table(columns: 2, [Wyszczególnienie], [Grupa A1],
      "Cena za moc zł/MW/rok\\nrata miesięczna\\nCena ciepła zł/GJ\\nCena nośnika zł/m3",
      "120 000,00\\n10 000,00\\n60,00\\n20,00")"""

    assert prices(read_pdf(markup))["A1"] == GENERATION
