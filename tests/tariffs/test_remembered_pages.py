"""The regulator's lists keep their results in memory, and still follow every edit."""

from datetime import date
from decimal import Decimal

import pytest

from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.roles import Role
from tariffs.models.prices import PriceLink, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.queries import deadlines, market, offers
from tariffs.rules.costs import Usage
from tests.decisions.people import person
from tests.factories import LicenceFactory, PriceLinkFactory, SupplierPriceFactory, utility

DAY = date(2026, 6, 1)


@pytest.fixture
def companies(db, monkeypatch):
    """The first passes on the heat price of the second. The third stands alone."""
    monkeypatch.setattr(deadlines, "MANY_COMPANIES", 2)
    buyer, supplier, other = companies = [utility() for _company in range(3)]
    PriceLinkFactory(
        group=TariffGroup.objects.get(version__company=buyer),
        source_company=supplier,
        source_group="A",
        charge="heat",
        mode="add",
    )
    LicenceFactory(company=other)
    return companies


def prices():
    rows = market.prices_in_force(day=DAY, usage=Usage(), user=None)
    return [(row.version.company, row.area, row.all_in) for row in rows]


def due(companies):
    entries = deadlines.entries_of(deadlines.load_records(companies), DAY)
    return [(each.key, each.company.name, each.deadline, each.state) for each in entries]


def shown_afresh(companies, monkeypatch):
    offers._memory.cache_clear()
    monkeypatch.setattr(deadlines, "MANY_COMPANIES", 99)
    for company in companies:
        company.refresh_from_db()
    return prices(), due(companies)


def of(model, company, path="company"):
    return model.objects.filter(**{path: company})


def buy_privately(buyer, supplier, other):
    PriceLink.objects.update(source_group="X")
    prices()
    SupplierPriceFactory(company=buyer, supplier=supplier, group="X")


#: None of them sends a signal or writes history.
EDITS = {
    "a supplier's price": lambda _, supplier, __: of(
        TariffGroup, supplier, "version__company"
    ).update(heat=Decimal("60.01")),
    "an area": lambda *_: TariffGroup.objects.update(area="Północ"),
    "a link": lambda *_: PriceLink.objects.update(charge="capacity"),
    "a code": lambda _, supplier, __: of(type(supplier), supplier.pk, "pk").update(code="INNY"),
    "a name": lambda *all_: type(all_[0]).objects.update(name="Inna"),
    "a term": lambda _, supplier, __: of(Decision, supplier).update(valid_months=2),
    "an introduction": lambda _, supplier, __: of(TariffVersion, supplier).update(
        introduced_on=date(2026, 7, 1)
    ),
    "a licence": lambda *_: Licence.objects.update(valid_until=date(2026, 7, 1)),
    "a private price": buy_privately,
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_shows_at_once(companies, edit, monkeypatch):
    before = prices(), due(companies)

    EDITS[edit](*companies)

    after = prices(), due(companies)
    assert before != after == shown_afresh(companies, monkeypatch)


def test_only_the_company_that_changed_and_its_buyers_are_worked_out_again(companies):
    before = market.prices_in_force(day=DAY, usage=Usage(), user=None)
    of(TariffGroup, companies[1], "version__company").update(heat=Decimal(61))

    after = market.prices_in_force(day=DAY, usage=Usage(), user=None)

    kept = {new.version.company for old, new in zip(before, after, strict=True) if old is new}
    assert kept == {companies[2].code}


def test_a_private_price_that_was_shown_to_its_owner_is_not_shown_to_the_next_reader(companies):
    buy_privately(*companies)

    def buyers_price(user):
        rows = market.prices_in_force(day=DAY, usage=Usage(), user=user)
        return next(row.all_in for row in rows if row.version.company == companies[0].code)

    assert buyers_price(person(Role.TARIFF_OFFICER, companies[0])) is not None
    assert buyers_price(person(Role.REGULATOR)) is None
