from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from tariffs.queries.reviews import load_review
from tariffs.rules.naming import amendment_name, next_name
from tests.factories import (
    CustomerFactory,
    DecisionFactory,
    PriceLinkFactory,
    TariffGroupFactory,
    TermsFactory,
)
from tests.tariffs.helpers import approve, lock, page, text_of


@pytest.mark.parametrize(
    ("name", "following"),
    [("XXII", "XXIII"), ("XXXIX", "XL"), ("XI-A", "XII-A"), ("2025/26", "2026/27"), ("Ciepło", "")],
)
def test_the_next_name_continues_the_numbering(name, following):
    assert next_name(name, taken=()) == following


def test_a_suggested_name_is_a_free_one():
    assert next_name("I", {"II"}) == "III"
    assert amendment_name("I", {"I/1"}) == "I/2"


def test_the_next_version_copies_groups_links_and_fees_but_no_date_or_lock(officer, version):
    PriceLinkFactory(group=version.groups.get())
    lock(version)
    officer.post(page("next_tariff", version), {"name": "II"})
    draft = version.company.tariffs.get(name="II")
    assert (draft.introduced_on, draft.decision, draft.amends, draft.lock) == (None, None, None, "")
    assert draft.groups.get().prices == version.groups.get().prices
    assert draft.groups.get().links.get().source_group == "S"
    assert draft.connection_fees.get().rate.amount == 272


def test_an_amendment_keeps_the_last_day(officer, version):
    officer.post(page("amend_tariff", version), {"name": "I/1"})
    assert load_review(version.amendments.get(), user=None).version.last_day == date(2026, 12, 31)


def test_a_taken_name_is_refused(officer, version):
    assert "already a tariff I" in text_of(
        officer.post(page("next_tariff", version), {"name": "I"})
    )


def test_groups_are_added_from_a_pasted_row(officer, draft):
    form = {"area": "Północ", "kind": "network"}
    officer.post(page("add_tariff_groups", draft), form | {"symbols": "B 1\tB 2\r\nC"})
    assert [group.symbol for group in draft.groups.all()] == ["A", "B 1", "B 2", "C"]
    again = officer.post(page("add_tariff_groups", draft), form | {"symbols": "D\nC"})
    assert "already has these groups: C" in text_of(again)


def test_a_raise_is_previewed_then_applied_once_to_the_chosen_charges_and_areas(officer, draft):
    TariffGroupFactory(version=draft, symbol="B", area="Inne")
    form = {"percent": "3,333%", "charges": ["capacity", "heat", "rate"], "areas": ["Przykładowo"]}
    preview = officer.post(page("raise_tariff", draft), form)
    assert "123 999,60" in text_of(preview)
    assert draft.groups.first().prices.heat == 60

    for _click in range(2):
        officer.post(page("raise_tariff", draft), form | {"apply": preview.context["digest"]})
    raised, other = (group.prices for group in draft.groups.all())
    assert (raised.capacity_month, raised.heat) == (Decimal("10333.30"), Decimal("62.00"))
    assert (raised.variable, other.heat) == (15, 60)
    assert draft.connection_fees.get().rate.amount == Decimal("281.07")


def introduce(client, draft, day="2027-01-01", **fields):
    response = client.post(page("introduce_tariff", draft), {"day": day, **fields}, follow=True)
    draft.refresh_from_db()
    return text_of(response)


def test_an_approved_draft_is_introduced_within_its_window(officer, draft):
    approve(draft)
    assert "from 16 Dec 2026 to 15 Jan 2027" in introduce(officer, draft, "2027-01-16")
    assert draft.introduced_on is None
    introduce(officer, draft, "2027-01-15")
    assert draft.introduced_on == date(2027, 1, 15)
    assert "already introduced" in introduce(officer, draft)


def test_the_fourteenth_day_is_allowed_with_a_warning(officer, draft):
    approve(draft)
    assert "exactly the 14th day" in introduce(officer, draft, "2026-12-15")
    assert draft.introduced_on == date(2026, 12, 15)


def test_a_reason_allows_a_day_outside_the_window_but_not_before_the_approval(officer, draft):
    approve(draft)
    assert "before its approval" in introduce(officer, draft, "2026-11-01", window_reason="Tak")
    assert "Reason given: Awaria" in introduce(officer, draft, "2027-02-01", window_reason="Awaria")


def test_wrong_weights_stop_an_introduction_however_it_is_made(officer, draft):
    approve(draft)
    PriceLinkFactory(group=draft.groups.get(), mode="blend", weight=Decimal("0.5"))
    introduce(officer, draft, confirmed="on")
    assert draft.introduced_on is None
    draft.introduced_on = date(2027, 1, 1)
    with pytest.raises(ValidationError, match="sum to 0,5"):
        draft.full_clean()


def test_a_slipped_comma_stops_an_introduction_until_confirmed(officer, draft):
    approve(draft)
    draft.groups.update(heat=Decimal(634))
    introduce(officer, draft)
    assert draft.introduced_on is None
    introduce(officer, draft, confirmed="on")
    assert draft.introduced_on


def test_customers_whose_group_is_gone_are_named_before_the_introduction(officer, draft):
    approve(draft)
    customer = CustomerFactory(company=draft.company, name="Szkoła Testowa")
    TermsFactory(customer=customer, group="B")
    TermsFactory(customer=customer, group="C", valid_until=date(2026, 12, 31))
    shown = introduce(officer, draft)
    assert "1 delivery point is in a group that this version lacks (B)" in shown
    assert "Szkoła Testowa" in shown and draft.introduced_on is None


def test_a_regulated_company_is_warned_of_a_draft_with_no_decision(officer, draft):
    assert "names no decision" in introduce(officer, draft)
    assert draft.introduced_on is None


def test_only_a_draft_with_warnings_asks_to_confirm_them(officer, draft):
    def asks():
        return "confirmed" in officer.get(page("introduce_tariff", draft)).context["form"].fields

    draft.decision = DecisionFactory(company=draft.company)
    draft.save()
    assert not asks()
    draft.groups.update(heat=600)
    assert asks()
