"""Made-up layouts that imitate no bank, read by the general rules."""

import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from billing.receivables.models import Payment
from billing.receivables.operations.bank_files import remember_columns
from billing.receivables.resources.bank.refusals import NotABankStatement
from billing.receivables.rules.transfers import Reason
from tests.billing.receivables.payments import OUR_ACCOUNT as OURS
from tests.billing.receivables.payments import THEIR_ACCOUNT as THEIRS
from tests.billing.receivables.payments import (
    bank_statement,
    camt,
    camt_entry,
    camt_transaction,
    entry,
    import_files,
)

DAY = date(2026, 3, 10)
#: Each has one payment of 1 200,50 zł on 10 March, and something else.
LAYOUTS = {
    "debit and credit columns": f"""Data;Kontrahent;Rachunek kontrahenta;Opis;Obciążenia;Uznania
10.03.2026;Jan;{THEIRS};ciepło;;1 200,50
10.03.2026;Skład;;węgiel;300,00;0,00
Razem;;;;300,00;1 200,50""",
    "a direction column": f"""Data księg.;Strona;Kwota;Tytuł;Nazwa;Konto
2026-03-10;MA;1200,50;ciepło;Jan;PL{THEIRS}
2026-03-10;WN;300,00;węgiel;Skład;""",
    "a direction under any heading": f"""Booking date,X,Amount,Reference,Name,Counterparty IBAN
10/03/2026,CR,"1,200.50",ciepło,Jan,PL{THEIRS}
10/03/2026,DR,300.00,coal,Yard,""",
    "no signs, but two accounts": f"""Data|Rachunek nadawcy|Rachunek odbiorcy|Kwota|Tytułem
20260310|{THEIRS}|{OURS}|1200,50|ciepło
20260310|{OURS}|{THEIRS}|300,00|węgiel""",
    "no signs, but kinds": f"""Data operacji;Rodzaj operacji;Kwota;Tytuł;Nr konta
10-03-2026;Przelew przychodzący;1200,50;ciepło;{THEIRS}
10-03-2026;Przelew wychodzący;300,00;węgiel;
10-03-2026;Prowizja;3,00;za przelew;""",
    "our account in every row": f"""Numer rachunku;Data;Na konto/Z konta;Opis;Kwota;Status
{OURS};2026-03-10;{THEIRS};ciepło;1.200,50 PLN;zaksięgowana
{OURS};2026-03-10;{THEIRS};ciepło;7,00 PLN;oczekująca
{OURS};2026-03-10;{THEIRS};ciepło;9,00 EUR;zaksięgowana
{OURS};2026-03-10;{THEIRS};węgiel;300,00-;zaksięgowana""",
    "a refund to the payer": f"""Data;Kwota;Tytuł;Strona transakcji;Rachunek nadawcy
10.03.2026;-5,00;zwrot;Jan Przykładowy;{THEIRS}
10.03.2026;1200,50;ciepło;Jan Przykładowy;{THEIRS}""",
    "labels in one cell": f"""Data;Opis operacji;Kwota
2026-03-10;Nadawca: Jan Tytuł: ciepło Rachunek nadawcy: {THEIRS};+1200,50
2026-03-10;Kapitalizacja odsetek;0,12""",
    "SWIFT's codes": f""":20:1\n:25:BANKPLPW/{OURS}\n:28:1\n:60M:D260310PLN1200,5
:61:260310C1200,5NTRF\n:86:/IBAN/PL{THEIRS}/NAME/Jan/REMI/USTD//cie\npło/\n:62M:C260310PLN0,""",
    "camt.052": camt(
        camt_entry("1200.50", camt_transaction("1200.50", "ciepło")),
        camt_entry("5.00", camt_transaction("5.00", "ciepło"), status="PDNG"),
        camt_entry("6.00", camt_transaction("6.00", "węgiel"), more="<RvslInd>true</RvslInd>"),
        kind="Rpt",
    ),
}


def stored():
    return list(Payment.objects.order_by("pk").values_list("amount", flat=True))


def facts():
    return list(Payment.objects.values_list("paid_on", "amount", "title", "payer_account"))


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_only_the_customers_payment_is_taken(company, text):
    plan = import_files(company, text)
    assert facts() == [(DAY, Decimal("1200.50"), "ciepło", THEIRS)]
    assert plan.files[0].unbalanced == []


def test_the_same_transfer_in_every_layout_counts_once(company):
    for name, text in LAYOUTS.items():
        import_files(company, text.replace("Wspólnota Źródlana", "JAN"))
        assert stored() == [Decimal("1200.50")], name


def test_a_history_with_no_header_is_mapped_by_letters(company):
    text = f"2026-03-31;{OURS};5000,00\n2026-03-10;ciepło;1200,50\n2026-03-11;węgiel;-3,00"
    with pytest.raises(NotABankStatement, match="hold the day"):
        import_files(company, text)
    remember_columns(company=company, roles={"a3": "booked_on", "b3": "title", "c3": "amount"})
    import_files(company, text)
    assert facts() == [(DAY, Decimal("1200.50"), "ciepło", "")]


def test_a_workbook_with_true_dates_and_numbers(company):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Zestawienie zmyślone", "za marzec"])
    sheet = book.create_sheet()
    sheet.append(["Data księgowania", "Kwota", "Tytuł", "Rachunek kontrahenta"])
    sheet.append([DAY, 1200.5, "ciepło", THEIRS])
    sheet.append([DAY, -300, "węgiel", ""])
    book.save(file)
    import_files(company, file.getvalue())
    assert facts() == [(DAY, Decimal("1200.50"), "ciepło", THEIRS)]


