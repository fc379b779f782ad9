"""The facts of the decision itself: its number, dates, term and place of publication."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from difflib import get_close_matches

from tariffs.bulletins.dates import Dated, date_at, dates_in
from tariffs.bulletins.draft import NOT_FOUND, Fact, Reason
from tariffs.bulletins.patterns import fold, loose
from tariffs.bulletins.text import Document

# A case number opens with the code of the office that ran the case.
_OFFICES = {
    "ogd": "Gdańsk",
    "oka": "Katowice",
    "okr": "Kraków",
    "olb": "Lublin",
    "olo": "Łódź",
    "opo": "Poznań",
    "osz": "Szczecin",
    "owa": "Warszawa",
    "owr": "Wrocław",
    "dre": "Warszawa",
}
_PROVINCES = {
    fold(name): name
    for name in (
        *("Dolnośląskiego", "Kujawsko-Pomorskiego", "Lubelskiego", "Lubuskiego", "Łódzkiego"),
        *("Małopolskiego", "Mazowieckiego", "Opolskiego", "Podkarpackiego", "Podlaskiego"),
        *("Pomorskiego", "Śląskiego", "Świętokrzyskiego", "Warmińsko-Mazurskiego"),
        *("Wielkopolskiego", "Zachodniopomorskiego"),
    )
}
_NUMERALS = {"jed": 1, "dwudziest": 20, "dwunast": 12, "dw": 2, "trzydziest": 30, "trz": 3}
_NUMERALS |= {"czter": 4, "szesc": 6, "dziewiec": 9, "osiemnast": 18}
_LONGEST_WAIT_FOR_PUBLICATION = 60

_NUMBER = re.compile(
    r"\b[O0D][A-ZŁ]{2}(?:[.-] ?[A-ZŁ][\w-]{0,6}){0,2} ?[.-]? ?421\d"
    r"(?: ?[./(-] ?\w+\)?| ?\(\w+\)){2,}"
)
_ROMAN = re.compile(r"(?<=[./])[XVI][XVI1l]{0,6}(?:-[A-Z])?(?=[./])")
_ORDINAL = re.compile(r"\b([XVI]+)\s+[Tt]aryf")
_LEGAL_BASIS = loose(r"na podstawie art")
_GROUNDS = loose(r"uzasadnienie")
_INSTRUCTION = loose(r"pouczeni")
_APPROVES = loose(r"zatwierdzam|zatwierdzić|postanawiam\W+(1\W+)?zmienić|zmieniam")
_REFUSES = loose(r"odmawiam|odmówić")
_AMENDS = loose(r"zmian[ęya] (\w+ )?taryfy|zmienić|zmieniam|przedłuż")
_SIGNED = loose(r"energetyki\W+z dnia|^[^\n,]{3,60}(,( dnia| dn\.)?|\bdnia)")
_JOURNAL_ITEM = loose(r"\W*(r\W+|roku\W+)?poz\W+(\d+)")
_OPENED = loose(r"(zostało )?wszczę(te|to|ł)( zostało)?")
_TERM = loose(
    r"(na okres|na czas|wynosi|\bna\b)( na okres)? "
    r"(?P<count>\d{1,2}|(?:[a-z]{3,12}\s+){1,2}?)? (\([^)]*\))? "
    r"(?P<unit>miesi|\brok|\blat)"
)
_UNTIL = loose(r"\bdo( dnia)?")
_NOT_BEFORE = loose(r"nie wcześniej (jednak )?niż(?! po upływie \d+ dni)")
_BULLETIN = loose(r"biuletyn branżowy[^\d]{0,260}?nr (\d+) (\(\d+\)|/ \d{4})")
_JOURNAL = loose(r"dziennik urzędowy województwa (?P<province>[a-z-]+)[\s\S]{0,80}?poz\W+(\d+)")


def read_decision(document: Document) -> dict[str, Fact]:
    """The facts by column of `decisions`. One that the text need not give is left out."""
    number = _number(document)
    facts = {
        "number": number,
        "office": _office(number),
        "opened_on": _opened_on(document),
        "outcome": _outcome(document),
        "decided_on": _decided_on(document),
        **_publication(document),
    }
    if facts["outcome"].value != "refused":
        facts |= _term(document) | _not_before(document)
    return _checked_in_order(facts)


def tariff_name(document: Document, facts: dict[str, Fact]) -> Fact:
    """The tariff's ordinal if the decision gives one, else the year of the decision."""
    if roman := _ROMAN.search(str(facts["number"].value)):
        return Fact(roman.group(), facts["number"].offset)
    if ordinal := _ORDINAL.search(document.text, 0, ruling_end(document)):
        return Fact(ordinal[1], ordinal.start())
    decided = facts["decided_on"]
    if isinstance(decided.value, date):
        return Fact(str(decided.value.year), decided.offset)
    return Fact("?", None, Reason.NOT_FOUND)


