from datetime import date
from decimal import Decimal

import pytest

from billing.receivables.resources.bank.refusals import NotABankStatement
from billing.receivables.resources.bank.swift import read_mt940
from billing.receivables.rules.details import read_details
from tests.billing.receivables.payments import OUR_ACCOUNT, THEIR_ACCOUNT, bank_statement, entry

TITLE = "Zapłata za ciepło, nr 2026/000001 dziękuję"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1250", "cp852", "iso-8859-2"])
def test_a_transfer_reads_the_same_in_every_code_page(encoding):
    file = read_mt940(bank_statement(entry(title=TITLE), encoding=encoding))
    (transfer,) = file.transfers
    assert transfer[1:] == (date(2026, 3, 10), 100, (TITLE, "Wspólnota Źródlana", THEIR_ACCOUNT))
    assert transfer == read_mt940(bank_statement(entry(title=TITLE))).transfers[0]
    assert (file.accounts, file.unbalanced) == ({OUR_ACCOUNT}, [])


@pytest.mark.parametrize(
    "text",
    [
        f"051<00Przelew<20za 2026/000001<27Firma<38{THEIR_ACCOUNT}",
        f"076\n076^00TRF^20za 2026/000001^21˙^29{THEIR_ACCOUNT}\n^32Firma",
        f"973 PRZELEW; z rach.: {THEIR_ACCOUNT}; od: Firma; tyt.: za 2026/0\n00001; TNR: 1",
    ],
)
def test_each_banks_layout_gives_the_title_the_payer_and_the_account(text):
    assert read_details(text) == ("za 2026/000001", "Firma", THEIR_ACCOUNT)


def test_outgoing_money_is_skipped_and_a_reversed_credit_is_negative():
    entries = entry(), entry("30,", mark="D"), entry("20,5", mark="RC"), entry("0,00")
    file = read_mt940(b"\x01" + bank_statement(*entries, closing="49,50") + b"\x03")
    assert [transfer.amount for transfer in file.transfers] == [100, Decimal("-20.50")]
    assert (file.skipped, file.unbalanced) == (2, [])


def test_entries_that_miss_the_closing_balance_are_pointed_out():
    assert read_mt940(bank_statement(entry(), closing="90,00")).unbalanced == ["7"]


def test_a_statement_that_the_file_repeats_counts_once():
    assert len(read_mt940(bank_statement(entry()) * 2).transfers) == 1


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "not an MT940"),
        (b"%PDF-1.7\x00\x00\xff", "not an MT940"),
        (b"data;kwota\n2026-03-10;5", "not an MT940"),
        (bank_statement(entry())[:140], "damaged"),
        (bank_statement(entry("1.234,56")), "damaged"),
        (bank_statement(entry("1,005")), "damaged"),
        (bank_statement(entry(day="1341")), "damaged"),
        (bank_statement(entry(), currency="EUR"), "in EUR"),
    ],
)
def test_what_cannot_be_trusted_is_refused_whole(data, reason):
    with pytest.raises(NotABankStatement, match=reason):
        read_mt940(data)