@pytest.mark.parametrize(
    "text",
    [
        "Data;Typ;Kwota;Tytuł\n10.03.2026;Storno;-20,00;a\n10.03.2026;Storno;30,00;b",
        "Data;Wn;Ma;Tytuł\n10.03.2026;;-20,00;a\n10.03.2026;30,00;;b",
        "Data;D/C;Kwota;Tytuł\n10.03.2026;RC;20,00;a\n10.03.2026;RD;30,00;b",
        camt(camt_entry("20.00", side="DBIT", more="<RvslInd>true</RvslInd>")),
    ],
)
def test_a_reversed_credit_is_negative_though_the_credit_is_unknown(company, text):
    import_files(company, text)
    assert stored() == [-20]


@pytest.mark.parametrize("order", [1, -1])
def test_a_batch_counts_as_its_transfers_or_as_its_total(company, order):
    transfers = camt_transaction("10.00", "a"), camt_transaction("20.00", "b")
    files = [camt(camt_entry("30.00", *transfers), kind="Ntfctn"), camt(camt_entry("30.00"))]
    for file in files[::order] * 2:
        import_files(company, file)
    assert stored() == ([10, 20] if order == 1 else [30])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Data;Kwota;Tytuł\n10.03.2026;dużo;a", "Row 2: “dużo” is not a number"),
        ("Data;Kwota;Tytuł\n31.02.2026;5,00;a", "Row 2: There is no such day"),
        ("Data;Kwota;Tytuł\n;5,00;a", "no day"),
        ("Data;Tytuł;Kwota\n10.03.2026;a", "cut short"),
        ("Data;Ile;Tytuł\n10.03.2026;5,00;a", "hold the amount"),
        ("Data;Strona;Kwota;Tytuł\n10.03.2026;?;5,00;a", "neither a credit nor a debit"),
        ("Data;Kwota;Tytuł;Saldo\n9.03.2026;5,00;a;9,00\n10.03.2026;2,00;b;7,00", "balance falls"),
        ("Data;Kwota;Waluta;Tytuł\n10.03.2026;5,00;tak;a", "no currency"),
        ("%PDF-1.7", "no bank statement"),
        ("<Faktura/>", "no bank statement"),
        (camt(camt_entry("5.00"))[:-9], "cut short"),
        (camt(camt_entry("5.005")), "damaged"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        (camt(camt_entry("9.00", *[camt_transaction("4.00", "a")] * 2)), "do not add up"),
    ],
)
def test_what_is_not_understood_is_refused_with_the_reason(company, text, reason):
    with pytest.raises(NotABankStatement, match=reason):
        import_files(company, text)


def test_a_history_with_a_row_missing_does_not_add_up(company):
    text = "Data;Kwota;Tytuł;Saldo\n9.03.2026;5,00;a;5,00\n10.03.2026;2,00;b;17,00"
    assert import_files(company, text).files[0].unbalanced == ["made-up"]


def test_a_history_of_a_euro_account_says_so_above_its_header(company):
    plan = import_files(company, "Waluta:;EUR\nData;Kwota;Tytuł\n10.03.2026;5,00;a")
    assert (plan.reasons, stored()) == ({Reason.CURRENCY: 1}, [])


def test_a_booking_day_may_lie_across_new_year(company):
    import_files(company, bank_statement([":61:2512310102C100,00NTRFNONREF", ":86:ciepło"]))
    assert Payment.objects.get().paid_on == date(2026, 1, 2)


@pytest.mark.parametrize(
    ("amount", "title", "payer", "is_payment"),
    [
        ("23,00", "/VAT/23,00/IDC/9990000066/INV/7/TXT/węgiel", "", False),
        ("500,00", "zasilenie", "CIEPLOWNIA TESTOWA SP. Z O.O. UL. CIEPLA 1", False),
        ("500,00", "ciepło", "Ciepłownia Testowa Serwis", True),
        ("23,00", "/VAT/23,00/IDC/9990000014/INV/2026/000001/TXT/sam VAT", "Jan", True),
    ],
)
def test_own_moves_are_known_without_the_other_account(company, amount, title, payer, is_payment):
    company.name = "Ciepłownia Testowa Spółka z o.o."
    row = f"10.03.2026;{amount};{title};{payer};{THEIRS}"
    plan = import_files(company, f"Data;Kwota;Tytuł;Nadawca;Rachunek nadawcy\n{row}")
    assert (len(stored()), plan.reasons[Reason.OWN_MOVE]) == (is_payment, not is_payment)


def test_the_vat_accounts_own_statement_asks_no_question(company):
    plan = import_files(company, bank_statement(entry(account=OURS), account=THEIRS))
    assert (plan.reasons, stored()) == ({Reason.OWN_MOVE: 1}, [])


def test_an_account_is_vouched_for_once_and_moves_from_it_are_skipped(company):
    payer = "02999900130000000000000101"
    first, second = (
        bank_statement(entry(day=day, account=payer), account=THEIRS) for day in ("0310", "0311")
    )
    import_files(company, first, other_account=True)
    import_files(company, second, bank_statement(entry("7,00", account=THEIRS)))
    assert stored() == [100, 100]
