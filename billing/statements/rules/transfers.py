"""The text of the QR code that Polish banking apps turn into a transfer."""

from decimal import Decimal

NAME_LENGTH = 20
TITLE_LENGTH = 32


def transfer_code(*, nip: str, account: str, amount: Decimal, name: str, title: str) -> str:
    fields = (
        nip,
        "PL",
        account,
        f"{int(amount * 100):06}",
        _field(name, NAME_LENGTH),
        _field(title, TITLE_LENGTH),
    )
    return "|".join(fields) + "|||"


def _field(text: str, length: int) -> str:
    return " ".join(text.replace("|", " ").split())[:length].rstrip()
