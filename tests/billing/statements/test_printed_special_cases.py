"""Rebates, penalties and the like on the printout, in the invoice file and in the reports."""

from datetime import date
from decimal import Decimal

from billing.reports.printouts import sales_tables
from billing.reports.queries import BY_SUPPLY, Scope, register_totals, sold_in
from billing.supply.models.other_charges import OtherCharge
from billing.supply.models.penalties import Penalty
from billing.supply.models.rebates import Rebate
from billing.supply.models.vat_treatments import VatTreatment
from common.fields import amount_of
from config.demo import step_40_special_cases
from decisions.models.companies import Company
from tests.billing.helpers import JANUARY, issue
from tests.billing.ksef.fa3 import invoice_of, texts
from tests.billing.statements.reading import text_of
from tests.billing.supply.cases import END, add, january
from tests.factories import CustomerFactory


def test_a_rebate_shows_its_working_in_the_customers_language(company, customer, meter):
    company.customers.update(language="en")
    point = meter.installations.get().point
    add(Rebate, company=company, point=point, first_day=january(10), kind="late_heating", hours=50)
    [statement] = issue(company)

    text = text_of(statement)

    assert "Rebates and other charges in all -200,00" in text
    assert "Rebate for late heating 1 pcs -200,00 zł 23% -200,00" in text
    assert "0,2 MW × 10 000,00 zł/MW × 3/30 · § 39" in text
    assert texts(invoice_of(statement), "P_13_1", "P_15") == ("9900.00", "12177.00")


def test_a_credit_alone_is_no_supply_of_heat(company):
    leaver = CustomerFactory(company=company)
    credit = {"description": "Zwrot kaucji", "unit_price": Decimal(-100), "billed_in": JANUARY}
    add(OtherCharge, company=company, customer=leaver, reference="1", **credit)
    [statement] = issue(company)

    text = text_of(statement)

    assert "Opłaty za styczeń 2026" in text
    assert "Do zwrotu 123,00 zł" in text
    assert "Netto [zł] Zwrot kaucji 1 szt. -100,00 zł" in text
    assert "zużycie" not in text
    assert texts(invoice_of(statement), "P_15", "Termin") == ("-123.00", None)


def test_a_penalty_outside_vat_is_not_called_an_invoice(company):
    VatTreatment.objects.create(company=company, kind="no_contract")
    taken = {"first_day": JANUARY, "last_day": END, "capacity_mw": Decimal("0.05"), "heat_gj": 40}
    consumer = CustomerFactory(company=company, nip="")
    add(
        Penalty,
        company=company,
        customer=consumer,
        kind="no_contract",
        group="A",
        protocol="K/1",
        **taken,
    )
    [statement] = issue(company)

    assert "Rozliczenie 2026/000001" in text_of(statement)
    assert texts(invoice_of(statement), "P_15", "DoZaplaty") == ("0.00", "18250.00")


def test_every_case_of_the_demo_agrees_with_its_file_and_the_reports(db):
    step_40_special_cases.load(date(2026, 4, 20))
    company = Company.with_code(step_40_special_cases.CODE)
    scope = Scope(company.pk, JANUARY, date(2026, 2, 28), BY_SUPPLY)
    documents = list(scope.documents())

    for document in documents:
        total, with_untaxed = texts(invoice_of(document), "P_15", "DoZaplaty")
        assert Decimal(with_untaxed or total) == amount_of(document.gross)

    net = sum(amount_of(document.net) for document in documents)
    assert len(documents) > 20
    assert register_totals(scope).net == net
    for table in sales_tables(sold_in(scope), in_full=True):
        *rows, last = table.rows
        assert sum(row[-1] for row in rows) == last[-1] == net
