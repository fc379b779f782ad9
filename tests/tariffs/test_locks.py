from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from billing.statements.models.marks import CorrectionMark
from common.admin.links import admin_url, change_url
from tariffs.locks import PricesLocked
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.versions import TariffVersion
from tests.billing.helpers import issue
from tests.factories import CustomerFactory, DecisionFactory, PriceLinkFactory, metered_point
from tests.tariffs.helpers import lock, send_cells, text_of

MODELS = [TariffVersion, TariffGroup, PriceLink, ConnectionFee]


@pytest.fixture
def link(version):
    link = PriceLinkFactory(group=version.groups.get())
    lock(version)
    return link


def form_of(client, row):
    """The data that the row's form would send back untouched."""
    context = client.get(change_url(row)).context
    forms = [context["adminform"].form]
    for inline in context["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset.forms]
    return {f.html_name: f.value() for form in forms for f in form if f.value() is not None}


@pytest.mark.parametrize("model", MODELS)
def test_a_locked_row_is_not_deleted_by_any_route(admin_client, link, model):
    row = model.objects.get()
    with pytest.raises(PricesLocked):
        row.delete()
    with pytest.raises(PricesLocked):
        model.objects.all().delete()
    admin_client.post(admin_url(model, "delete", row.pk), {"post": "yes"})
    bulk = {"action": "delete_selected", "_selected_action": [row.pk], "post": "yes"}
    admin_client.post(admin_url(model, "changelist"), bulk)
    assert [each.objects.count() for each in MODELS] == [1, 1, 1, 1]


def test_a_draft_is_deleted_with_its_rows(officer, draft):
    officer.post(admin_url(TariffVersion, "delete", draft.pk), {"post": "yes"})
    assert TariffGroup.objects.get().version.name == "I"


def test_the_form_changes_a_locked_price_only_as_an_erratum(officer, link):
    group = link.group
    data = form_of(officer, group) | {"heat": "61,00"}
    assert "Only an erratum" in text_of(officer.post(change_url(group), data))
    officer.post(change_url(group), data | {"erratum_reason": "Omyłka"})
    latest = group.history.first()
    assert (latest.heat.amount, latest.history_change_reason) == (Decimal(61), "Omyłka")


def test_a_locked_groups_description_may_still_change(officer, link):
    officer.post(change_url(link.group), form_of(officer, link.group) | {"description": "sieć"})
    assert TariffGroup.objects.get().description == "sieć"


def test_an_inline_deletes_a_locked_link_only_as_an_erratum(officer, link):
    data = form_of(officer, link.group) | {"links-0-DELETE": "on"}
    assert "Only an erratum" in text_of(officer.post(change_url(link.group), data))
    officer.post(change_url(link.group), data | {"erratum_reason": "Zbędne"})
    assert not PriceLink.objects.exists()
    assert PriceLink.history.first().history_change_reason == "Zbędne"


def test_a_form_opened_before_someone_elses_change_does_not_overwrite_it(officer, version):
    group = version.groups.get()
    data = form_of(officer, group)
    send_cells(officer, version, {(group, "heat"): ("60,00", "61")})
    assert "Someone else" in text_of(officer.post(change_url(group), data))
    assert version.groups.get().prices.heat == 61


def test_an_erratum_marks_the_statements_billed_from_the_price(officer, version):
    metered_point(CustomerFactory(company=version.company))
    issue(version.company)
    cells = {(version.groups.get(), "heat"): ("60,00", "61")}
    assert "locked" in send_cells(officer, version, cells)["message"]
    send_cells(officer, version, cells, reason="Omyłka")
    assert CorrectionMark.objects.count() == 1


def test_a_tariff_approved_here_keeps_its_decision(version):
    version.lock = TariffVersion.Lock.APPROVED
    version.save()
    version.decision = DecisionFactory(company=version.company)
    with pytest.raises(ValidationError, match="its decision stays"):
        version.full_clean()
