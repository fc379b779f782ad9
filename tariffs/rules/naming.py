"""Suggests the name of the next version. Tariffs are numbered in Roman numerals, or by year."""

import re
from collections.abc import Container
from itertools import count

_TENS = ["", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC"]
_UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
_ROMAN = [tens + units for tens in _TENS for units in _UNITS]


def next_name(name: str, taken: Container[str]) -> str:
    """Empty where the name shows no numbering."""
    while (name := _following(name)) and name in taken:
        pass
    return name


def amendment_name(original: str, taken: Container[str]) -> str:
    return next(name for n in count(1) if (name := f"{original}/{n}") not in taken)


def _following(name: str) -> str:
    numeral = re.match(r"[IVXLC]+\b", name)
    if numeral and numeral[0] in _ROMAN[:-1]:
        name = _ROMAN[_ROMAN.index(numeral[0]) + 1] + name[numeral.end() :]
        return re.sub(r"\d{4}", _plus_one, name)
    return re.sub(r"\d+", _plus_one, name) if re.search(r"\d", name) else ""


def _plus_one(number: re.Match[str]) -> str:
    return str(int(number[0]) + 1).zfill(len(number[0]))


def stage_name(name: str, taken: Container[str]) -> str:
    """The tariff itself is the first stage."""
    names = (f"{name} etap {number}" for number in count(2))
    return next(each for each in names if each not in taken)
