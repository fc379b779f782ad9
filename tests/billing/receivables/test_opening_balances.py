from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.receivables.models import OpeningBalance, Payment
from billing.receivables.operations.bank_files import import_bank_file, match_again
from billing.receivables.printouts import account_pdf
from billing.receivables.queries.balances import balances_on
from billing.receivables.queries.debts import arrears_of
from billing.receivables.queries.ledger import ledger_of
from billing.receivables.resources.bank.swift import read_mt940
from billing.receivables.rules.matching import NamedDocument
from billing.receivables.rules.old_numbers import OldNumbers
from billing.reports.queries import Scope, register_totals, sold_in
from common.periods import Period
from decisions.roles import Role
from tests.billing.helpers import exported_rows, issue, run
from tests.billing.receivables.payments import bank_statement, entry, pay
from tests.decisions.people import person
from tests.factories import CustomerFactory
from tests.pdfs import pdf_text
from tests.tables.helpers import counts, exported, load, stored

DAY = date(2026, 3, 31)
OLD = "FV/7/11/2025,2025-11-05,2025-11-19,300.00"
NEWER = "FV/9/01/2026,2026-01-05,2026-01-19,500.00"


def balances(customer, *rows):
    head = "company,customer,document,issued_on,due_on,amount\n"
    return head + "".join(f"{customer.company},{customer.code},{row}\n" for row in rows)


def unpaid():
    return exported_rows("open_items", "document", "amount", "left")


def test_old_debts_age_count_in_the_balance_and_are_no_sales(company, customer, meter):
    stored(balances(customer, OLD, NEWER, "Nadpłata,2025-12-31,,-100"))
    (statement,) = issue(company)

    assert statement.annex["balance"] == "700.00"
    assert balances_on(DAY, [customer.pk]) == {customer.pk: Decimal("13123.00")}
    # 12, 71 and 132 days overdue; the credit lowers the oldest.
    assert arrears_of(company.pk, DAY)[0].bands == [0, 1242300, 0, 50000, 20000, 0]
    assert unpaid() == [
        ("FV/7/11/2025", "300.00", "200.00"),
        ("FV/9/01/2026", "500.00", "500.00"),
        ("2026/000001", "12423.00", "12423.00"),
    ]
    scope = Scope(company.pk, date(2025, 1, 1), DAY)
    assert register_totals(scope).gross == Decimal("12423.00")
    assert sum(each.net for each in sold_in(scope)) == Decimal("10100.00")


def test_a_transfer_settles_the_old_document_that_it_names_once(company, customer):
    stored(balances(customer, OLD, NEWER))
    file = read_mt940(bank_statement(entry("100,00", "za fv/9/01/2026")))

    for _click in range(2):
        import_bank_file(company=company, file=file, other_account=True)

    assert unpaid() == [("FV/7/11/2025", "300.00", "300.00"), ("FV/9/01/2026", "500.00", "400.00")]
    assert balances_on(DAY, [customer.pk])[customer.pk] == 700


def test_a_transfer_that_came_before_the_debts_is_matched_later(company, customer):
    file = read_mt940(bank_statement(entry("500,00", "FV/9/01/2026")))
    import_bank_file(company=company, file=file, other_account=True)
    stored(balances(customer, OLD, NEWER))

    assert match_again(payments=Payment.objects.all()) == 1
    assert unpaid() == [("FV/7/11/2025", "300.00", "300.00")]


def test_the_payments_table_takes_and_exports_an_old_number(company, customer):
    stored(balances(customer, OLD, NEWER))
    head = f"company,reference,paid_on,amount,document\n{company},1,2026-03-01,600,"

    stored(head + "fv/9/01/2026")
    assert unpaid() == [("FV/7/11/2025", "300.00", "200.00")]
    assert exported_rows("payments", "customer", "document") == [(customer.code, "FV/9/01/2026")]
    assert counts(stored(exported(["payments"]))) == (0, 0, 1)
    assert counts(stored(head + "FV/7/11/2025")) == (0, 1, 0)
    assert unpaid() == [("FV/9/01/2026", "500.00", "200.00")]


