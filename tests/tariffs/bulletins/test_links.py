import pytest

from tariffs.bulletins.output import records
from tests.tariffs.bulletins.texts import (
    BLEND,
    GENERATION,
    NETWORK_ONLY,
    SOURCE_PRICES,
    TWO_GROUPS,
    doubts,
    draft,
    links,
    prices,
    reasons,
)

SOURCE = f"Ceny własnego źródła ciepła\n{SOURCE_PRICES}"


@pytest.mark.parametrize(
    "formula",
    [
        "0,7 x C1 + 0,3 x C2",
        "C2 × 0,3 + C1 × 0,7",
        "0 ,7 X Cl + 0 ,3 * C2",
        "(C1 x 70%) + (C2 x 30%)",
        "0,7 C1 + 0,3 C2",
        "0,7 ∙ \U0001d4361 + 0,3 \uf0b4 \U0001d4362",
    ],
)
def test_a_formula_blends_the_groups_own_price_with_the_suppliers(formula):
    found = draft(TWO_GROUPS + BLEND.format(formula))

    weights = {
        (r["group"], r["source_group"]): float(r["weight"]) for r in records(found)["price_links"]
    }
    assert weights == {("A1", "A1"): 0.7, ("A1", "W-0"): 0.3, ("A2", "A2"): 0.7, ("A2", "W-0"): 0.3}
    assert {row["charge"] for row in records(found)["price_links"]} == {"heat"}
    assert records(found)["companies"][1]["name"] == "Wymyślona Elektrownia S.A."
    assert doubts(found) == set()


def test_terms_out_of_order_are_not_matched_to_an_illegible_legend():
    found = draft(TWO_GROUPS + BLEND.format("0,3 x C2 + 0,7 x C1").replace("C1 -", "G? -"))

    assert links(found) == []
    assert reasons(found) == {"unread_link"}


def test_weights_that_do_not_sum_to_one_are_only_suggested():
    found = draft(TWO_GROUPS + BLEND.format("0,7 x C1 + 0,8 x C2"))

    assert links(found) == []
    assert [(d.reason, str(d.suggestion)) for d in found.doubts] == [
        ("weights", "0.7"),
        ("weights", "0.8"),
    ]


def test_a_source_table_becomes_a_group_that_feeds_the_blend_and_gives_the_carrier():
    found = draft(SOURCE + BLEND.format("0,7 x C1 + 0,3 x C2") + NETWORK_ONLY)

    assert prices(found)["A-źródło"] == GENERATION
    assert [link for link in links(found) if link.startswith("A1")] == [
        "A1 heat blend 0.7 ZZC-NIG A-źródło",
        "A1 heat blend 0.3 WYMYSLONA-ELEKTROWNIA W-0",
        "A1 carrier blend 1 ZZC-NIG A-źródło",
    ]


def test_a_source_that_no_formula_uses_is_a_doubt():
    assert "unlinked_source" in reasons(draft(SOURCE + NETWORK_ONLY))


@pytest.mark.parametrize(
    ("wording", "charges"),
    [
        ("poza stawkami za usługi przesyłowe z tej tabeli stosowane będą ceny ustalone", 3),
        ("stosuje się stawki za przesył z niniejszej taryfy oraz ceny ustalone", 3),
        ("doliczamy cenę za zamówioną moc cieplną i cenę ciepła, zawarte", 2),
        ("stosuje się też ceny oraz stawki opłat za usługi przesyłowe określone", 5),
    ],
)
def test_a_suppliers_charges_are_passed_on_as_far_as_the_sentence_lists_them(wording, charges):
    sentence = (
        f"Dla grup Al oraz A2 {wording} w taryfie dla ciepła Parowóz Sp. z o.o. dla grupy 1 Ba."
    )
    found = draft(NETWORK_ONLY + sentence)

    expected = ("capacity", "heat", "carrier", "fixed", "variable")[:charges]
    assert links(found) == [
        f"{g} {charge} add 1 PAROWOZ 1 Ba" for g in ("A1", "A2") for charge in expected
    ]
    assert doubts(found) == set()


