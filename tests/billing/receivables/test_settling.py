from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.receivables.models import Payment
from billing.receivables.operations.settling import offset, refund, settle
from billing.receivables.queries.settling import Target, suggestions_for
from billing.receivables.rules.suggestions import Clue
from common.errors import Refused
from decisions.roles import Role
from tests.billing.helpers import change, correct, issue
from tests.billing.receivables.payments import bank_statement, entry, import_files, pay
from tests.decisions.people import person
from tests.factories import CustomerFactory, utility
from tests.forms import open_form, send_form

DAY = date(2026, 3, 10)
VIRTUAL = "11999999991234000000470012"
SETTLE = "/admin/payments/settle/"


def shares():
    return list(Payment.objects.order_by("pk").values_list("amount", "customer", "statement"))


def preview(client, company, content):
    form = {"company": company.pk, "file": SimpleUploadedFile("a.csv", content), "preview": ""}
    return client.post(reverse("admin:import_bank_file"), form).url


def test_a_preview_stores_nothing_and_says_what_it_skips(clerk, company):
    url = preview(clerk, company, bank_statement(entry(), entry("3,00", "<i>fee", mark="D")))
    page = clerk.get(url).text
    assert "outgoing: 1" in page and "&lt;i&gt;fee" in page and "balances do not agree" in page
    assert shares() == []
    clerk.post(url)
    assert "were imported" in clerk.post(url, follow=True).text
    assert shares() == [(100, None, None)]


def test_a_preview_is_its_uploaders_alone(clerk, company):
    url = preview(clerk, company, bank_statement(entry()))
    other = url.replace(f"company={company.pk}", f"company={utility().pk}")
    assert clerk.post(other).url == reverse("admin:import_bank_file")
    clerk.force_login(person(Role.BILLING_CLERK, company))
    assert clerk.post(url).url == reverse("admin:import_bank_file")
    assert shares() == []


def test_columns_are_mapped_once(clerk, company):
    url = preview(clerk, company, b"Kiedy;Ile;Za co\n10.03.2026;5,00;a\n10.03.2026;-2,00;b")
    assert "No column is known to hold the day." in clerk.get(url).text
    roles = {"column-kiedy": "booked_on", "column-ile": "amount", "column-zaco": "title"}
    clerk.post(url, roles | {"columns": ""})
    clerk.post(url)
    import_files(company, "Ile;Kiedy;Za co\n7,00;11.03.2026;c")
    assert shares() == [(5, None, None), (7, None, None)]


def test_a_transfer_is_split_in_place_and_a_second_click_does_nothing(
    clerk, company, customer, statement
):
    import_files(company, bank_statement(entry(title="ciepło")))
    send = open_form(clerk, SETTLE)
    send(target=statement.number, amount="30")
    assert "Someone else has changed" in send(target=customer.code, amount="30").text
    assert "No customer or document fits" in send_form(clerk, SETTLE, target="nikt").text
    assert "between zero and" in send_form(clerk, SETTLE, aside="", amount="70,01").text
    assert "Every payment is settled" in send_form(clerk, SETTLE, aside="").text
    assert shares() == [(30, customer.pk, statement.pk), (70, None, None)]


def test_another_companys_payment_or_customer_cannot_be_named(clerk, company):
    import_files(company, bank_statement(entry()))
    stranger = CustomerFactory()
    assert "No customer or document" in send_form(clerk, SETTLE, target=stranger.code).text
    send = open_form(clerk, SETTLE)
    Payment.objects.update(company=stranger.company)
    send(target=stranger.code)
    assert shares() == [(100, None, None)]


def test_the_rest_of_a_matched_payment_stays_with_its_customer(clerk, company, customer, statement):
    payment, neighbour = pay(customer, 100, statement=statement), CustomerFactory(company=company)
    url = reverse("admin:split_payment", args=[payment.pk])
    send_form(clerk, url, target=neighbour.name, amount="25")
    assert shares() == [(25, neighbour.pk, None), (75, customer.pk, statement.pk)]
    with pytest.raises(Refused, match="changed meanwhile"):
        settle(payment=payment, target=Target(neighbour), amount=Decimal(25))