def test_importing_again_changes_or_adds_nothing(customer):
    rows = (OLD, "BO,2025-12-31,,40")
    stored(balances(customer, *rows))

    assert counts(stored(balances(customer, *map(str.lower, rows)))) == (0, 0, 2)
    assert OpeningBalance.objects.get(number="BO").due_on == date(2026, 1, 14)
    other = CustomerFactory(company=customer.company)
    assert "has a document with this number too" in stored(balances(other, OLD)).warnings[0]


@pytest.mark.parametrize(
    "row, words",
    [
        ("A/1,2026-01-05,2026-01-04,1", "due before it was issued"),
        ("A/1,2099-01-05,2099-01-19,1", "in the future"),
        ("2026/000001,2026-01-05,2026-01-19,1", "was issued here"),
        ("A/1,2026-01-05,2026-01-19,", "cannot be empty"),
    ],
)
def test_a_bad_row_is_refused(customer, statement, row, words):
    assert words in load(balances(customer, row)).errors[0]


def test_a_polish_list_of_debts_and_one_of_payments_are_told_apart(company, customer):
    row = f"{customer.code};FV 1/2025;05.11.2025;1 200,50"
    debts = f"Odbiorca;Nr faktury;Data;Kwota;Termin płatności\n{row};19.11.2025"
    payments = f"Odbiorca;Nr faktury;Data;Kwota\n{row}"

    report = stored(debts, payments, defaults={"company": company.code})

    assert [sheet.table for sheet in report.sheets] == ["opening_balances", "payments"]
    assert unpaid() == []


def test_a_number_of_the_old_system_is_not_given_again(company, customer, meter):
    stored(balances(customer, "2026/000001,2026-01-05,2026-01-19,1"))

    status, said = run("bill", f"--company={company}", "--month=2026-01", "--issue")

    assert (status, "already has the number 2026/000001" in said) == (1, True)


def test_the_account_and_the_customers_page_show_them(customer, clerk):
    stored(balances(customer, OLD, NEWER))
    pay(customer, 350)
    ledger = ledger_of(customer, Period(date(2026, 1, 1), DAY))

    assert (ledger.opening, ledger.billed, ledger.paid, ledger.closing) == (300, 500, 350, 450)
    assert "FV/9/01/2026" in pdf_text(account_pdf(customer, ledger))
    for name in ("customer", "customer_account"):
        assert "FV/9/01/2026" in clerk.get(reverse(f"admin:{name}", args=[customer.pk])).text


def test_open_items_are_those_of_the_users_companies(customer):
    stored(balances(customer, OLD), balances(CustomerFactory(), NEWER))

    text = exported(["open_items"], "csv", user=person(Role.AUDITOR, customer.company)).decode()

    assert ("FV/7/11/2025" in text, "FV/9/01/2026" in text) == (True, False)


@pytest.mark.parametrize(
    "number, title, is_named",
    [
        ("FV 12/2025", "zapłata za fv12/2025.", True),
        ("Fś/12/2025", "/VAT/23,00/IDC/1/INV/FŚ/12/2025/TXT/ciepło", True),
        ("FV/12/2025", "FV/112/2025", False),
        ("FV/12", "FV/12/2025", False),
        ("12/2025", "418/12/2025", False),
        ("12/2025", "ciepło za 12/2025", False),
        ("12/2025", "faktura 12/2025", True),
        ("5/11/2025", "wpłata 5.11.2025", False),
        ("12", "Lipowa 12", False),
        ("12", "faktura nr 12", True),
        ("nadpłata", "nadpłata", False),
    ],
)
def test_a_title_names_an_old_number(number, title, is_named):
    document = NamedDocument(1, 1, Decimal(1), is_opening=True)

    named, _rest = OldNumbers([(number, document)]).take_from(title, ())

    assert named == ({document} if is_named else set())
