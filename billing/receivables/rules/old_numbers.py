"""Finds the old system's numbers in a transfer's title. They may have any form."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from billing.receivables.rules.matching import NamedDocument

_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_DIGITS_BEFORE, _DIGITS_AFTER = re.compile(r"\d[/.-]$"), re.compile(r"[/.-]\d|,\d\d\b")
_CALLED_A_NUMBER = re.compile(r"\b(?:nr|numer|f-?ra|f-?ry|fv|fa|fakt\w*|rach\w*|invoice)\W*$")
#: Digits that also stand for a month, a year or a count.
_COMMONPLACE = re.compile(r"\d{1,3}|20\d\d|(?:0?[1-9]|1[0-2])\W20\d\d")
_CALLED_A_PERIOD = re.compile(r"\b(?:za|okres|m-c|miesi\w+)\W*$")


class OldNumbers:
    def __init__(self, documents: Iterable[tuple[str, NamedDocument]]) -> None:
        self._by_tokens: dict[tuple[str, ...], list[tuple[str, NamedDocument]]] = defaultdict(list)
        for number, document in documents:
            # A word such as "nadpłata" is a label, and names no document.
            if any(map(str.isdigit, number)):
                self._by_tokens[tuple(_TOKEN.findall(number.lower()))].append((number, document))
        self._lengths = sorted(set(map(len, self._by_tokens)), reverse=True)

    def take_from(
        self, title: str, account_holders: Collection[int]
    ) -> tuple[set[NamedDocument], str]:
        """The documents that the title names, and what is left of it for other numbers."""
        text, named = title.lower(), set()
        for length in self._lengths:
            tokens = list(_TOKEN.finditer(text))
            for first in range(len(tokens) - length + 1):
                run = tokens[first : first + length]
                start, end = run[0].start(), run[-1].end()
                found = {
                    document
                    for number, document in self._by_tokens.get(tuple(t[0] for t in run), ())
                    if _is_meant(number, text[:start], text[start:end], text[end:])
                }
                if found:
                    # Two customers may have had one number.
                    named |= {
                        each for each in found if each.customer_id in account_holders
                    } or found
                    text, title = (
                        each[:start] + " " * (end - start) + each[end:] for each in (text, title)
                    )
        return named, title


def _is_meant(number: str, before: str, written: str, after: str) -> bool:
    is_part_of_another = (number[0].isdigit() and _DIGITS_BEFORE.search(before)) or (
        number[-1].isdigit() and _DIGITS_AFTER.match(after)
    )
    if is_part_of_another:
        return False
    if any(map(str.isalpha, number)) or _CALLED_A_NUMBER.search(before):
        return True
    if _COMMONPLACE.fullmatch(number) and (number.isdigit() or _CALLED_A_PERIOD.search(before)):
        return False
    # With other separators, bare digits could be a date.
    return "".join(written.split()) == "".join(number.split())
