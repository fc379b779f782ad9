from decimal import Decimal

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from tariffs.bulletins.patterns import fold
from tariffs.bulletins.reader import read
from tariffs.bulletins.tokens import Kind, Unit, tokenise
from tests.tariffs.bulletins.texts import bulletin

AMOUNTS = st.integers(0, 999_999_999).map(lambda grosze: Decimal(grosze).scaleb(-2))
STYLES = st.sampled_from([(" ", ","), (".", ","), ("", ","), (",", "."), (" ", "."), (".", ".")])
SCRAPS = st.text("0123456789 ,.-|/\nlOSzłMWGJmx%()ĄéŻ", max_size=60)
quickly = settings(max_examples=150, deadline=None, database=None)


def printed(amount, style):
    return f"{amount:,.2f}".translate(str.maketrans({",": style[0], ".": style[1]}))


@seed(1)
@quickly
@given(
    st.lists(st.tuples(AMOUNTS, STYLES), min_size=1, max_size=8),
    st.sampled_from([" ", " | ", "\n"]),
)
def test_a_row_of_amounts_is_read_back_whatever_its_separators(cells, gap):
    tokens = tokenise("zł/GJ " + gap.join(printed(*cell) for cell in cells))

    assert [t.readings for t in tokens if t.kind is Kind.AMOUNT] == [
        (amount,) for amount, _ in cells
    ]


@seed(2)
@quickly
@given(AMOUNTS.filter(lambda amount: 1 <= amount < 1_000_000), st.sampled_from(["", " "]))
def test_an_amount_that_lost_its_comma_is_never_clean_but_stays_a_reading(amount, thousands):
    (token,) = tokenise(printed(amount, (thousands, "")))

    assert token.kind is Kind.NUMBER
    assert amount in token.readings


@seed(3)
@quickly
@given(SCRAPS | st.text(max_size=40))
def test_tokens_come_in_order_and_lose_nothing_but_spaces_and_borders(text):
    position = 0
    for token in tokenise(text):
        assert text[token.start : token.end] == token.text
        assert all(c.isspace() or c in "|[](_" for c in text[position : token.start])
        position = token.end
    assert all(c.isspace() or c in "|[](_" for c in text[position:])


@seed(4)
@quickly
@given(SCRAPS)
def test_no_reading_has_a_digit_that_was_not_printed(text):
    for token in tokenise(text):
        digits = "".join(
            c for c in token.text.translate(str.maketrans("OlS", "015")) if c.isdigit()
        )
        for reading in token.readings:
            assert str(reading).replace(".", "").strip("0") == digits.strip("0")


@seed(5)
@quickly
@given(st.text(max_size=40))
def test_folding_keeps_every_offset(text):
    assert len(fold(text)) == len(text)


@seed(6)
@settings(max_examples=60, deadline=None, database=None)
@given(st.integers(0, 1100), st.integers(0, 300), SCRAPS)
def test_any_damage_still_gives_a_draft_with_a_company_and_a_tariff(start, length, scrap):
    text = bulletin()

    found = read(text[:start] + scrap + text[start + length :])

    assert found.company
    assert found.value("tariffs", "tariff")


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *[(text, Unit.GJ) for text in ("zł/GJ", "zt/GJ", "zi/Gl", "21/ GJ", "ziGJ")],
        *[(text, Unit.MW_YEAR) for text in ("zł/MW/rok", "zHMWirok", "zł / MW / rok")],
        *[(text, Unit.MW_MONTH) for text in ("zł/MW/m-c", "zł/MW/miesiąc", "MW /mec")],
        *[(text, Unit.M3) for text in ("zł/m3", "zł/ m³", "zt/m?")],
        ("zł/MW", Unit.MW),
        ("zł/MWh", Unit.OTHER),
    ],
)
def test_a_misread_unit_is_recognised(text, unit):
    assert [token.unit for token in tokenise(text)] == [unit]


@pytest.mark.parametrize("text", ["31.01.2014", "0,9219", "65,15%", "4.1.12", "B-1.10", "1/12"])
def test_dates_weights_and_numbering_are_not_amounts(text):
    assert Kind.AMOUNT not in [token.kind for token in tokenise(text)]
