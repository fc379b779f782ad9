"""How long the tariff is approved for, and the earliest day on which it may apply."""

import re
from dataclasses import replace

from tariffs.bulletins.dates import date_at, dates_in
from tariffs.bulletins.draft import Fact, Reason
from tariffs.bulletins.patterns import loose
from tariffs.bulletins.sections import APPROVES, grounds_end, heading_end, ruling_end
from tariffs.bulletins.text import BulletinText

# Stems of numerals, the longer before the shorter that it begins with.
_NUMERALS = {"jedenast": 11, "jed": 1, "dwudziest": 20, "dwunast": 12, "dw": 2, "trzydziest": 30}
_NUMERALS |= {"trzynast": 13, "trz": 3, "czternast": 14, "czter": 4, "pietnast": 15, "piec": 5}
_NUMERALS |= {"szesnast": 16, "szesc": 6, "dziewiec": 9, "dziesiec": 10, "osiemnast": 18}

_RESOLVES = loose(r"postanawiam")
_LENGTH = (
    r"(?P<count>\d{1,2}|(?:[a-z]{3,12}\s+){1,2}?)?(-[a-z]{1,3})? (\([^)]*\))? "
    r"(?P<unit>miesi|m-c|\brok|\blat)\w*"
)
_TERM = loose(rf"(na okres|na czas|wynosi|\bna\b)( na okres)? {_LENGTH}")
_AND_MONTHS = loose(rf" (i|oraz)\b {_LENGTH}")
_UNTIL = loose(r"\bdo( dnia)?")
# The decision may also fix how long a correction factor holds.
_OF_A_FACTOR = loose(r"współczynnik((?!taryf)[\s\S]){0,120}\Z")
_FROM = loose(r"\bod( dnia)?")
_NOT_BEFORE = loose(r"nie wcześniej (jednak )?niż(?! po upływie \w+ dni)|\bnie przed\b")


def read_term(document: BulletinText) -> dict[str, Fact]:
    """`valid_months` or `valid_until`, and `not_before` if the decision sets it."""
    folded, end = document.folded, ruling_end(document)
    ruling = _RESOLVES.search(folded, 0, end) or APPROVES.search(folded, 0, end)
    start = ruling.start() if ruling else heading_end(document)
    facts = {}
    if last_day := _day_after(_UNTIL, folded, start, end):
        facts["valid_until"] = last_day
    terms = (t for t in _TERM.finditer(folded, start, end) if not _is_of_factor(folded, start, t))
    if term := next(terms, None):
        facts["valid_months"] = _months(folded, term)
    facts = facts or {"valid_months": Fact(None, start, Reason.NOT_FOUND)}
    if first_day := _not_before(document) or (ruling and _day_after(_FROM, folded, start, end)):
        facts["not_before"] = first_day
    return facts


def _is_of_factor(folded: str, start: int, match: re.Match[str]) -> bool:
    return bool(_OF_A_FACTOR.search(folded[max(start, match.start() - 140) : match.start()]))


def _day_after(word: re.Pattern[str], folded: str, start: int, end: int) -> Fact | None:
    found = [
        Fact(dated.day, dated.start)
        for match in word.finditer(folded, start, end)
        if (dated := date_at(folded, match.end())) and not _is_of_factor(folded, start, match)
    ]
    if len({fact.value for fact in found}) > 1:
        return replace(found[-1], reason=Reason.CONFLICT)
    return found[0] if found else None


def _months(folded: str, term: re.Match[str]) -> Fact:
    months = _length(term)
    if rest := _AND_MONTHS.match(folded, term.end()):
        months = months and _length(rest) and months + _length(rest)
    is_calendar_year = re.match(r"\s*20\d\d", folded[term.end() :])
    if not months or is_calendar_year:
        return Fact(None, term.start(), Reason.UNREADABLE)
    return Fact(months, term.start(), None if 3 <= months <= 60 else Reason.IMPLAUSIBLE)


def _length(term: re.Match[str]) -> int:
    """In months; 0 if a word is not a known numeral."""
    words = (term["count"] or ("1" if term["unit"].startswith("r") else "")).split()
    parts = [int(word) if word.isdigit() else _numeral(word) for word in words]
    count = sum(parts) if all(parts) else 0
    return count if term["unit"].startswith("m") else count * 12


def _numeral(word: str) -> int:
    stems = (stem for stem in _NUMERALS if word.startswith(stem) and len(word) - len(stem) <= 4)
    return _NUMERALS.get(next(stems, ""), 0)


def _not_before(document: BulletinText) -> Fact | None:
    folded, end = document.folded, grounds_end(document)
    for match in _NOT_BEFORE.finditer(folded, 0, end + 4000):
        # The instruction always has these words, in the statute's rule; there only a date counts.
        in_instruction = match.start() > end
        reach = match.end() + 35 if in_instruction else min(match.end() + 160, end)
        if found := dates_in(folded, match.end(), reach):
            # "After 31 December" names the day before the first one.
            lead = folded[match.end() : found[0].start]
            exact = re.search(r"(\bod|\bw\s+dniu|\bz\s+dniem|^)(\s*dnia|\s*dniem)?\s*$", lead)
            return Fact(found[0].day, found[0].start, None if exact else Reason.INDIRECT)
        if not in_instruction:
            return Fact(None, match.start(), Reason.INDIRECT)
    return None
