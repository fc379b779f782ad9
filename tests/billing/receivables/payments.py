"""Made-up payments and bank statements."""

from datetime import date
from decimal import Decimal

from billing.receivables.models import Payment
from billing.receivables.operations.bank_files import import_bank_files
from billing.receivables.resources.bank_files import BankReader

OUR_ACCOUNT = "42999900030000000000000001"
THEIR_ACCOUNT = "15999900030000000000000002"


def pay(customer, amount, on=date(2026, 3, 10), statement=None):
    payment = Payment(
        company=customer.company,
        customer=customer,
        statement=statement,
        amount=Decimal(amount),
        paid_on=on,
    )
    payment.full_clean()
    payment.save()
    return payment


def entry(amount="100,00", title="", *, mark="C", day="0310", reference="1", account=THEIR_ACCOUNT):
    return [
        f":61:26{day}{day}{mark}{amount}NTRFNONREF//{reference}",
        ":86:020~00TRF",
        f"~20{title[:27]}",
        f"~21{title[27:]}",
        "~32Wspólnota Źródlana",
        f"~38PL{account}",
    ]


def bank_statement(
    *entries, closing="100,00", account=OUR_ACCOUNT, currency="PLN", encoding="utf-8"
):
    lines = [
        *(":20:MT940", f":25:/PL{account}", ":28C:7", f":60F:C260301{currency}0,00"),
        *(line for lines in entries for line in lines),
        *(f":62F:C260331{currency}{closing}", ":86:NAME ACCOUNT OWNER: TEST 2026/000009", "-", ""),
    ]
    return "\r\n".join(lines).encode(encoding)


def import_files(company, *contents, **options):
    named = [("made-up", each.encode() if isinstance(each, str) else each) for each in contents]
    return import_bank_files(company=company, files=BankReader(company).read_all(named), **options)


def camt(*entries, kind="Stmt", balances=""):
    return (
        '<?xml version="1.0"?><Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">'
        f"<Message><{kind}><Id>1</Id><Acct><Id><IBAN>PL{OUR_ACCOUNT}</IBAN></Id></Acct>"
        f"{balances}{''.join(entries)}</{kind}></Message></Document>"
    )


def camt_entry(amount, *transactions, side="CRDT", status="BOOK", more=""):
    return (
        f'<Ntry><Amt Ccy="PLN">{amount}</Amt><CdtDbtInd>{side}</CdtDbtInd>{more}'
        f"<Sts><Cd>{status}</Cd></Sts><BookgDt><Dt>2026-03-10</Dt></BookgDt>"
        f"<NtryDtls>{''.join(transactions)}</NtryDtls></Ntry>"
    )


def camt_transaction(amount, title, account=THEIR_ACCOUNT, payer="Wspólnota Źródlana"):
    return (
        f'<TxDtls><Amt Ccy="PLN">{amount}</Amt><RltdPties><Dbtr><Pty><Nm>{payer}</Nm></Pty></Dbtr>'
        f"<DbtrAcct><Id><IBAN>PL{account}</IBAN></Id></DbtrAcct></RltdPties>"
        f"<RmtInf><Ustrd>{title}</Ustrd></RmtInf></TxDtls>"
    )
