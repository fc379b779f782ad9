import re

import pytest

from tariffs.bulletins.output import records
from tests.tariffs.bulletins.texts import (
    A1,
    A2,
    GENERATION,
    NETWORK_ONLY,
    SOURCE_PRICES,
    TWO_GROUPS,
    doubts,
    draft,
    prices,
    without,
)

ONE_GROUP = """\
{caption}
Lp. Wyszczególnienie Jedn. miary Netto
1. Cena za zamówioną moc cieplną
zł/MW/rok 120.000,00
rata zł/MW/m-c 10.000,00
2. Cena ciepła zł/GJ 60,00
3. Cena nośnika ciepła zł/ m3 20,00
4. Stała stawka opłaty za usługi
zł/MW/rok {}
przesyłowe
rata zł/MW/m-c {}
5. Zmienna stawka opłaty za usługi przesyłowe zł/GJ {}
"""
SENTENCES = """\
Dla grupy taryfowej {}:
a) cena za zamówioną moc cieplną - 120 000,00 zł/MW/rok, rata miesięczna 10 000,00 zł/MW,
b) cena ciepła - 60,00 zł/GJ,
c) cena nośnika ciepła - 20,00 zł/m3,
d) stawka opłaty stałej za usługi przesyłowe - {} zł/MW
rata miesięczna - {} zł/MW,
e) stawka opłaty zmiennej za usługi przesyłowe - {} zł/GJ.
"""
FIRST, SECOND = ("36 000,00", "3 000,00", "15,00"), ("48 000,00", "4 000,00", "18,50")
LAYOUTS = {
    "groups across": TWO_GROUPS,
    "merged cells": TWO_GROUPS.replace("120 000,00 120", "120")
    .replace("10 000,00 10", "10")
    .replace("60,00 60", "60")
    .replace("20,00 20", "20"),
    "a cell to a line": TWO_GROUPS.replace(",00 ", ",00\n")
    .replace(" A", "\nGrupa A")
    .replace(" zł", "\nzł"),
    "markdown": "\n".join(
        f"| {line.replace(',00 ', ',00 | ')} |" for line in TWO_GROUPS.splitlines()
    ),
    "a page break inside": TWO_GROUPS.replace(
        "Stawka opłaty stałej",
        "4\n\fStrona 5 z 9\nWyszczególnienie Jednostka\nStawka opłaty stałej",
    ),
    "numbered columns": TWO_GROUPS.replace("A2\n", "A2\n1 2 3 4\n"),
    "a table for each group": ONE_GROUP.format(*FIRST, caption="Grupa taryfowa A1:")
    + ONE_GROUP.format(*SECOND, caption="3.2. Odbiorcy grupy „A2”"),
    "captions in sentences": ONE_GROUP.format(*FIRST, caption="Grupa A1 - odbiorcy ciepła z EC2")
    + ONE_GROUP.format(*SECOND, caption="Dla grupy A2 stosuje się\nnastępujące ceny:"),
    "units in brackets": TWO_GROUPS.replace("zł/GJ", "(zł/GJ)").replace("zł/m3", "[zł/m3]"),
    "a bare symbol above each table": ONE_GROUP.format(*FIRST, caption="A1")
    + ONE_GROUP.format(*SECOND, caption="A2"),
    "sentences": SENTENCES.format("A1", *FIRST) + SENTENCES.format("A2", *SECOND),
    "groups down": """\
Grupa Cena za zamówioną Cena Cena nośnika Stawka opłaty stałej Stawka opłaty
taryfowa moc cieplną ciepła ciepła za usługi przesyłowe zmiennej
zł/MW/rok zł/MW/m-c zł/GJ zł/m3 zł/MW/rok zł/MW/m-c zł/GJ
1. A1 120 000,00 10 000,00 60,00 20,00 36 000,00 3 000,00 15,00
2. A2 120 000,00 10 000,00 60,00 20,00 48 000,00 4 000,00 18,50
""",
    "groups down, instalments on a second line": """\
Grupa | Cena za moc | Cena ciepła | Cena nośnika | Stawka stała | Stawka zmienna
A1 120 000,00 60,00 20,00 36 000,00 15,00
10 000,00 3 000,00
A2 120 000,00 60,00 20,00 48 000,00 18,50
10 000,00 4 000,00
""",
    "groups down, carrier last": """\
Grupa | Cena za moc | Stawka stała | Cena ciepła | Stawka zmienna | Cena nośnika
A1 120 000,00 10 000,00 36 000,00 3 000,00 60,00 15,00 20,00
A2 120 000,00 10 000,00 48 000,00 4 000,00 60,00 18,50 20,00
""",
    "one source, then groups down": """\
3.1. Ceny dla grup taryfowych A1 i A2
Cena za zamówioną moc cieplną zł/MW 120 000,00
Rata miesięczna zł/MW 10 000,00
Cena ciepła zł/GJ 60,00
Cena nośnika ciepła zł/m3 20,00
3.2. Stawki opłat za usługi przesyłowe
Grupa stała roczna rata zmienna
A1 36 000,00 3 000,00 15,00
A2 48 000,00 4 000,00 18,50
""",
    "labels across, one row for a group": "".join(
        f"Grupa {symbol}\n"
        "Cena za zamówioną moc Cena ciepła Cena nośnika Stawka stała Stawka zmienna\n"
        "zł/MW/rok rata zł/GJ zł/m3 zł/MW/rok rata zł/GJ\n"
        f"120 000,00 10 000,00 60,00 20,00 {' '.join(rates)}\n"
        for symbol, rates in (("A1", FIRST), ("A2", SECOND))
    ),
    "a symbol midway down its rows": "Grupa Rodzaj ceny Jednostka Netto\n"
    + "".join(
        "Cena za zamówioną moc cieplną zł/MW/rok 120 000,00\nrata zł/MW/m-c 10 000,00\n"
        f"Cena ciepła zł/GJ 60,00\n{symbol} Cena nośnika ciepła zł/m3 20,00\n"
        "Stawka opłaty stałej zł/MW/rok {}\nrata zł/MW/m-c {}\n"
        "Stawka opłaty zmiennej zł/GJ {}\n".format(*rates)
        for symbol, rates in (("A1", FIRST), ("A2", SECOND))
    ),
    "gross columns": """\
Wyszczególnienie Grupa A1 Grupa A2
netto brutto netto brutto
Cena za zamówioną moc cieplną zł/MW/rok 120 000,00 147 600,00 120 000,00 147 600,00
rata miesięczna 10 000,00 12 300,00 10 000,00 12 300,00
Cena ciepła zł/GJ 60,00 73,80 60,00 73,80
Cena nośnika ciepła zł/m3 20,00 24,60 20,00 24,60
Stawka opłaty stałej zł/MW/rok 36 000,00 44 280,00 48 000,00 59 040,00
rata miesięczna 3 000,00 3 690,00 4 000,00 4 920,00
Stawka opłaty zmiennej zł/GJ 15,00 18,45 18,50 22,76
""",
    "gross rows": """\
Wyszczególnienie A1 A2
Cena za zamówioną moc cieplną zł/MW/rok netto 120 000,00 120 000,00
brutto 147 600,00 147 600,00
rata miesięczna netto 10 000,00 10 000,00
brutto 12 300,00 12 300,00
Cena ciepła zł/GJ netto 60,00 60,00
brutto 73,80 73,80
Cena nośnika ciepła zł/m3 netto 20,00 20,00
brutto 24,60 24,60
Stawka opłaty stałej zł/MW/rok netto 36 000,00 48 000,00
brutto 44 280,00 59 040,00
rata miesięczna netto 3 000,00 4 000,00
brutto 3 690,00 4 920,00
Stawka opłaty zmiennej zł/GJ netto 15,00 18,50
brutto 18,45 22,76
""",
    "labels under their figures": """\
Rodzaj opłaty j.m. A1 A2
zł/MW/rok 120 000,00 120 000,00
Cena za zamówioną moc cieplną
zł/MW/m-c 10 000,00 10 000,00
Cena ciepła zł/GJ 60,00 60,00
Cena nośnika ciepła zł/m3 20,00 20,00
Stawka opłaty zł/MW/rok 36 000,00 48 000,00
stałej za usługi
przesyłowe zł/MW/m-c 3 000,00 4 000,00
Stawka opłaty
zł/GJ 15,00 18,50
zmiennej
""",
    "instalments first": """\
Wyszczególnienie A1 A2
Rata miesięczna ceny za zamówioną moc cieplną zł/MW 10 000,00 10 000,00
Roczna cena za zamówioną moc cieplną zł/MW 120 000,00 120 000,00
Cena ciepła zł/GJ 60,00 60,00
Cena nośnika ciepła zł/m3 20,00 20,00
Miesięczna stawka opłat stałych zł/MW 3 000,00 4 000,00
Roczna stawka opłat stałych zł/MW 36 000,00 48 000,00
Stawka opłat zmiennych zł/GJ 15,00 18,50
""",
    "a table for each charge": """\
3.1. Cena za zamówioną moc cieplną
Grupa zł/MW/rok rata miesięczna
A1 120 000,00 10 000,00
A2 120 000,00 10 000,00
3.2. Cena ciepła i cena nośnika ciepła
Grupa zł/GJ zł/m3
A1 60,00 20,00
A2 60,00 20,00
3.3. Stawka opłaty stałej za usługi przesyłowe
Grupa zł/MW/rok rata miesięczna
A1 36 000,00 3 000,00
A2 48 000,00 4 000,00
3.4. Stawka opłaty zmiennej za usługi przesyłowe
Grupa zł/GJ
A1 15,00
A2 18,50
""",
    "a poor scan": """\
W yszczególnienie Jednostki A l A2
Cena za zaméwiong moc cieping zt/MW/rok 120.000,00 | 120000.00
rata miesigczna 1000000 10 000,00
Cena ciepta zt/Gl 60,00 6O,00
Cena nosnika cicpla zi/m? 20,00 20,00
Stawka optaty statej zHMWirok 36 000,00 48 000,00
za ustugi przesytowe 3 000,00 400000
Stawka oplaty zmienne] 21/ GJ 15,00 f] 18,50
""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_prices_are_read_from_every_layout(layout):
    found = draft(LAYOUTS[layout])

    assert prices(found) == {"A1": A1, "A2": A2}
    assert doubts(found) == set()


@pytest.mark.parametrize(
    "tables",
    [
        re.sub(r" (zł/\S+)", r" [\1]", TWO_GROUPS),
        re.sub(r"(zł/\S+) (\S.*,00) (\S.*)", r"\2 \1 \3 \1", TWO_GROUPS),
        re.sub(r"(zł/MW/rok .*)\nrata miesięczna(.*)", r"zł/MW/m-c\2\n\1", TWO_GROUPS),
        re.sub(r"(?m)^(.*) (zł/GJ .*)", r"\2\n\1", TWO_GROUPS),
        TWO_GROUPS.replace("60,00", "60,00*"),
        TWO_GROUPS.replace("\n", " "),
        f"Ceny dla wszystkich grup taryfowych\n{SOURCE_PRICES}{NETWORK_ONLY}",
    ],
    ids=[
        *("units in brackets", "a unit in each cell", "instalments first", "labels below"),
        *("footnotes", "one line", "one source for all"),
    ],
)
def test_the_same_prices_are_read_however_a_table_is_set(tables):
    found = draft(tables)

    assert prices(found) == {"A1": A1, "A2": A2}
    assert doubts(found) == set()


@pytest.mark.parametrize("symbols", [("A 1", "A 2"), ("1A", "1B"), ("GW-1", "GW-2")])
def test_a_rows_symbol_is_not_taken_for_a_figure_or_a_unit(symbols):
    rows = "".join(f"{symbol} 120 000,00 10 000,00 60,00 20,00\n" for symbol in symbols)
    found = draft(f"Grupa | Cena za moc | Cena ciepła | Cena nośnika\n{rows}", symbols)

    assert prices(found) == dict.fromkeys(symbols, GENERATION)


def test_not_applicable_is_an_empty_cell():
    found = draft(re.sub("36 000,00|3 000,00|15,00", "nie dotyczy", TWO_GROUPS))

    assert prices(found) == {"A1": GENERATION, "A2": A2}


def test_monthly_only_rates_make_a_local_group_with_no_yearly_price():
    found = draft(
        "Grupa L1\nStawka opłaty miesięcznej za zamówioną moc cieplną zł/MW 7 500,00\n"
        "Stawka opłaty za ciepło zł/GJ 110,40",
        symbols=["L1"],
    )

    assert prices(found) == {"L1": {"capacity_month": "7500.00", "heat": "110.40"}}
    assert records(found)["groups"][0]["kind"] == "local"


def test_the_only_defined_group_takes_a_table_that_names_none():
    assert prices(draft(ONE_GROUP.format(*FIRST, caption=""), symbols=["A"])) == {"A": A1}


def test_a_dash_is_an_empty_cell_and_not_a_zero():
    tables = TWO_GROUPS.replace("36 000,00", "-").replace("3 000,00", "-").replace("15,00", "-")

    assert prices(draft(tables)) == {"A1": GENERATION, "A2": A2}


def test_a_column_of_dashes_does_not_shift_the_others():
    tables = LAYOUTS["groups down"].replace("60,00 20,00", "60,00 -")

    assert prices(draft(tables))["A2"] == without(A2, "carrier")


def test_blank_transmission_cells_belong_to_the_group_supplied_at_the_source():
    tables = TWO_GROUPS.replace("36 000,00 ", "").replace("3 000,00 ", "").replace("15,00 ", "")
    found = draft(tables, symbols=["A1 - Odbiorcy zasilani bezpośrednio z kotłowni.\nA2"])

    assert prices(found) == {"A1": GENERATION, "A2": A2}


def test_a_traders_service_rate_is_read():
    row = "Stawka opłaty za obsługę odbiorców zł/MW/rok 1 200,00 1 200,00\nrata 100,00 100,00\n"
    service = {"service_year": "1200.00", "service_month": "100.00"}

    assert prices(draft(TWO_GROUPS + row))["A1"] == A1 | service


def test_a_table_pasted_alone_is_read_without_definitions():
    assert prices(draft(symbols=[], ruling="")) == {"A1": A1, "A2": A2}


@pytest.mark.parametrize(
    ("defined", "printed", "settled"),
    [
        (["B-lOp", "B-3Op"], "B -lO p B-30p", ["B-1Op", "B-3Op"]),
        (["B-1K1", "B-3gKl"], "B-1K1 B-3.g KI", ["B-1Kl", "B-3gKl"]),
        (["Cil", "Ci2"], "Grupa Cil | GrupaCi2", ["Ci1", "Ci2"]),
        (["A-I", "A-II"], "A-I A-II", ["A-I", "A-II"]),
        (["W 1", "W 2"], "W 1 W 2", ["W 1", "W 2"]),
        (["A", "B"], "A B", ["A", "B"]),
        (["1A", "1B"], "1A 1B", ["1A", "1B"]),
        (["Grupa 1", "Grupa 2"], "Grupa 1 Grupa 2", ["1", "2"]),
        (["Grupa I", "Grupa II"], "Grupa I Grupa II", ["I", "II"]),
        (["S1-WIP", "S1-WGP"], "S1-WIP(1) S1-WGP*", ["S1-WIP", "S1-WGP"]),
        (["GWOA", "GWPB"], "GWOA GWPB", ["GWOA", "GWPB"]),
        (["M/W.1", "M/W.2"], "M/W.1 M/W.2", ["M/W.1", "M/W.2"]),
    ],
)
def test_a_symbol_is_settled_from_its_definition_and_its_neighbours(defined, printed, settled):
    found = draft(TWO_GROUPS.replace("A1 A2", printed), symbols=defined)

    assert prices(found) == dict(zip(settled, (A1, A2), strict=True))


def test_a_group_keeps_its_description():
    assert records(draft())["groups"][0]["description"] == "Odbiorcy zasilani z sieci."


@pytest.mark.parametrize(
    "table",
    [
        "2 x DN 32 mm 250,00\n2 x DN 50 mm 1 310,00",
        "1. Przyłącze 2xDn 32 250\n2. Przyłącze 2xDn 50 1310",
        "mm zł/mb\n32 250,00\n50 1 310,00",
        "Lp. Średnica\n1 32 250,00\n2 50 1310,00",
        "Średnica DN 32 DN 50\nzł/m 250,00 1 310,00",
        "DN 32 250,00 DN 50 1 310,00",
        "Ø 32\n250,00\nØ 50\n1 310,00",
        "netto brutto\nDN 32 250,00 307,50\nDN 50 1 310,00 1 611,30",
        "- DN 32 - 250,00 zł/mb,\n- DN 50 - 1 310,00 zł/mb.",
    ],
)
def test_connection_fees_are_read_from_every_layout(table):
    found = draft(f"{TWO_GROUPS}4. Stawki opłat za przyłączenie do sieci\n{table}")

    fees = [(row["dn"], str(row["rate"])) for row in records(found)["connection_fees"]]
    assert fees == [(32, "250.00"), (50, "1310.00")]
    assert prices(found)["A2"] == A2
    assert doubts(found) == set()


def test_a_fees_casing_is_kept():
    found = draft(f"{TWO_GROUPS}Opłata za przyłączenie\nmm 25/90 40/110\nzł/mb 161,00 172,00")

    assert [(row["dn"], row["casing"]) for row in records(found)["connection_fees"]] == [
        (25, 90),
        (40, 110),
    ]
