from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.receivables.models import Payment
from billing.receivables.operations.bank_files import ForeignAccount, import_bank_file, match_again
from billing.receivables.queries.balances import balances_on
from billing.receivables.resources.bank.swift import read_mt940
from common.admin.links import admin_url, change_url
from common.tables.importing import import_paths
from tests.billing.ksef.fa3 import lodge
from tests.billing.receivables.payments import THEIR_ACCOUNT, bank_statement, entry, pay
from tests.factories import CustomerFactory, utility


def take(company, *entries, **options):
    return import_bank_file(company=company, file=read_mt940(bank_statement(*entries)), **options)


def matches():
    return list(Payment.objects.order_by("pk").values_list("customer", "statement", "matched_by"))


def test_transfers_are_matched_by_number_or_account_and_the_rest_waits(
    company, customer, statement
):
    neighbour = CustomerFactory(company=company, bank_account=THEIR_ACCOUNT)
    unknown = "9" * 26
    take(
        company,
        entry(title="FV 2026/000001", account=unknown),
        entry(title=lodge(statement).number, account=unknown),
        entry(title="ciepło"),
        entry(title="ciepło", account=unknown),
    )
    by_number = (customer.pk, statement.pk, "document")
    assert matches() == [by_number, by_number, (neighbour.pk, None, "account"), (None, None, "")]


def test_another_companys_numbers_and_accounts_match_nothing(company, statement):
    CustomerFactory(company=company, bank_account=THEIR_ACCOUNT)
    assert take(utility(), entry(title=statement.number)).unmatched == 1


def test_overlapping_files_bring_each_transfer_once_and_equal_ones_each(company):
    take(company, entry(), entry())
    later = take(company, entry(), entry(), entry(day="0311"))
    assert (later.known, later.unmatched, Payment.objects.count()) == (2, 1, 3)


def test_a_statement_of_another_account_needs_to_be_vouched_for(company):
    file = read_mt940(bank_statement(entry(), account=THEIR_ACCOUNT))
    with pytest.raises(ForeignAccount):
        import_bank_file(company=company, file=file)
    assert import_bank_file(company=company, file=file, other_account=True).unmatched == 1


def test_a_transfer_like_an_entered_payment_is_pointed_out(company, customer, statement):
    pay(customer, 100)
    assert len(take(company, entry(title=statement.number)).lookalikes) == 1


def test_a_remembered_account_matches_the_payers_other_transfers(clerk, company, customer):
    take(company, entry(), entry(day="0311"))
    form = {"paid_on": "10.03.2026", "amount": "100", "customer": customer.pk}
    form |= {"payer_account": THEIR_ACCOUNT, "remember_account": "on"}
    assert clerk.post(change_url(Payment.objects.earliest("pk")), form).status_code == 302
    assert match_again(payments=Payment.objects.all()) == 1
    assert matches() == [(customer.pk, None, "clerk"), (customer.pk, None, "account")]


def test_an_upload_leads_to_what_is_left_to_match(clerk, company):
    file = SimpleUploadedFile("wyciag.sta", bank_statement(entry(title="<b>ciepło</b>")))
    page = clerk.post(
        reverse("admin:import_bank_file"), {"company": company.pk, "file": file}, follow=True
    )
    assert "Left to match: 1." in page.text
    assert "&lt;b&gt;ciepło" in page.text


def test_a_payment_entered_for_a_document_goes_to_its_customer(clerk, company, customer, statement):
    form = {"company": company.pk, "paid_on": "10.03.2026", "amount": "2 423,00 zł"}
    url = admin_url(Payment, "add", customer=customer.pk)
    response = clerk.post(url, form | {"statement": statement.pk})
    assert response.url == reverse("admin:customer", args=[customer.pk])
    days = (date(2026, 3, 4), date(2026, 3, 5), date(2026, 3, 10))
    assert [balances_on(day, [customer.pk])[customer.pk] for day in days] == [0, 12423, 10000]


def test_an_empty_form_comes_back_with_its_errors(clerk):
    assert "This field is required" in clerk.post(admin_url(Payment, "add"), {}).text


def test_impossible_payments_are_refused(company, customer, statement):
    with pytest.raises(ValidationError, match="zero"):
        pay(customer, 0)
    with pytest.raises(ValidationError, match="future"):
        pay(customer, 5, on=date(2999, 1, 1))
    with pytest.raises(ValidationError, match="another customer"):
        pay(CustomerFactory(company=company), 5, statement=statement)


@pytest.mark.parametrize("references", [("Identyfikator;", "A;", "B;", "C;"), ("",) * 4])
def test_a_table_imported_again_adds_nothing_and_keeps_the_clerks_work(
    company, customer, statement, tmp_path, references
):
    rows = [
        "Data wpłaty;Kwota;Tytuł;Odbiorca",
        "10.03.2026;1 000,50;za 2026/000001;",
        *["10.03.2026;20,00;ciepło;"] * 2,
    ]
    path = tmp_path / "wplaty.csv"
    path.write_text("\n".join(map("".join, zip(references, rows, strict=True))), "cp1250")
    options = {"user": None, "defaults": {"company": company.code}}
    assert import_paths([path], **options).total("new") == 3
    assert matches() == [(customer.pk, statement.pk, "document"), *[(None, None, "")] * 2]
    Payment.objects.update(customer=customer)
    assert import_paths([path], **options).total("unchanged") == 3
    assert customer.payments.count() == 3