def test_rates_that_a_sentence_mentions_but_does_not_name_are_a_doubt():
    sentence = "Grupy A1, A2 płacą ceny i stawki opłat z taryfy Parowóz S.A. dla grupy W1."

    assert reasons(draft(NETWORK_ONLY + sentence)) == {"link_charges"}


def test_a_suppliers_group_is_not_taken_for_ours_of_the_same_symbol():
    found = draft(
        f"{NETWORK_ONLY}Grupy A1, A2 płacą ceny z taryfy Parowóz S.A. dla grupy A1 "
        "oraz stawki za przesył z taryfy Rury S.A. dla grupy P2."
    )

    assert {"A1 fixed add 1 RURY P2", "A2 fixed add 1 RURY P2"} <= set(links(found))


def test_terms_are_matched_to_a_legend_that_adds_subscripts():
    blend = BLEND.format("0,7 x Cz + 0,3 x Cw").replace("C1 -", "Cw1 -").replace("C2 -", "Cz1 -")

    assert "A1 heat blend 0.7 WYMYSLONA-ELEKTROWNIA W-0" in links(draft(TWO_GROUPS + blend))


def test_a_suppliers_group_that_the_text_does_not_name_is_a_doubt():
    found = draft(NETWORK_ONLY + "Odbiorcy z grup A1, A2 płacą ceny zawarte w taryfie Parowóz S.A.")

    assert links(found)[0] == "A1 capacity add 1 PAROWOZ ?1"
    assert doubts(found) == {("supplier_group", "Parowóz S.A.", "source_group")}


@pytest.mark.parametrize(
    "sentence",
    [
        "Część odbiorców płaci też ceny z taryfy Parowóz S.A.",
        "Do tego dochodzą opłaty określone w taryfie wytwórcy ciepła.",
        "Grupa A1 płaci średnią z tych cen i cen ustalonych w taryfie Parowóz S.A.",
        "C = 0,7 x C1 + 0,3 x C2",
        "Grupa A1 płaci 40% stawki za przesył ustalonej w taryfie Parowóz S.A. dla grupy W1.",
        "Dolicza się stawki za przesył Parowóz S.A.",
        "Dolicza się stawki przesyłowe dystrybutora.",
        "Udziały źródeł:\nKotłownia 0,6213\nElektrownia 0,3787",
        "Cena ciepła jest średnią ważoną cen obu źródeł, z udziałem 40% i 60%.",
        "Ceny ciepła kupowanego od Parowóz S.A. wynikają z jego aktualnej taryfy.",
    ],
)
def test_a_link_that_was_not_understood_is_a_doubt(sentence):
    found = draft(TWO_GROUPS + sentence)

    assert links(found) == []
    assert reasons(found) == {"unread_link"}


def test_a_supplier_named_for_no_group_goes_to_those_without_prices_and_is_doubted():
    found = draft(NETWORK_ONLY + "Do rachunku dochodzą ceny z taryfy Parowóz S.A. dla grupy W1.")

    assert links(found)[-1] == "A2 carrier add 1 PAROWOZ W1"
    assert doubts(found) == {("link_groups", "A1, A2", "")}


def test_a_lone_price_is_not_merged_across_a_group_that_buys_its_heat():
    tables = SOURCE.replace("Ceny własnego źródła ciepła", "Wyszczególnienie A1 A2")
    found = draft(tables + "Grupa A2 płaci ceny z taryfy Parowóz S.A. dla grupy W1.")

    assert prices(found) == {"A1": GENERATION, "A2": {}}


def test_a_mention_of_the_companys_own_tariff_is_no_link():
    sentence = "Grupy A1 i A2 płacą ceny ustalone w taryfie Zmyślonego Zakładu Ciepłowniczego."

    assert doubts(draft(TWO_GROUPS + sentence)) == set()


def test_a_renamed_group_takes_its_links_along():
    found = draft(TWO_GROUPS + BLEND.format("0,7 x C1 + 0,3 x C2"), symbols=["A1"])

    found.answer(found.doubts[0], "B2")

    assert "B2 heat blend 0.7 ZZC-NIG B2" in links(found)
    assert list(prices(found)) == ["A1", "B2"]