def amendment_offset(document: Document) -> int | None:
    """Where the ruling says that it changes an earlier tariff."""
    match = _AMENDS.search(document.folded, 0, ruling_end(document))
    return match.start() if match else None


def ruling_end(document: Document) -> int:
    grounds = _GROUNDS.search(document.folded)
    return grounds.start() if grounds else min(len(document.text), 4000)


def _heading_end(document: Document) -> int:
    basis = _LEGAL_BASIS.search(document.folded, 0, ruling_end(document))
    return basis.start() if basis else min(ruling_end(document), 600)


def _fact(dated: Dated | None) -> Fact:
    return Fact(dated.day, dated.start) if dated else NOT_FOUND


def _number(document: Document) -> Fact:
    match = _NUMBER.search(document.text)
    if not match:
        return NOT_FOUND
    number = re.sub("^0", "O", match.group().replace(" ", ""))
    number = _ROMAN.sub(lambda roman: re.sub("[1l]", "I", roman.group()), number)
    # Further down, a number may be that of an earlier decision.
    whole = match.start() < _heading_end(document) and re.search(r"(19|20)\d\d.*[A-Z]", number)
    return Fact(number, match.start(), None if whole else Reason.UNREADABLE)


def _office(number: Fact) -> Fact:
    office = _OFFICES.get(fold(str(number.value))[:3])
    return Fact(office, number.offset) if office else NOT_FOUND


def _outcome(document: Document) -> Fact:
    for outcome, pattern in (("refused", _REFUSES), ("approved", _APPROVES)):
        if match := pattern.search(document.folded, 0, ruling_end(document)):
            return Fact(outcome, match.start())
    return NOT_FOUND


def _heading_dates(document: Document) -> list[Dated]:
    matches = _SIGNED.finditer(document.folded, 0, _heading_end(document))
    return [dated for match in matches if (dated := date_at(document.folded, match.end()))]


def _is_journal_date(document: Document, dated: Dated) -> bool:
    return bool(_JOURNAL_ITEM.match(document.folded, dated.end))


def _decided_on(document: Document) -> Fact:
    found = [dated for dated in _heading_dates(document) if not _is_journal_date(document, dated)]
    if len({dated.day for dated in found}) > 1:
        return replace(_fact(found[-1]), reason=Reason.CONFLICT)
    return _fact(found[0] if found else None)


def _opened_on(document: Document) -> Fact:
    folded = document.folded
    match = _OPENED.search(folded, ruling_end(document))
    if not match:
        return NOT_FOUND
    for dated in reversed(dates_in(folded, match.start() - 500, match.end() + 90)):
        lead = folded[max(dated.start - 30, 0) : dated.start]
        adjacent = 0 <= match.start() - dated.end < 8 and "wnios" in folded[: dated.start][-60:]
        if re.search(r"\b(w\s+dniu|z\s+dniem)\s*$", lead) or adjacent:
            return _fact(dated)
    return Fact(None, match.start(), Reason.NOT_FOUND)


