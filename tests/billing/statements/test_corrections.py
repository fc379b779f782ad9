from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from billing.month_end.jobs import correct_month
from billing.statements.models.marks import CorrectionMark
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Reading
from common.changes import announce
from tariffs.models.prices import TariffGroup
from tests.billing.helpers import FEBRUARY, JANUARY, correct, issue, set_reading
from tests.factories import (
    CustomerFactory,
    PriceLinkFactory,
    SupplierPriceFactory,
    TariffGroupFactory,
    metered_point,
)

END_OF_JANUARY = date(2026, 1, 31)


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def marks():
    rows = CorrectionMark.objects.values_list("statement__month", "net")
    return dict(rows)


def test_each_correction_is_the_difference_from_the_latest_state(company, customer):
    TariffGroup.objects.update(heat=50, variable=0)
    _, meter = metered_point(customer, {date(2025, 12, 31): 0, END_OF_JANUARY: 10})
    [statement] = issue(company)

    set_reading(meter, END_OF_JANUARY, 8)
    correct(company)
    set_reading(meter, END_OF_JANUARY, 9)
    first, second = correct(company)

    assert [(row.number, row.net.amount) for row in (first, second)] == [
        ("K/2026/000001", -100),
        ("K/2026/000002", 50),
    ]
    assert (second.corrects, second.content["corrected"]["previous_number"]) == (
        statement,
        first.number,
    )
    assert list(second.lines.filter(charge="heat").values_list("reversal", "quantity")) == [
        (True, -8),
        (False, 9),
    ]
    assert second.heat_gj == 1


def test_with_nothing_changed_none_is_made(company, meter):
    issue(company)

    assert correct(company) == []


def test_a_draft_correction_goes_when_the_change_is_undone(company, meter):
    issue(company)
    set_reading(meter, END_OF_JANUARY, 1090)
    assert [row.status for row in correct(company, on=None)] == ["draft"]

    set_reading(meter, END_OF_JANUARY, 1100)

    assert correct(company, on=None) == []


def test_a_correction_can_mend_the_parties_alone(company, customer, meter):
    issue(company)
    customer.nip = "9990000037"
    customer.save()

    [correction] = correct(company)

    assert correction.gross.amount == 0
    assert correction.content["corrected"]["buyer"]["nip"] == "9990000020"
    assert correction.content["buyer"]["nip"] == "9990000037"


def test_a_statement_to_the_wrong_customer_is_corrected_to_zero_and_billed_anew(company, meter):
    [wrong] = issue(company)
    right = CustomerFactory(company=company)
    Terms.objects.update(customer=right)

    [correction] = correct(company)
    issue(company)

    assert correction.gross == -wrong.gross
    assert right.statements.get().gross == wrong.gross


def test_a_month_that_can_no_longer_be_billed_is_reported_not_zeroed(company, meter):
    [statement] = issue(company)
    Reading.objects.filter(read_on=END_OF_JANUARY).delete()

    outcome = correct_month(company=company, month=JANUARY, reason="x")

    assert statement.number in outcome.problems[0]
    assert company.statements.count() == 1


def test_the_command_needs_a_reason(company):
    with pytest.raises(CommandError, match="needs a reason"):
        call_command("correct", f"--company={company.code}", "--month=2026-01", "--reason= ")


class TestMarks:
    def test_a_changed_reading_marks_both_months_until_they_are_corrected(
        self, company, meter, committed
    ):
        issue(company)
        issue(company, FEBRUARY)

        with committed():
            set_reading(meter, END_OF_JANUARY, 1090)
        assert marks() == {JANUARY: -750, FEBRUARY: 750}

        correct(company)
        assert marks() == {FEBRUARY: 750}

    def test_a_nearer_reading_that_arrives_later_marks_nothing(self, company, customer, committed):
        _, meter = metered_point(customer, {date(2025, 12, 31): 0, date(2026, 2, 3): 110})
        issue(company)

        with committed():
            set_reading(meter, END_OF_JANUARY, 100)

        assert marks() == {}

    def test_changed_terms_mark_their_months(self, company, meter, committed):
        issue(company)
        Terms.objects.update(capacity_mw=Decimal("0.3"))

        with committed():
            announce(Terms, list(Terms.objects.all()))

        assert marks() == {JANUARY: 1300}

    def test_a_changed_supplier_price_marks_the_buyers_statements(self, company, meter, committed):
        row = SupplierPriceFactory(company=company)
        PriceLinkFactory(group=TariffGroup.objects.get(), source_company=row.supplier)
        issue(company)
        row.heat = Decimal(51)
        row.save()

        with committed():
            announce(type(row), [row])

        assert marks() == {JANUARY: 100}

    def test_an_erratum_in_a_suppliers_tariff_marks_the_buyers_statements(
        self, company, meter, committed
    ):
        own = TariffGroup.objects.get()
        theirs = TariffGroupFactory(symbol="S")
        PriceLinkFactory(group=own, source_company=theirs.version.company)
        issue(company)
        theirs.heat = Decimal(58)
        theirs.save()

        with committed():
            announce(TariffGroup, [theirs])

        assert marks() == {JANUARY: -200}
