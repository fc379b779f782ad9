"""The pages that only read: the tariff, comparisons, the market and price history."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.admin.links import admin_url
from decisions.roles import Role
from tariffs.models.prices import ConnectionFee, PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tests.decisions.people import person
from tests.factories import (
    CompanyFactory,
    PriceLinkFactory,
    SupplierPriceFactory,
    TariffGroupFactory,
    TariffVersionFactory,
)
from tests.pdfs import pdf_text
from tests.tariffs.helpers import page, text_of

JUNE = {"day": "2026-06-01"}


@pytest.fixture
def blended(version):
    """Heat is 0.75 × its own 60.00 + 0.25 × a supplier's private 47.20 = 56.80."""
    row = SupplierPriceFactory(company=version.company, heat=Decimal("47.20"), note="zmyślone")
    link = {"group": version.groups.get(), "mode": "blend"}
    PriceLinkFactory(**link, source_company=version.company, source_group="A", weight="0.75")
    PriceLinkFactory(**link, source_company=row.supplier, weight="0.25")
    return version


@pytest.fixture
def rival(client, db):
    client.force_login(person(Role.TARIFF_OFFICER, CompanyFactory()))
    return client


def queries_of(client, url):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)


def test_a_linked_price_shows_its_formula_its_result_and_the_suppliers_note(officer, blended):
    shown = text_of(officer.get(page("tariff", blended), JUNE))
    for part in ("0,7500 × 60,00", "+ 0,2500 × 47,20", "= 56,80", "zmyślone"):
        assert part in shown
    assert "incomplete" in text_of(officer.get(page("tariff", blended), {"day": "2025-06-01"}))


def test_another_company_sees_no_price_that_rests_on_a_private_one(rival, blended):
    for url in (
        page("tariff", blended),
        page("tariff_market"),
        page("price_history", blended.groups.get()),
    ):
        shown = text_of(rival.get(url, JUNE))
        assert "incomplete</span>" in shown
        assert not any(secret in shown for secret in ("47,20", "56,80", "zmyślone"))


def test_the_price_list_prints_net_and_gross_with_formulas_and_fees(officer, blended):
    printed = pdf_text(officer.get(page("price_list", blended), JUNE).content)
    for part in ("120 000,00 147 600,00", "56,80 69,86", "0,2500 × 47,20", "DN 32 272,00 334,56"):
        assert part in printed


def test_another_companys_price_list_has_the_formula_but_no_private_price(rival, blended):
    printed = pdf_text(rival.get(page("price_list", blended), JUNE).content)
    assert "by the formula" in printed and "47,20" not in printed


def test_a_tariff_with_no_groups_still_opens_on_every_page(admin_client):
    empty = TariffVersionFactory(introduced_on=None)
    for name in ("tariff", "edit_tariff", "price_list", "compare_tariffs", "introduce_tariff"):
        assert admin_client.get(page(name, empty)).status_code == 200


def test_another_companys_draft_cannot_be_opened_or_compared_with(rival, version, draft):
    assert rival.get(page("tariff", draft)).status_code == 404
    assert rival.get(page("edit_tariff", version)).status_code == 404
    response = rival.get(page("compare_tariffs", version), {"other": draft.pk})
    assert response.context["comparison"] is None


def test_a_wrong_day_is_reported_and_the_page_still_opens(officer, blended):
    assert officer.get(page("tariff", blended), {"day": "31.02.2026"}).context["form"].errors


def test_pages_take_as_many_queries_for_93_groups_as_for_4(admin_client, published):
    large, small = (TariffVersion.objects.get(name=name) for name in ("XXII", "2025"))
    queries_of(admin_client, page("tariff", small))
    for name in ("tariff", "edit_tariff"):
        counts = {queries_of(admin_client, page(name, version)) for version in (large, small)}
        assert len(counts) == 1
    for model in (TariffVersion, TariffGroup, PriceLink, ConnectionFee, SupplierPrice):
        assert queries_of(admin_client, admin_url(model, "changelist")) < 20
    assert queries_of(admin_client, page("tariff_market") + "?day=2026-01-15") < 20
    assert "przyjęta umownie" in text_of(admin_client.get(admin_url(TariffVersion, "changelist")))


def test_a_comparison_gives_each_change_the_groups_and_the_typical_cost(officer, version, draft):
    draft.groups.update(heat=Decimal(66))
    TariffGroupFactory(version=version, symbol="OLD")
    TariffGroupFactory(version=draft, symbol="NEW")
    response = officer.get(
        page("compare_tariffs", draft), {"capacity_mw": "1", "gj_per_mw": "6000"}
    )
    comparison = response.context["comparison"]

    [group] = comparison.groups
    assert group.prices["heat"].percent == 10
    # 12 × 13 000 + 6 000 × 75, then the same with 81.
    assert (group.cost.old, group.cost.new) == (606_000, 642_000)
    assert [group.symbol for group in (*comparison.added, *comparison.dropped)] == ["NEW", "OLD"]
    assert "+5,94%" in text_of(response)


@pytest.mark.parametrize(("order", "symbols"), [("all_in", "ABX"), ("-all_in", "BAX")])
def test_the_market_sorts_all_in_prices_with_incomplete_ones_last(officer, draft, order, symbols):
    TariffGroupFactory(symbol="X", heat=None)
    TariffGroupFactory(symbol="B", heat=Decimal(70))
    query = JUNE | {"gj_per_mw": "6000", "order": order}
    rows = officer.get(page("tariff_market"), query).context["page"]
    assert "".join(row.group.symbol for row in rows) == symbols
    assert {row.group.symbol: row.all_in for row in rows} == {"A": 101, "B": 111, "X": None}


def test_the_market_downloads_as_a_spreadsheet(officer):
    response = officer.get(page("tariff_market"), JUNE | {"export": "1"})
    assert "ceny-2026-06-01.xlsx" in response["Content-Disposition"]


def test_a_groups_history_has_a_step_for_each_version(officer, version, draft):
    draft.groups.update(heat=Decimal(66))
    TariffVersion.objects.filter(pk=draft.pk).update(introduced_on=date(2026, 7, 1))
    response = officer.get(page("price_history", version.groups.get()), {"shown": "heat"})
    levels = response.context["chart"]["levels"]
    assert [(level["period"].first, level["value"]) for level in levels] == [
        (date(2026, 1, 1), 60),
        (date(2026, 7, 1), 66),
    ]
