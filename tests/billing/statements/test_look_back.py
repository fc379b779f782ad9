"""Earlier months are compared with today's data, though no listener heard of the change."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.urls import reverse

from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Run
from billing.statements.operations import look_back
from billing.statements.operations.look_back import look_back_on_all
from billing.supply.models.contracts import Contract
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Meter, Reading
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.vat import VatRate
from common.admin.links import change_url
from tariffs.models.prices import TariffGroup
from tests import factories as make
from tests.billing.helpers import FEBRUARY, JANUARY, draft, issue, set_reading
from tests.billing.supply.cases import END, EVE, building, install, january, substation

MARCH = date(2026, 3, 1)


def marked():
    return sorted(CorrectionMark.objects.values_list("statement__month", flat=True))


@pytest.fixture
def billed(company, meter):
    """Two months, issued and already looked at once."""
    issue(company)
    issue(company, FEBRUARY)
    set_reading(meter, date(2026, 3, 31), 1250)
    look_back_on_all(company=company)
    return company


@pytest.fixture
def rebilled(monkeypatch):
    seen, check_marks = [], look_back.check_marks

    def watched(**batch):
        seen.extend((batch["month"], customer) for customer in batch["customer_ids"])
        check_marks(**batch)

    monkeypatch.setattr(look_back, "check_marks", watched)
    return seen


def terms():
    return Terms.objects.get()


@pytest.mark.parametrize(
    "change, months",
    [
        (lambda: Reading.objects.filter(read_on=END).update(value=1090), [JANUARY, FEBRUARY]),
        (lambda: Reading.objects.filter(read_on=EVE).delete(), [JANUARY]),
        (lambda: Meter.objects.update(unit="MWh"), [JANUARY, FEBRUARY]),
        (lambda: Terms.objects.update(valid_until=END), [FEBRUARY]),
        (lambda: TariffGroup.objects.update(heat=61), [JANUARY, FEBRUARY]),
        (
            lambda: VatRate.objects.create(
                company=terms().point.company, valid_from=FEBRUARY, rate=8
            ),
            [FEBRUARY],
        ),
        (
            lambda: Contract.objects.create(
                point=terms().point,
                customer=terms().customer,
                kind="summer_only",
                valid_from=FEBRUARY,
            ),
            [FEBRUARY],
        ),
        (
            lambda: OtherCharge.objects.create(
                company=terms().point.company, point=terms().point, unit_price=5, billed_in=JANUARY
            ),
            [JANUARY],
        ),
    ],
)
def test_any_change_is_found(billed, change, months):
    change()

    look_back_on_all(company=billed)

    assert marked() == months


def test_a_neighbours_change_at_a_substation_is_found(company):
    station = substation(company, runs_pipes=False)
    building(station)
    neighbour = building(station)
    install(station.point, "heat", 100)
    issue(company)
    look_back_on_all(company=company)

    neighbour.terms.update(capacity_mw=Decimal("0.3"))
    look_back_on_all(company=company)

    assert marked() == [JANUARY, JANUARY]


def test_a_reading_of_half_a_year_later_that_settles_an_edge_is_found(company, customer):
    _terms, meter = make.metered_point(customer, {EVE: 0, january(8): 80}, valid_until=january(10))
    issue(company)
    look_back_on_all(company=company)

    make.ReadingFactory(meter=meter, read_on=date(2026, 6, 30), value=95)
    look_back_on_all(company=company)

    assert marked() == [JANUARY]


def test_each_month_is_billed_again_once_while_nothing_changes(billed, customer, meter, rebilled):
    issue(billed, MARCH, on=date(2026, 4, 3))
    make.TariffGroupFactory(
        version__company=billed, version__decision=None, version__introduced_on=date(2026, 5, 1)
    )
    look_back_on_all(company=billed)
    set_reading(meter, date(2026, 4, 30), 1300)
    look_back_on_all(company=billed)

    assert rebilled == [(MARCH, customer.pk)]


def test_the_command_names_the_months_and_one_command_corrects_them_oldest_first(billed, capsys):
    Reading.objects.filter(read_on=END).update(value=1090)
    company = f"--company={billed.code}"

    call_command("bill", company, "--month=2026-03")
    assert "need a correction: 2026-01 (1), 2026-02 (1)" in capsys.readouterr().err

    call_command("correct", company, "--all-months", "--reason=Odczyt", "--issue")
    corrections = billed.statements.filter(kind="correction").order_by("number")
    assert [(row.month, row.heat_gj) for row in corrections] == [(JANUARY, -10), (FEBRUARY, 10)]
    assert marked() == []


def test_computing_and_issuing_in_the_admin_offer_the_corrections(billed, clerk):
    offer = f"{reverse('admin:correct_marked')}?company={billed.pk}"
    draft(billed, MARCH)
    run = Run.objects.get(month=MARCH)
    assert offer not in clerk.get(change_url(run)).text

    Reading.objects.filter(read_on=END).update(value=1090)
    assert offer in clerk.get(reverse("admin:issue_month", args=[run.pk])).text

    Reading.objects.filter(read_on=END).update(value=1100)
    recomputed = clerk.post(reverse("admin:recompute_month", args=[run.pk]), follow=True)
    assert offer not in recomputed.text
