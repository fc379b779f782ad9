"""FA(3) elements, and values spelled as its schema wants them."""

import re
from decimal import Decimal
from typing import TypeAlias

from lxml import etree

NAMESPACE = "http://crd.gov.pl/wzor/2025/06/25/13775/"
SHORT_TEXT, LONG_TEXT = 256, 512
YES, NO = "1", "2"

Element: TypeAlias = etree._Element

# What XML 1.0 forbids, and the control codes and noncharacters that it discourages.
_UNWANTED = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef"
    + "".join(chr(plane << 16 | last) for plane in range(17) for last in (0xFFFE, 0xFFFF))
    + "]"
)


def clean(text: str) -> str:
    """One line of characters that XML can carry."""
    return " ".join(_UNWANTED.sub(" ", text).split())


def group(name: str, *children: Element | None) -> Element:
    element = etree.Element(f"{{{NAMESPACE}}}{name}", nsmap={None: NAMESPACE})
    element.extend(child for child in children if child is not None)
    return element


def field(name: str, value: object, *, limit: int = SHORT_TEXT) -> Element | None:
    """Nothing for an empty value, because the schema allows no empty text."""
    if not (text := clean(str(value))):
        return None
    element = group(name)
    element.text = text if len(text) <= limit else f"{text[: limit - 1]}…"
    return element


def amount(name: str, value: Decimal) -> Element | None:
    return field(name, f"{value + 0:.2f}")


def figure(value: Decimal, *, at_least: int = 0) -> str:
    """Without an exponent or needless zeros."""
    places = max(at_least, -int(value.normalize().as_tuple().exponent))
    return f"{value + 0:.{places}f}"


def serialise(root: Element) -> bytes:
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(root, encoding="UTF-8")
