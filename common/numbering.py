"""Formats of document numbers, such as `FV/{number:1}/{month}/{year}`."""

import re

DEFAULT_WIDTH = 6
MOST_DIGITS = 9
PLACEHOLDER = re.compile(r"\{(year|month|number(?::[1-9])?)\}")
_NUMBER = re.compile(r"\{number(?::([1-9]))?\}")


def is_number_format(pattern: str) -> bool:
    names = sorted(name.partition(":")[0] for name in PLACEHOLDER.findall(pattern))
    has_stray_braces = not set("{}").isdisjoint(PLACEHOLDER.sub("", pattern))
    return names in (["number", "year"], ["month", "number", "year"]) and not has_stray_braces


def is_monthly(pattern: str) -> bool:
    return "{month}" in pattern


def width_of(pattern: str) -> int:
    """Shorter numbers get leading zeros."""
    found = _NUMBER.search(pattern)
    return int(found[1]) if found and found[1] else DEFAULT_WIDTH


def without_width(pattern: str) -> str:
    return _NUMBER.sub("{number}", pattern)


def fill(pattern: str, *, year: int, month: int, number: int) -> str:
    return without_width(pattern).format(
        year=year, month=f"{month:02}", number=f"{number:0{width_of(pattern)}}"
    )
