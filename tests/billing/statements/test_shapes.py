"""Each point has 0.2 MW: 2 600.00 zł of fixed charges a month, and 75.00 zł for each GJ."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from billing.month_end.jobs import correct_all_months
from billing.receivables.queries.balances import balances_on
from billing.statements.models.marks import CorrectionMark
from billing.statements.operations.drafts import unissued_customers
from billing.statements.operations.issuing import draft_and_issue, issue_statements
from billing.statements.operations.look_back import look_back_on_all
from billing.statements.queries.reconciliation import findings_of
from billing.statements.queries.verification import company_faults
from billing.supply.models.contracts import Contract
from billing.supply.models.customers import Terms
from billing.supply.models.other_charges import OtherCharge
from billing.supply.operations.changes import hand_over
from common.changes import announce
from tests.billing.helpers import (
    FEBRUARY,
    ISSUE_DAY,
    JANUARY,
    change,
    correct,
    draft,
    exported_rows,
    issue,
    run,
    set_reading,
)
from tests.billing.ksef.fa3 import file_of
from tests.billing.statements.reading import text_of
from tests.billing.supply.cases import END, EVE, add, january
from tests.factories import CustomerFactory, metered_point
from tests.forms import open_form, send_form
from tests.tables.helpers import counts, exported, load, stored


def issued(company, month=JANUARY):
    documents = company.statements.filter(month=month, status="issued")
    rows = documents.order_by("customer__code", "revision", "invoice_group", "part")
    return list(rows.values_list("invoice_group", "part", "net"))


def assert_settled(company):
    look_back_on_all(company=company)
    assert not CorrectionMark.objects.exists()
    assert unissued_customers(company=company, month=JANUARY) == []
    assert findings_of(company).first_differences == []
    assert list(company_faults(company)) == []


@pytest.fixture
def split(customer):
    return change(customer, split_charges=True, language="en")


def test_each_group_has_a_statement_and_the_customer_one_balance(company, customer):
    for group in ("Lipowa 1", "Lipowa 1", "Lipowa 3", ""):
        metered_point(customer, invoice_group=group)

    issue(company)

    assert exported_rows("statements", "number", "invoice_group", "part", "net", "due_on") == [
        ("2026/000001", "", "all", "10100.00", "2026-03-19"),
        ("2026/000002", "Lipowa 1", "all", "20200.00", "2026-03-19"),
        ("2026/000003", "Lipowa 3", "all", "10100.00", "2026-03-19"),
    ]
    assert balances_on(ISSUE_DAY, [customer.pk])[customer.pk] == 4 * 12423
    printed = [each.annex["balance"] for each in company.statements.order_by("sequence")]
    assert printed == ["0.00", "12423.00", "37269.00"]
    assert "Lipowa 3" in text_of(company.statements.get(sequence=3))
    assert_settled(company)


def test_fixed_charges_are_issued_during_their_month_and_the_rest_after_it(company, split):
    _terms, meter = metered_point(split, readings={EVE: 1000})
    metered_point(CustomerFactory(company=company), readings={})

    status, said = run(
        "bill", f"--company={company}", "--month=2026-01", "--issue", "--date=2026-01-10"
    )
    assert (status, "variable charges" in said) == (3, True)
    assert issued(company) == [("", "fixed", 2600)]
    assert run("reconcile", f"--company={company}")[0] == 0

    set_reading(meter, END, 1100)
    issue(company)
    issue(company)

    assert issued(company) == [("", "fixed", 2600), ("", "variable", 7500)]
    fixed, variable = company.statements.filter(status="issued").order_by("part")
    assert ("Fixed charges for" in text_of(fixed), "Heat meter" in text_of(fixed)) == (True, False)
    assert (fixed.flagged, variable.annex["heat"][-1]) == (False, "100.000")
    assert file_of(fixed) and file_of(variable)


def test_each_part_has_its_own_corrections(company, split):
    terms, meter = metered_point(split)
    fixed, variable = sorted(issue(company), key=lambda each: each.part)

    set_reading(meter, END, 1090)
    assert [(each.corrects, each.net.amount) for each in correct(company)] == [(variable, -750)]
    change(terms, capacity_mw=Decimal("0.3"))
    last = correct(company)[-1]

    assert (last.corrects, last.revision, last.net.amount) == (fixed, 1, 1300)
    assert len(issued(company)) == 4
    assert_settled(company)


def test_the_button_corrects_only_its_own_statement(company, customer, clerk):
    meters = [metered_point(customer, invoice_group=group)[1] for group in "AB"]
    first, second = sorted(issue(company), key=lambda each: each.invoice_group)
    for meter in meters:
        set_reading(meter, END, 1090)

    send_form(clerk, reverse("admin:correct_statement", args=[second.pk]), reason="x", draft="1")
    send_form(clerk, reverse("admin:correct_statement", args=[first.pk]), reason="x")

    assert issued(company)[2:] == [("A", "all", -750)]
    assert second.corrections.get().status == "draft"


@pytest.mark.parametrize(
    "was_split, were", [(False, ("", "")), (True, ("", "")), (False, "AB"), (True, "AB")]
)
@pytest.mark.parametrize("now", [("", ""), "BA", "CC"])
def test_a_month_keeps_its_shape(company, customer, was_split, were, now):
    change(customer, split_charges=was_split)
    points = [metered_point(customer, invoice_group=group) for group in were]
    issue(company)
    before = issued(company)

    change(customer, split_charges=not was_split)
    for (terms, _meter), group in zip(points, now, strict=True):
        if terms.invoice_group != group:
            change(terms, invoice_group=group)
    assert not CorrectionMark.objects.exists()
    issue(company)
    correct(company)

    assert issued(company) == before
    assert_settled(company)
    set_reading(points[0][1], END, 1090)
    correct(company)
    assert issued(company) == [*before, (were[0], "variable" if was_split else "all", -750)]
    assert {each.invoice_group for each in issue(company, FEBRUARY)} == set(now)


def test_what_was_held_is_billed_in_the_shape_of_what_was_issued(company, split):
    metered_point(split, invoice_group="A")
    terms, meter = metered_point(split, readings={EVE: 0}, invoice_group="B")
    issue(company)
    change(split, split_charges=False)
    change(terms, invoice_group="A")
    set_reading(meter, END, 10)
    (difference,) = findings_of(company).first_differences

    issue(company)

    assert (difference.heat_gj, difference.unbilled_month) == (10, JANUARY)
    assert issued(company) == [
        *(("A", "fixed", 2600), ("A", "variable", 7500)),
        *(("B", "fixed", 2600), ("B", "variable", 750)),
    ]
    assert_settled(company)


@pytest.mark.parametrize("first_group", ["", "A"])
def test_a_point_learned_late_gets_a_statement_or_corrects_its_groups(
    company, customer, first_group
):
    metered_point(customer, invoice_group=first_group)
    issue(company)
    late = [metered_point(customer, invoice_group=group)[0] for group in (first_group, "B")]
    announce(Terms, late)

    correct_all_months(company=company, reason="Nowy punkt", issued_on=ISSUE_DAY)
    assert company.statements.get(status="draft").invoice_group == "B"
    issue(company)

    assert issued(company) == [(group, "all", 10100) for group in (first_group, "B", first_group)]
    assert_settled(company)


def test_drafts_in_a_shape_that_has_changed_are_not_issued(company, customer, meter):
    draft(company)
    change(customer, split_charges=True)

    outcome = issue_statements(
        company=company, month=JANUARY, customer_ids=[customer.pk], issued_on=ISSUE_DAY
    )

    assert outcome == (0, [customer.code])
    assert sorted(each.part for each in issue(company)) == ["fixed", "variable"]


def test_a_late_handover_corrects_both_parts_before_the_newcomer_is_billed(company, split):
    terms, meter = metered_point(split, invoice_group="A")
    issue(company)
    newcomer = CustomerFactory(company=company)
    hand_over(
        point=terms.point,
        first_day=january(17),
        customer=newcomer,
        registers={meter: Decimal(1040)},
    )

    issue(company)
    assert newcomer.statements.get().status == "held"
    correct(company)
    issue(company)

    # 15 of 31 days of 2 000 and 600 zł are 967.74 and 290.32; 60 GJ are 4 500.
    assert issued(company)[2:] == [
        ("A", "fixed", Decimal("-1258.06")),
        ("A", "variable", -4500),
        ("", "all", Decimal("5758.06")),
    ]
    assert_settled(company)


def test_a_part_with_no_charges_gets_no_statement_until_it_has_some(company, split):
    _terms, meter = metered_point(split, readings={EVE: 1000, END: 1000})
    (fixed,) = issue(company)
    assert (fixed.part, [each["code"] for each in fixed.warnings]) == (
        "fixed",
        ["no_heat_in_winter"],
    )
    assert_settled(company)

    set_reading(meter, END, 1010)
    assert correct(company) == []
    issue(company)

    assert issued(company) == [("", "fixed", 2600), ("", "variable", 750)]
    assert_settled(company)


def test_a_contract_without_fixed_charges_has_only_the_variable_statement(company, split):
    terms, _meter = metered_point(split)
    add(Contract, point=terms.point, customer=split, kind="summer_only", valid_from=JANUARY)

    issue(company)

    assert issued(company) == [("", "variable", 7500)]
    assert_settled(company)


def test_other_charges_go_with_their_point_on_the_variable_part(company, split):
    terms, meter = metered_point(split, readings={EVE: 1000}, invoice_group="A")
    issue(company)
    for reference, payer in (("1", {"point": terms.point}), ("2", {"customer": split})):
        charge = add(
            OtherCharge,
            company=company,
            reference=reference,
            description="x",
            unit_price=9,
            billed_in=JANUARY,
            **payer,
        )
    set_reading(meter, END, 1100)

    issue(company)

    assert issued(company) == [("", "variable", 9), ("A", "fixed", 2600), ("A", "variable", 7509)]
    assert charge.issued_lines().count() == 2


def test_a_groups_chart_has_its_own_points_however_they_were_billed(company, customer):
    terms, _meter = metered_point(customer)
    metered_point(customer, readings={EVE: 0, END: 7, date(2026, 2, 28): 12})
    issue(company)
    change(terms, invoice_group="A")

    charts = {each.invoice_group: each.annex["heat"][-2:] for each in issue(company, FEBRUARY)}

    assert charts == {"": ["7.000", "5.000"], "A": ["100.000", "80.000"]}


def test_a_batch_takes_as_many_queries_whatever_its_size(company):
    def queries(count):
        customers = CustomerFactory.create_batch(count, company=company, split_charges=True)
        for customer in customers:
            for group in "AB":
                metered_point(customer, invoice_group=group)
        ids = [each.pk for each in customers]
        with CaptureQueriesContext(connection) as seen:
            draft_and_issue(company=company, month=JANUARY, customer_ids=ids, issued_on=ISSUE_DAY)
        return len(seen)

    queries(1)
    assert queries(1) == queries(4)


def test_the_groups_are_set_on_one_page_that_refuses_a_stale_form(customer, clerk):
    first, second = (metered_point(customer)[0] for _ in range(2))
    url = reverse("admin:invoice_groups", args=[customer.pk])
    stale = open_form(clerk, url)

    send_form(clerk, url, **{f"point_{first.point_id}": " Lipowa 1 "})

    assert "Someone else" in stale(**{f"point_{second.point_id}": "B"}).text
    assert exported_rows("points", "invoice_group") == [("Lipowa 1",), ("",)]
    assert counts(stored(exported(["points", "customers"])))[:2] == (0, 0)


@pytest.mark.parametrize(
    "days, due", [(30, date(2026, 4, 4)), (0, ISSUE_DAY), ("", date(2026, 3, 19))]
)
def test_a_customer_has_its_own_term(company, customer, meter, days, due):
    stored(f"company,customer,due_days\n{company},{customer.code},{days}\n")

    assert issue(company)[0].due_on == due
    set_reading(meter, END, 1110)
    assert correct(company)[0].due_on == due


def test_a_long_term_is_taken_with_a_warning(company, customer, clerk):
    report = stored(f"company,customer,due_days\n{company},{customer.code},61\n")
    page = send_form(
        clerk, reverse("admin:billing_customer_change", args=[customer.pk]), due_days=90
    )

    assert "over 60 days" in report.warnings[0]
    assert "over 60 days" in page.text


def test_the_mailing_address_is_only_on_the_envelope(company, customer, meter):
    head = f"company,customer,mailing_street,mailing_city\n{company},{customer.code},"
    assert "needs its city" in load(head + "ul. Pocztowa 9,").errors[0]
    stored(head + "ul. Pocztowa 9,Listowo")
    (statement,) = issue(company)
    stored(head + "ul. Nowa 2,Listowo")

    text = text_of(statement)

    assert (text.count("ul. Pocztowa 9"), text.count(customer.street)) == (1, 1)
    assert b"Pocztowa" not in bytes(file_of(statement).xml)
    assert correct(company) == []


def test_imported_terms_stay_in_their_group_unless_the_customer_changes(company, customer):
    terms, _meter = metered_point(customer, invoice_group="A", valid_until=END)
    rows = [
        f"{company},{terms.point},{who.code},A,0.3,{first},{last}\n"
        for who, first, last in (
            (customer, "2026-02-01", "2026-02-28"),
            (CustomerFactory(company=company), "2026-03-01", ""),
        )
    ]

    stored("company,point,customer,group,capacity_mw,from,until\n" + "".join(rows))

    assert exported_rows("points", "invoice_group") == [("A",), ("A",), ("",)]
