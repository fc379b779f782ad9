"""By default a customer's January is 100 GJ: 10 100.00 zł net and 12 423.00 gross."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.moving_in.models import OldAmount
from billing.moving_in.queries.parallel import comparisons
from billing.receivables.models import Payment
from decisions.roles import Role
from tests.billing.helpers import FEBRUARY, JANUARY, change, set_reading
from tests.decisions.people import person
from tests.factories import CompanyFactory, CustomerFactory, metered_point
from tests.forms import open_form, send_form
from tests.tables.helpers import load, stored

URL = "/admin/moving-in/parallel-run/"


def sheet(text):
    return {"month": "2026-01", "file": SimpleUploadedFile("stary.csv", text.encode("cp1250"))}


def supplied(company, code, **fields):
    return metered_point(CustomerFactory(company=company, code=code), **fields)[1]


def differences(company):
    codes = dict(company.customers.values_list("pk", "code"))
    return [
        (codes[row.customer_id], row.difference, row.agrees)
        for row in comparisons(company, JANUARY)
    ]


def test_the_largest_difference_comes_first_and_nothing_is_stored(company, clerk):
    change(company, billing_from=FEBRUARY)
    meters = {code: supplied(company, code) for code in "12345"}
    supplied(company, "6", readings={})
    CustomerFactory(company=company, code="7")
    rows = "1;10100;100\n2;10 100,01;\n3;9350;90\n4;10100;99\n6;500;\n7;20;\n"

    page = send_form(clerk, URL, **sheet("Odbiorca;Wartość netto;GJ\n" + rows))

    assert differences(company) == [
        *(("5", 10100, False), ("3", 750, False), ("6", -500, False), ("7", -20, False)),
        *(("2", Decimal("-0.01"), False), ("4", 0, False), ("1", 0, True)),
    ]
    for words in ("not in the sheet", "has no reading", "is not supplied", "6\u00a0000,00"):
        assert words in page.text
    assert not (company.statements.exists() or company.runs.exists())
    set_reading(meters["3"], date(2026, 1, 31), 1090)
    assert ("3", 0, True) in differences(company)


def test_a_customers_invoices_and_statements_are_added_up(company, customer, clerk):
    change(customer, split_charges=True)
    for group in "AB":
        metered_point(customer, invoice_group=group)
    rows = "".join(f"FV/{number};{customer.code};05.02.2026;2323;12423\n" for number in (1, 2, 2))

    send_form(clerk, URL, **sheet("Numer;Odbiorca;Data wystawienia;VAT;Brutto\n" + rows))

    assert differences(company) == [(customer.code, 0, True)]


def test_a_new_sheet_replaces_the_last_unless_it_is_faulty_or_the_form_stale(company, clerk):
    for code in "12":
        supplied(company, code)
    stale = open_form(clerk, URL)
    send_form(clerk, URL, **sheet("customer,net\n1,5\n2,6"))

    assert "Someone else" in stale(**sheet("customer,net\n1,9")).text
    assert "Not found: customer" in send_form(clerk, URL, **sheet("customer,net\n1,7\n9,7")).text
    assert OldAmount.objects.count() == 2
    send_form(clerk, URL, **sheet("customer,net\n2,8"))
    assert list(OldAmount.objects.values_list("customer__code", "net")) == [("2", 8)]


def test_another_table_is_not_stored_without_a_preview(customer, clerk):
    page = send_form(clerk, URL, **sheet(f"customer,paid_on,amount\n{customer.code},2026-01-05,5"))

    assert "Nothing is stored until you confirm" in page.text
    assert not Payment.objects.exists()


def test_it_is_a_table_like_any_other(company, customer, meter):
    head = f"company,customer,month,net,gross\n{company},{customer.code},2026-01,"

    assert "net or the gross" in load(head + ",").errors[0]
    stored(head + ",12000")

    assert differences(company) == [(customer.code, 423, False)]


@pytest.mark.parametrize("name", ["parallel_run", "moving_in"])
def test_an_auditor_looks_and_a_stranger_does_not(company, customer, client, name):
    url = f"{reverse(f'admin:{name}')}?company={company.pk}"
    client.force_login(person(Role.AUDITOR, company))
    assert client.get(url).status_code == 200
    assert client.post(url, sheet(f"customer,net\n{customer.code},5")).status_code in (403, 405)

    client.force_login(person(Role.BILLING_CLERK, CompanyFactory()))
    assert client.get(url).status_code == 404
