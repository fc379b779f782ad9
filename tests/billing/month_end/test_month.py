from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from billing.statements.models.statements import Run, Statement, StatementLine
from billing.statements.operations.issuing import issue_statements
from billing.statements.queries.numbers import IssueDateOutOfOrder
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Reading
from billing.supply.models.vat import VatRate
from common.periods import DAY
from tests.billing.helpers import (
    FEBRUARY,
    ISSUE_DAY,
    JANUARY,
    draft,
    issue,
    set_reading,
    statements,
)
from tests.factories import CustomerFactory, TermsFactory, metered_point


def test_a_draft_has_a_line_per_charge_and_vat_on_the_total(company, meter):
    [statement] = draft(company)

    assert list(statement.lines.values_list("charge", "net")) == [
        ("capacity", 2000), ("heat", 6000), ("fixed", 600), ("variable", 1500),
    ]  # fmt: skip
    assert (statement.net.amount, statement.vat.amount, statement.gross.amount) == (
        10100,
        2323,
        12423,
    )
    assert (statement.status, statement.number, statement.heat_gj) == ("draft", "", 100)


def test_recomputing_keeps_the_draft_and_follows_the_data(company, meter):
    [first] = draft(company)
    set_reading(meter, date(2026, 1, 31), 1110)

    [second] = draft(company)

    assert (second.pk, second.net.amount, second.lines.count()) == (first.pk, 10850, 4)


def test_a_draft_goes_when_its_customer_is_no_longer_supplied(company, meter):
    draft(company)
    Terms.objects.update(valid_from=FEBRUARY)

    assert draft(company) == []


def test_a_held_customer_stops_nobody_else_and_takes_no_number(company):
    first, held, last = CustomerFactory.create_batch(3, company=company)
    metered_point(first)
    _, unread = metered_point(held, readings={date(2025, 12, 31): 5})
    metered_point(last)

    result = issue(company)

    assert [(row.status, row.number) for row in result] == [
        ("issued", "2026/000001"), ("held", ""), ("issued", "2026/000002"),
    ]  # fmt: skip
    assert f"Meter {unread.serial} has no reading near 31 Jan 2026" in result[1].problem
    assert result[1].net is None


def test_a_point_without_a_heat_meter_is_held(company, customer):
    TermsFactory(customer=customer)

    assert "No heat meter is installed on 1 Jan 2026" in draft(company)[0].problem


def test_issuing_dates_the_statement_and_locks_the_tariff(company, meter):
    [statement] = issue(company)

    assert (statement.issued_on, statement.due_on) == (ISSUE_DAY, date(2026, 3, 19))
    assert company.tariffs.get().lock == "billed"


def test_each_year_of_issue_has_its_own_numbers_in_the_companys_format(company, meter, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2027, 1, 10))
    company.statement_format = "C/{number}/{year}"
    company.save()

    assert issue(company, on=date(2026, 12, 31))[0].number == "C/000001/2026"
    assert issue(company, FEBRUARY, on=date(2027, 1, 2))[0].number == "C/000001/2027"


def test_the_issue_date_never_goes_back(company, meter):
    issue(company)

    with pytest.raises(IssueDateOutOfOrder):
        issue(company, FEBRUARY, on=ISSUE_DAY - DAY)
    assert statements(company, FEBRUARY) == []


def test_a_finished_month_can_be_billed_again_with_its_old_date(company, meter):
    issue(company, on=date(2026, 2, 3))
    issue(company, FEBRUARY)
    before = list(Statement.objects.values()), list(StatementLine.objects.values())

    issue(company, on=date(2026, 2, 3))

    assert (list(Statement.objects.values()), list(StatementLine.objects.values())) == before


def test_issuing_refuses_a_draft_whose_inputs_changed(company, customer, meter):
    draft(company)
    Reading.objects.filter(read_on=date(2026, 1, 31)).update(value=1101)

    result = issue_statements(
        company=company, month=JANUARY, customer_ids=[customer.pk], issued_on=ISSUE_DAY
    )

    assert result == (0, [customer.code])
    assert statements(company)[0].status == "draft"


@pytest.mark.parametrize("first, second", [(JANUARY, FEBRUARY), (FEBRUARY, JANUARY)])
def test_whichever_month_is_issued_first_pins_the_reading_between_them(
    company, customer, first, second
):
    _, meter = metered_point(
        customer, {date(2025, 12, 31): 0, date(2026, 2, 3): 110, date(2026, 2, 28): 200}
    )
    issue(company, first)
    set_reading(meter, date(2026, 1, 31), 100)
    issue(company, second)

    assert [statements(company, month)[0].heat_gj for month in (JANUARY, FEBRUARY)] == [110, 90]


def test_a_handover_splits_the_month_at_the_reading_of_its_day(company, customer):
    readings = {date(2025, 12, 31): 0, date(2026, 1, 28): 70, date(2026, 2, 28): 200}
    terms, _ = metered_point(customer, readings, valid_until=date(2026, 1, 28))
    TermsFactory(
        customer=CustomerFactory(company=company), point=terms.point, valid_from=date(2026, 1, 29)
    )

    assert [statement.heat_gj for statement in draft(company)] == [70, 0]


def test_supply_that_starts_mid_month_takes_all_heat_since_a_reading_of_any_age(company, customer):
    metered_point(
        customer, {date(2025, 11, 12): 0, date(2026, 1, 31): 80}, valid_from=date(2026, 1, 22)
    )

    assert draft(company)[0].heat_gj == 80


def test_a_companys_own_vat_rate_cuts_the_month(company, meter):
    VatRate.objects.create(company=company, valid_from=date(2026, 1, 17), rate=8)

    [statement] = draft(company)

    assert [total["rate"] for total in statement.vat_totals] == ["23", "8"]
    assert statement.lines.get(charge="heat", vat_rate=23).quantity == Decimal("51.613")


def test_the_number_of_queries_does_not_grow_with_customers(company):
    for customer in CustomerFactory.create_batch(12, company=company):
        start = JANUARY if Terms.objects.count() < 2 else FEBRUARY
        metered_point(customer, valid_from=start)
    counts = []
    for month in (JANUARY, FEBRUARY):
        with CaptureQueriesContext(connection) as queries:
            issue(company, month)
        counts.append(len(queries))

    assert len(statements(company, FEBRUARY)) == 12
    assert counts[0] == counts[1]


class TestTheBillCommand:
    def test_exits_with_3_and_names_what_is_held(self, company, customer, capsys):
        TermsFactory(customer=customer)

        with pytest.raises(SystemExit, match="3"):
            call_command("bill", f"--company={company.code}", "--month=2026-01")

        assert f"Held: {customer.code}" in capsys.readouterr().err

    def test_refuses_a_future_date_and_changes_nothing(self, company, meter):
        tomorrow = timezone.localdate() + DAY

        with pytest.raises(CommandError, match="in the future"):
            call_command(
                "bill",
                f"--company={company.code}",
                "--month=2026-01",
                "--issue",
                f"--date={tomorrow}",
            )

        assert not Run.objects.exists()

    def test_names_the_known_companies_when_the_code_is_wrong(self, company):
        with pytest.raises(CommandError, match=company.code):
            call_command("bill", "--company=NOPE", "--month=2026-01")
