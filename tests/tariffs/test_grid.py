from decimal import Decimal

import pytest

from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.operations.drafts import copy_version
from tariffs.rules.prices import PRICE_COLUMNS
from tests.factories import PriceLinkFactory
from tests.tariffs.helpers import lock, page, send_cells


@pytest.fixture
def group(draft):
    return draft.groups.get()


def stored(group):
    return TariffGroup.objects.get(pk=group.pk).prices


def test_prices_rates_and_weights_are_saved_in_any_spelling(officer, draft, group):
    fee, link = draft.connection_fees.get(), PriceLinkFactory(group=group, mode="blend")
    cells = {
        (group, "heat"): ("60,00", "63.4 zł"),
        (group, "carrier"): ("20,00", "–"),
        (fee, "rate"): ("272,00", "280"),
        (link, "weight"): ("1,0000", "0,125"),
    }
    assert send_cells(officer, draft, cells)["saved"] == 4
    assert (stored(group).heat, stored(group).carrier) == (Decimal("63.40"), None)
    assert draft.connection_fees.get().rate.amount == 280
    assert group.links.get().weight == Decimal("0.125")
    assert group.history.first().history_user is not None


def test_an_empty_instalment_becomes_a_twelfth_rounded_half_up(officer, draft, group):
    cells = {
        (group, "capacity_year"): ("120 000,00", "120 001,50"),
        (group, "capacity_month"): ("10 000,00", ""),
    }
    send_cells(officer, draft, cells)
    assert stored(group).capacity_month == Decimal("10000.13")


def test_an_instalment_that_is_not_a_twelfth_is_kept_as_typed(officer, draft, group):
    send_cells(officer, draft, {(group, "fixed_month"): ("3 000,00", "2 999,91")})
    assert stored(group).fixed_month == Decimal("2999.91")


@pytest.mark.parametrize("text", ["abc", "-5", "61,2345", "99999999999999999"])
def test_one_bad_cell_is_named_and_nothing_is_saved(officer, draft, group, text):
    cells = {(group, "heat"): ("60,00", text), (group, "variable"): ("15,00", "16")}
    answer = send_cells(officer, draft, cells, confirmed="yes")
    assert list(answer["cells"]) == [f"{group.pk}.heat"]
    assert stored(group).variable == 15


@pytest.mark.parametrize("sent", ["", "[]", '{"x": 1}', '{"1.heat": {"was": 1, "text": 2}}'])
def test_a_garbled_request_is_refused_in_words(officer, draft, sent):
    answer = officer.post(page("edit_tariff", draft), {"cells": sent}).json()
    assert "could not be read" in answer["message"]


def test_a_cell_of_another_version_is_refused(officer, version, draft):
    theirs = version.groups.get()
    assert "saved" not in send_cells(officer, draft, {(theirs, "heat"): ("60,00", "61")})
    assert stored(theirs).heat == 60


def test_a_slipped_comma_is_saved_only_when_confirmed(officer, draft, group):
    cells = {(group, "heat"): ("60,00", "634,0")}
    assert send_cells(officer, draft, cells)["confirmable"]
    assert stored(group).heat == 60
    send_cells(officer, draft, cells, confirmed="yes")
    assert stored(group).heat == 634


def test_two_editors_of_different_cells_both_keep_their_work(officer, draft, group):
    send_cells(officer, draft, {(group, "heat"): ("60,00", "61")})
    send_cells(officer, draft, {(group, "variable"): ("15,00", "16")})
    assert (stored(group).heat, stored(group).variable) == (61, 16)


def test_the_second_editor_of_one_cell_is_told_the_first_ones_value(officer, draft, group):
    send_cells(officer, draft, {(group, "heat"): ("60,00", "61")})
    answer = send_cells(officer, draft, {(group, "heat"): ("60,00", "62")})
    assert answer["current"] == {f"{group.pk}.heat": "61,00"}
    assert stored(group).heat == 61


def test_locked_prices_change_only_with_a_reason_that_goes_into_the_history(officer, version):
    lock(version)
    group = version.groups.get()
    cells = {(group, "heat"): ("60,00", "61")}
    assert "locked" in send_cells(officer, version, cells, reason=" ")["message"]
    assert send_cells(officer, version, cells, reason="Błąd w druku")["saved"] == 1
    assert group.history.first().history_change_reason == "Błąd w druku"


def test_every_price_of_93_groups_is_saved_at_once(admin_client, published):
    draft = copy_version(source=TariffVersion.objects.get(name="XXII"), name="XXIII")
    cells = {
        (group, column): (str(price), str(price + 1))
        for group in draft.groups.all()
        for column in PRICE_COLUMNS
        if (price := getattr(group.prices, column)) is not None
    }
    assert send_cells(admin_client, draft, cells, confirmed="yes")["saved"] == len(cells)
    assert draft.groups.count() == 93
    assert draft.groups.get(symbol="B-1Gr").prices.heat == Decimal("74.38")
