"""Account numbers: finding them in text, and making a customer's virtual one."""

import re

LENGTH = 26
_POLISH = re.compile(r"(?<!\d)\d\d(?: ?\d{4}){6}(?!\d)")
_FOREIGN = re.compile(r"(?!PL)[A-Z]{2}\d\d[A-Z0-9]{11,30}")
_LONG_RUN = re.compile(r"\d{26,}")
#: A collection service may give only the customer's own digits of a virtual account.
_COLLECTION_ID = re.compile(r"IDIPH:[A-Z]*(\d{12})(?!\d)", re.IGNORECASE)
ENDING = 12


def with_check_digits(body: str) -> str:
    """The account whose last 24 digits these are."""
    return f"{98 - int(f'{body}252100') % 97:02}{body}"


def virtual_account(prefix: str, number: str) -> str | None:
    """`None` unless the customer's number is digits that fit behind the bank's prefix."""
    room = LENGTH - 2 - len(prefix)
    if not (number.isascii() and number.isdigit() and len(number) <= room):
        return None
    return with_check_digits(prefix + number.zfill(room))


def accounts_in(text: str) -> list[str]:
    return list(dict.fromkeys(each.replace(" ", "") for each in _POLISH.findall(text)))


def account_in(text: str) -> str:
    """The account in a field that is meant for one, or ""."""
    if found := accounts_in(text):
        return found[0]
    compact = re.sub(r"[\s'/-]", "", text).upper()
    if re.fullmatch(r"(?:PL)?\d{26}", compact):
        return compact[-LENGTH:]
    return compact if _FOREIGN.fullmatch(compact) else ""


def possible_accounts(text: str) -> set[str]:
    """Any 26 digits in a row, however the lines are broken, and any ending of an account."""
    compact = "".join(text.split())
    return set(_COLLECTION_ID.findall(compact)) | {
        run[start : start + LENGTH]
        for run in _LONG_RUN.findall(compact)
        for start in range(len(run) - LENGTH + 1)
    }