def _term(document: Document) -> dict[str, Fact]:
    folded, end = document.folded, ruling_end(document)
    ruling = _APPROVES.search(folded, 0, end)
    start = ruling.start() if ruling else _heading_end(document)
    facts = {}
    for match in _UNTIL.finditer(folded, start, end):
        if dated := date_at(folded, match.end()):
            facts["valid_until"] = _fact(dated)
    if term := _TERM.search(folded, start, end):
        facts["valid_months"] = _months(term)
    return facts or {"valid_months": Fact(None, start, Reason.NOT_FOUND)}


def _months(term: re.Match[str]) -> Fact:
    in_years = not term["unit"].startswith("m")
    words = (term["count"] or ("1" if term["unit"].startswith("r") else "")).split()
    parts = [int(word) if word.isdigit() else _numeral(word) for word in words]
    count = sum(parts) if all(parts) else 0
    if not count:
        return Fact(None, term.start(), Reason.UNREADABLE)
    months = count * 12 if in_years else count
    return Fact(months, term.start(), None if 3 <= months <= 60 else Reason.IMPLAUSIBLE)


def _numeral(word: str) -> int:
    stems = (stem for stem in _NUMERALS if word.startswith(stem) and len(word) - len(stem) <= 4)
    return _NUMERALS.get(next(stems, ""), 0)


def _not_before(document: Document) -> dict[str, Fact]:
    folded = document.folded
    instruction = _INSTRUCTION.search(folded)
    end = instruction.start() if instruction else len(folded)
    for match in _NOT_BEFORE.finditer(folded, 0, end):
        found = dates_in(folded, match.end(), min(match.end() + 160, end))
        if not found:
            return {"not_before": Fact(None, match.start(), Reason.UNREADABLE)}
        # "After 31 December" names the day before the first one.
        lead = folded[match.end() : found[0].start]
        exact = re.search(r"(\bod|\bw\s+dniu|\bz\s+dniem|^)(\s*dnia)?\s*$", lead)
        return {"not_before": replace(_fact(found[0]), reason=None if exact else Reason.UNREADABLE)}
    return {}


def _publication(document: Document) -> dict[str, Fact]:
    folded = document.folded
    if heads := list(_BULLETIN.finditer(folded)):
        issues = [
            Fact(f"Biuletyn Branżowy URE - Ciepło nr {_issue(head)}", head.start(1))
            for head in heads
        ]
        days = [_fact(dated) for head in heads if (dated := date_at(folded, head.end()))]
        return {"published_on": _commonest(days), "published_in": _commonest(issues)}
    items = [
        Fact(f"Dz. Urz. Woj. {_PROVINCES[names[0]]} poz. {head[2]}", head.start())
        for head in _JOURNAL.finditer(folded)
        if (names := get_close_matches(head["province"], _PROVINCES, n=1, cutoff=0.85))
    ]
    days = [_fact(d) for d in _heading_dates(document) if _is_journal_date(document, d)]
    return {"published_on": _commonest(days), "published_in": _commonest(items)}


def _issue(head: re.Match[str]) -> str:
    return head[1] + "".join(head[2].split()).replace("(", " (")


def _commonest(facts: list[Fact]) -> Fact:
    """Running heads repeat, so most of them outvote a misread one."""
    if not facts:
        return NOT_FOUND
    value, count = Counter(fact.value for fact in facts).most_common(1)[0]
    fact = next(fact for fact in facts if fact.value == value)
    return fact if 2 * count > len(facts) else replace(fact, reason=Reason.CONFLICT)


def _checked_in_order(facts: dict[str, Fact]) -> dict[str, Fact]:
    """Doubt both dates of a pair that is out of order, or too far apart."""
    for earlier, later, most_days in (
        ("opened_on", "decided_on", 3 * 365),
        ("decided_on", "published_on", _LONGEST_WAIT_FOR_PUBLICATION),
        ("decided_on", "not_before", 365),
        ("decided_on", "valid_until", 6 * 365),
    ):
        first, second = facts[earlier].value, facts.get(later, NOT_FOUND).value
        if not (isinstance(first, date) and isinstance(second, date)):
            continue
        if not 0 <= (second - first).days <= most_days:
            for column in (earlier, later):
                facts[column] = replace(facts[column], reason=Reason.DATE_ORDER)
    return facts
