"""The customers whom an unmatched payment may be from. Only a clerk acts on these."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from common.sheets.text import plain

MOST = 3
#: A clue that fits more customers than this says nothing.
_TOO_MANY = 12


class Clue(Enum):
    """The value is its weight."""

    DOCUMENT = 9
    ACCOUNT = 7
    PAYER = 6
    CODE = 5
    NAME = 4
    AMOUNT = 3


class Suggestion(NamedTuple):
    customer_id: int
    clues: list[Clue]


class Directory:
    """Finds customers by the words of their codes, names and streets."""

    def __init__(self, customers: Iterable[tuple[int, str, str, str]]) -> None:
        self._by_code: dict[str, int] = {}
        self._by_word: dict[str, set[int]] = defaultdict(set)
        for pk, code, name, street in customers:
            self._by_code[plain(code)] = pk
            for word in _words(f"{name} {street}"):
                self._by_word[word].add(pk)

    def coded_in(self, title: str) -> set[int]:
        words = (word.strip(".") for word in re.split(r"[\s,;:()]+", plain(title)))
        return {self._by_code[word] for word in words if len(word) > 2 and word in self._by_code}

    def named_in(self, text: str) -> set[int]:
        """Those who share the most with the text, a rare word counting for more."""
        scores: dict[int, float] = defaultdict(float)
        worded: set[int] = set()
        for word in _words(text) & self._by_word.keys():
            holders = self._by_word[word]
            for pk in holders:
                scores[pk] += 1 / len(holders)
            if not word.isdigit():
                worded |= holders
        best = max((scores[pk] for pk in worded), default=0)
        return {pk for pk in worded if scores[pk] >= best * 0.9}


def suggest(found: Mapping[Clue, Collection[int]]) -> list[Suggestion]:
    clues: dict[int, list[Clue]] = defaultdict(list)
    scores: Counter[int] = Counter()
    for clue in Clue:
        customers = found.get(clue, ())
        for pk in sorted(customers) if len(customers) <= _TOO_MANY else ():
            clues[pk].append(clue)
            scores[pk] += clue.value
    return [Suggestion(pk, clues[pk]) for pk, _score in scores.most_common(MOST)]


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{3,}|\d+", plain(text)))