def test_customers_are_suggested_by_name_and_by_amount(company, customer, statement):
    named = CustomerFactory(company=company, name="Wspólnota Źródlana")
    import_files(company, bank_statement(entry("12423,00", "ciepło")))
    assert suggestions_for(company, list(Payment.objects.all())) == [
        [(named.pk, [Clue.NAME]), (customer.pk, [Clue.AMOUNT])]
    ]


def test_a_refund_takes_no_more_than_the_overpayment(clerk, customer, statement):
    pay(customer, 12523)
    url = reverse("admin:refund", args=[customer.pk])
    assert "up to the overpayment" in send_form(clerk, url, amount="100,01").text
    send_form(clerk, url)
    with pytest.raises(Refused):
        refund(customer=customer, amount=Decimal(100), paid_on=DAY)
    assert [amount for amount, *_whose in shares()] == [12523, -100]


def test_an_offset_moves_an_overpayment_or_uses_the_customers_claim(clerk, customer, statement):
    neighbour = CustomerFactory(company=customer.company)
    pay(neighbour, 423)
    url = reverse("admin:offset", args=[customer.pk])
    send_form(clerk, url, amount="423", title="umowa", source=neighbour.code)
    with pytest.raises(Refused, match="up to the debt"):
        offset(customer=customer, amount=Decimal("12000.01"), on=DAY, title="FV 1")
    send_form(clerk, url, title="FV 1")
    assert shares()[1:] == [
        *((-423, neighbour.pk, None), (423, customer.pk, None), (12000, customer.pk, None))
    ]


def test_a_virtual_account_is_made_once_and_never_reused(clerk, company, customer):
    holder = CustomerFactory(company=company, code="470012")
    url = reverse("admin:give_virtual_accounts")
    page = send_form(clerk, url, company=company.pk, digits="9999 9999 1234").text
    assert "given: 1." in page and "fits: 1." in page
    holder.refresh_from_db()
    assert holder.virtual_account == VIRTUAL
    change(holder, virtual_account="")
    customer.virtual_account = VIRTUAL
    with pytest.raises(ValidationError, match="once was"):
        customer.full_clean()


def test_documents_name_the_virtual_account_and_a_new_one_corrects_nothing(
    company, customer, meter
):
    change(customer, virtual_account=VIRTUAL)
    assert issue(company)[0].content["seller"]["bank_account"] == VIRTUAL
    change(customer, virtual_account="")
    assert correct(company) == []


@pytest.mark.parametrize(
    "file",
    [
        bank_statement([*entry(title="2026/000001"), f"~63{VIRTUAL[:9]}", VIRTUAL[9:]]),
        bank_statement([entry()[0], f":86:911; ID IPH: XX{VIRTUAL[-12:]}; TYT.: 2026/000001"]),
        f"Data;Kwota;Tytuł;Rachunek odbiorcy\n10.03.2026;100,00;2026/000001;{VIRTUAL}",
    ],
)
def test_a_virtual_account_outranks_another_customers_number(company, statement, file):
    holder = CustomerFactory(company=company, virtual_account=VIRTUAL)
    import_files(company, file)
    assert shares() == [(100, holder.pk, None)]
    assert Payment.objects.get().matched_by == "virtual"


def test_a_split_payment_names_an_old_document_and_its_vat_does_not(company, customer):
    old, _other = (
        company.opening_balances.create(
            customer=whose, number=number, issued_on=DAY, due_on=DAY, amount=100
        )
        for whose, number in ((customer, "418"), (CustomerFactory(company=company), "1870"))
    )
    title = "/VAT/1870/IDC/9990000014/INV/418/TXT/ciepło"
    import_files(company, bank_statement(entry("10000,00", title)))
    assert Payment.objects.get().opening_balance == old
