"""The day on which the proceedings were opened."""

import re

from tariffs.bulletins.dates import Dated, date_at, dates_in
from tariffs.bulletins.draft import NOT_FOUND, Fact, Reason
from tariffs.bulletins.patterns import last_match, loose
from tariffs.bulletins.sections import grounds_end, heading_end
from tariffs.bulletins.text import BulletinText

_OPENED = loose(r"(zostało )?wszczę(te|to|ł)( zostało)?")
_ON_THE_DAY = loose(r"(\bw dniu|\bz dniem|(?<!\bz\s)\bdnia) \Z")
_OTHER_EVENT = loose(r"(udzielon|uzupełni|zmienion|wydan)\w+( \w+){0,3} \Z")
_SENTENCE_START = re.compile(r"(?<=[a-ząęółśżźćń]{3})\.\s+(?=[A-Z])")
_RECEIVED = loose(r"wpłyn|wpływu")
_APPLICATION = loose(r"wnios\w+[^.]{0,160}?z dnia")


def read_opened_on(document: BulletinText) -> Fact:
    """Where no day is stated, that of the application's arrival, or its date, is suggested."""
    folded, start, end = document.folded, heading_end(document), grounds_end(document)
    if (opened := _OPENED.search(folded, start)) and (dated := _stated(document, opened)):
        return Fact(dated.day, dated.start)
    if received := _RECEIVED.search(folded, start, end):
        after = dates_in(folded, received.end(), received.end() + 70)
        for dated in after or dates_in(folded, received.start() - 70, received.start())[-1:]:
            return Fact(dated.day, dated.start, Reason.INDIRECT)
    for application in _APPLICATION.finditer(folded, start, end):
        if "konces" not in application[0] and (dated := date_at(folded, application.end())):
            return Fact(dated.day, dated.start, Reason.INDIRECT)
    return Fact(None, opened.start(), Reason.NOT_FOUND) if opened else NOT_FOUND


def _stated(document: BulletinText, opened: re.Match[str]) -> Dated | None:
    """The date that the sentence about the opening gives for it."""
    folded = document.folded
    if dated := date_at(folded, opened.end()):
        return dated
    stop = last_match(_SENTENCE_START, document.text, opened.start() - 500, opened.start() + 1)
    before = dates_in(folded, stop.end() if stop else opened.start() - 500, opened.start())
    stop = _SENTENCE_START.search(document.text, opened.end(), opened.end() + 90)
    after = dates_in(folded, opened.end(), stop.start() if stop else opened.end() + 90)
    for dated in (*reversed(before), *after):
        lead = folded[max(dated.start - 60, 0) : dated.start]
        adjacent = 0 <= opened.start() - dated.end < 8 and "wnios" in lead and "konces" not in lead
        if (adjacent or _ON_THE_DAY.search(lead)) and not _OTHER_EVENT.search(lead):
            return dated
    return None
