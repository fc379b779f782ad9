"""Short, made-up decisions, and ways to look at what was read from them."""

import json

import typst

from tariffs.bulletins.output import PRICE_COLUMNS, records
from tariffs.bulletins.reader import read

RULING = """\
BIULETYN BRANŻOWY URE - Ciepło Nr 52 (9052) 12 marca 2025 r.
Poznań, dnia 10 marca 2025 r.
OPO.4210.7.2025.999.IX.AB
DECYZJA
Na podstawie art. 47 ustawy z dnia 10 kwietnia 1997 r., po rozpatrzeniu wniosku
Zmyślonego Zakładu Ciepłowniczego Spółka z ograniczoną odpowiedzialnością z siedzibą w Nigdziu
zatwierdzam taryfę na okres 12 miesięcy.
UZASADNIENIE
W dniu 7 stycznia 2025 r. zostało wszczęte postępowanie.
POUCZENIE
\fZmyślony Zakład Ciepłowniczy Sp. z o.o.
Koncesja na wytwarzanie ciepła nr WCC/1/999/U/2/98/AB z dnia 5 października 1998 r.
"""
TWO_GROUPS = """\
Wyszczególnienie Jednostka A1 A2
Cena za zamówioną moc cieplną zł/MW/rok 120 000,00 120 000,00
rata miesięczna 10 000,00 10 000,00
Cena ciepła zł/GJ 60,00 60,00
Cena nośnika ciepła zł/m3 20,00 20,00
Stawka opłaty stałej za usługi przesyłowe zł/MW/rok 36 000,00 48 000,00
rata miesięczna 3 000,00 4 000,00
Stawka opłaty zmiennej za usługi przesyłowe zł/GJ 15,00 18,50
"""
NETWORK_ONLY = "\n".join(TWO_GROUPS.split("\n")[i] for i in (0, 5, 6, 7, 8))
SOURCE_PRICES = """\
Cena za zamówioną moc cieplną zł/MW/rok 120 000,00
rata miesięczna 10 000,00
Cena ciepła zł/GJ 60,00
Cena nośnika ciepła zł/m3 20,00
"""
BLEND = """\
Odbiorcy z grup taryfowych A1 i A2 płacą za ciepło według wzoru:
C = {}
gdzie:
C - cena ciepła stosowana w rozliczeniach,
C1 - cena ciepła ustalona w niniejszej taryfie,
C2 - cena ciepła ustalona w taryfie Wymyślona Elektrownia S.A. dla grupy taryfowej W-0 [zł/GJ].
"""
GENERATION = {
    "capacity_year": "120000.00",
    "capacity_month": "10000.00",
    "heat": "60.00",
    "carrier": "20.00",
}
A1 = GENERATION | {"fixed_year": "36000.00", "fixed_month": "3000.00", "variable": "15.00"}
A2 = GENERATION | {"fixed_year": "48000.00", "fixed_month": "4000.00", "variable": "18.50"}


def bulletin(tables=TWO_GROUPS, symbols=("A1", "A2"), ruling=RULING):
    definitions = "".join(f"{symbol} - Odbiorcy zasilani z sieci.\n" for symbol in symbols)
    return (
        f"{ruling}2. Podział odbiorców na grupy taryfowe\n{definitions}"
        f"\f3. Ceny i stawki opłat\n{tables}"
    )


def pdf(markup, text=""):
    return typst.compile(f"#{json.dumps(text, ensure_ascii=False)}\n{markup}".encode())


def draft(*args, **kwargs):
    return read(bulletin(*args, **kwargs))


def prices(found):
    return {
        row["group"]: {
            column: str(row[column]) for column in PRICE_COLUMNS if row[column] is not None
        }
        for row in records(found)["groups"]
    }


def links(found):
    columns = ("group", "charge", "mode", "weight", "source_company", "source_group")
    return [
        " ".join(str(row[column]) for column in columns) for row in records(found)["price_links"]
    ]


def doubts(found):
    return {(doubt.reason.value, doubt.subject, doubt.column) for doubt in found.doubts}


def reasons(found):
    return {doubt.reason.value for doubt in found.doubts}


def without(row, *columns):
    return {column: value for column, value in row.items() if column not in columns}
