"""Numbers and links of KSeF, the national e-invoice system."""

import re
from base64 import urlsafe_b64encode
from datetime import date

from common.notes import Obstacle, note

PRODUCTION = "production"
VERIFICATION_SITE = "https://qr.ksef.mf.gov.pl/invoice"
_CRC_POLYNOMIAL = 0x07
NUMBER = re.compile(r"([0-9]{10})-?([0-9]{8})-?([0-9A-F]{6})-?([0-9A-F]{6})-?([0-9A-F]{2})")


def checksum(body: str) -> str:
    """The CRC-8 of a number's first 32 characters, as its last two."""
    crc = 0
    for byte in body.encode("ascii"):
        crc ^= byte
        for _bit in range(8):
            crc = (crc << 1 ^ _CRC_POLYNOMIAL if crc & 0x80 else crc << 1) & 0xFF
    return f"{crc:02X}"


def read_number(typed: str) -> str:
    """The number in its official spelling. Raises `Obstacle` if it cannot be one."""
    match = NUMBER.fullmatch("".join(typed.split()).upper())
    if not match:
        raise Obstacle(note("ksef_malformed", number=typed))
    nip, day, first_half, second_half, check = match.groups()
    body = f"{nip}-{day}-{first_half}{second_half}"
    if checksum(body) != check:
        raise Obstacle(note("ksef_checksum", number=typed))
    try:
        accepted_on(body)
    except ValueError:
        raise Obstacle(note("ksef_malformed", number=typed)) from None
    return f"{body}-{check}"


def accepted_on(number: str) -> date:
    return date.fromisoformat(number.split("-")[1])


def check_fit(number: str, *, seller_nip: str, issued_on: date) -> None:
    """Raises `Obstacle` if a well-formed number cannot be this invoice's."""
    if not number.startswith(f"{seller_nip}-"):
        raise Obstacle(note("ksef_other_seller", number=number, nip=seller_nip))
    if accepted_on(number) < issued_on:
        raise Obstacle(note("ksef_before_issue", number=number, issued_on=issued_on))


def api_address(environment: str) -> str:
    return f"https://api{_host_suffix(environment)}.ksef.mf.gov.pl/v2"


def verification_link(
    *, seller_nip: str, issued_on: date, sha256: str, environment: str = PRODUCTION
) -> str:
    """`sha256` is the lodged file's digest in hexadecimal."""
    digest = urlsafe_b64encode(bytes.fromhex(sha256)).decode().rstrip("=")
    site = VERIFICATION_SITE.replace("//qr", f"//qr{_host_suffix(environment)}")
    return f"{site}/{seller_nip}/{issued_on:%d-%m-%Y}/{digest}"


def _host_suffix(environment: str) -> str:
    return "" if environment in ("", PRODUCTION) else f"-{environment}"
