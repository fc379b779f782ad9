"""Made-up payments and bank statements."""

from datetime import date
from decimal import Decimal

from billing.receivables.models import Payment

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
