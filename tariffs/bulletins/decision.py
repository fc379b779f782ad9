"""The facts of the decision itself: its number, dates and place of publication."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from difflib import get_close_matches

from tariffs.bulletins.dates import Dated, date_at
from tariffs.bulletins.draft import NOT_FOUND, Fact, Reason
from tariffs.bulletins.opening import read_opened_on
from tariffs.bulletins.patterns import fold, loose
from tariffs.bulletins.sections import APPROVES, heading_end, ruling_end
from tariffs.bulletins.term import read_term
from tariffs.bulletins.text import BulletinText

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
_LONGEST_WAIT_FOR_PUBLICATION = 60

_NUMBER = re.compile(
    r"\b[O0D][A-ZŁ][A-ZŁ0](?:[.,-] ?[A-ZŁ][\w-]{0,6}){0,2} ?[.,-]? ?42[1lI][\dO]"
    # A line may break only before the closing initials, and a long word is no part of it.
    r"(?:(?: ?[./(-] ?|(?<=[\dXVI])[./-]\n|,(?=\w))(?![^\W\d]{7}(?<![XVIzm]))\w+\)?"
    r"| ?\(\w+\)){2,16}"
)
_WHOLE_NUMBER = re.compile(
    r"[A-ZŁ]{3}[.-](\w+[.-])*421\d([./()-]+\d+[a-z]?)*[./()-]+(19|20)\d\d([./-]\d+)*"
    r"([./-]\w+)*[./-](?![XVI]+$)[A-ZŁŚŻ]\w*"
)
_ROMAN = re.compile(r"(?<=[./])[XVI][XVI1l]{0,6}(?:-[A-Z])?(?=[./])")
_DIGITS = re.compile(r"(?<=[./(-])(?=[lO]*\d)[\dlO]+(?=[./()-])")
_LOOKALIKES = str.maketrans("lO", "10")
_ORDINAL = re.compile(r"\b([XVI]+)\s+[Tt]aryf")
_REFUSES = loose(r"odmawiam|odmówić")
_AMENDS = loose(r"zmian[ęya] (\w+ )?taryfy|zmienić|zmieniam|przedłuż")
_SIGNED = loose(
    r"(energetyki\W+|^)z dnia|^[^\n,]{3,60}(,( dnia| dn\.)?|\bdnia)( [a-z]{5,12},)?"
    r"|^[a-z]{4,12}(?= \d)"
)
_JOURNAL_ITEM = loose(r"\W*(r\W+|roku\W+)?poz\W+(\d+)")
_BULLETIN = loose(r"biuletyn branżowy[^\d]{0,260}?nr (\d+) (\(\d+\)|/ \d{4})(,? z\b( dnia)?)?")
_JOURNAL = loose(
    r"dziennik urzędowy województwa (?P<province>[a-z]+( - [a-z]+)?)[\s\S]{0,80}?poz\W+(\d+)"
)


def read_decision(document: BulletinText) -> dict[str, Fact]:
    """The facts by column of `decisions`. One that the text need not give is left out."""
    number = _number(document)
    facts = {
        "number": number,
        "office": _office(number),
        "opened_on": read_opened_on(document),
        "outcome": _outcome(document),
        "decided_on": _decided_on(document),
        **_publication(document),
    }
    if facts["outcome"].value != "refused":
        facts |= read_term(document)
    return _checked_in_order(facts)


def tariff_name(document: BulletinText, facts: dict[str, Fact]) -> Fact:
    """The tariff's ordinal if the decision gives one, else the year of the decision."""
    if roman := _ROMAN.search(str(facts["number"].value)):
        return Fact(roman.group(), facts["number"].offset)
    if ordinal := _ORDINAL.search(document.text, 0, ruling_end(document)):
        return Fact(ordinal[1], ordinal.start())
    decided = facts["decided_on"]
    if isinstance(decided.value, date):
        return Fact(str(decided.value.year), decided.offset)
    return Fact("?", None, Reason.NOT_FOUND)


def amendment_offset(document: BulletinText) -> int | None:
    """Where the ruling says that it changes an earlier tariff."""
    match = _AMENDS.search(document.folded, 0, ruling_end(document))
    return match.start() if match else None


def _fact(dated: Dated | None) -> Fact:
    return Fact(dated.day, dated.start) if dated else NOT_FOUND


def _number(document: BulletinText) -> Fact:
    match = _NUMBER.search(document.text)
    if not match:
        return NOT_FOUND
    number = "".join(match.group().split()).replace(",", ".")
    number = number[:3].replace("0", "O").replace("OLO", "OŁO") + number[3:]
    number = _DIGITS.sub(lambda digits: digits[0].translate(_LOOKALIKES), number)
    number = _ROMAN.sub(lambda roman: re.sub("[1l]", "I", roman.group()), number)
    # Further down, a number may be that of an earlier decision.
    whole = match.start() < heading_end(document) and _WHOLE_NUMBER.fullmatch(number)
    return Fact(number, match.start(), None if whole else Reason.UNREADABLE)


def _office(number: Fact) -> Fact:
    office = _OFFICES.get(fold(str(number.value))[:3])
    return Fact(office, number.offset) if office else NOT_FOUND


def _outcome(document: BulletinText) -> Fact:
    refuses, approves = (
        p.search(document.folded, 0, ruling_end(document)) for p in (_REFUSES, APPROVES)
    )
    if approves:
        return Fact("approved", approves.start(), Reason.CONFLICT if refuses else None)
    return Fact("refused", refuses.start()) if refuses else NOT_FOUND


def _heading_dates(document: BulletinText) -> list[Dated]:
    folded, end = document.folded, heading_end(document)
    issued = {head.end() for head in _BULLETIN.finditer(folded, 0, end)}
    offsets = {match.end() for match in _SIGNED.finditer(folded, 0, end)} - issued
    return [dated for offset in sorted(offsets) if (dated := date_at(folded, offset))]


def _is_journal_date(document: BulletinText, dated: Dated) -> bool:
    return bool(_JOURNAL_ITEM.match(document.folded, dated.end))


def _decided_on(document: BulletinText) -> Fact:
    found = [dated for dated in _heading_dates(document) if not _is_journal_date(document, dated)]
    if len({dated.day for dated in found}) > 1:
        return replace(_fact(found[-1]), reason=Reason.CONFLICT)
    return _fact(found[0] if found else None)


def _publication(document: BulletinText) -> dict[str, Fact]:
    folded = document.folded
    if heads := list(_BULLETIN.finditer(folded)):
        issues = [
            Fact(f"Biuletyn Branżowy URE - Ciepło nr {_issue(head)}", head.start(1))
            for head in heads
        ]
        days = [_fact(dated) for head in heads if (dated := date_at(folded, head.end()))]
        return {"published_on": _commonest(days), "published_in": _commonest(issues)}
    items = [
        Fact(f"Dz. Urz. Woj. {_PROVINCES[names[0]]} poz. {head[3]}", head.start())
        for head in _JOURNAL.finditer(folded)
        if (
            names := get_close_matches(
                head["province"].replace(" ", ""), _PROVINCES, n=1, cutoff=0.85
            )
        )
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
