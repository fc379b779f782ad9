"""Days as people write them. The day comes before the month unless a column proves otherwise."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from common.sheets.text import plain

EXCEL_EPOCH = date(1899, 12, 30)
# From 1954 to 2119: a year, or any small number, is not taken for a day.
SERIALS = range(20_000, 80_000)
FIRST_YEAR = 1900
CENTURY_PIVOT = 70

_MONTH_NAMES = (
    "styczen stycznia january i",
    "luty lutego february ii",
    "marzec marca march iii",
    "kwiecien kwietnia april iv",
    "maj maja may v",
    "czerwiec czerwca june vi",
    "lipiec lipca july vii",
    "sierpien sierpnia august viii",
    "wrzesien wrzesnia september sept ix",
    "pazdziernik pazdziernika october x",
    "listopad listopada november xi",
    "grudzien grudnia december xii",
)
MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for spelling in ((name, name[:3]) if len(name) > 4 else (name,))
}

_TIME = re.compile(
    r"(?:,? |t)(?P<clock>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?)(?: ?[ap]m)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_YEAR_WORD = re.compile(r"(?<=\d) ?(?:r\.?|roku|rok)$")
_WEEKDAY = re.compile(r"^[a-z]+, ")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_YEAR_LAST = re.compile(rf"(?P<day>\d\d?) ?(?P<gap>[./ -]) ?(?P<month>\d\d?) ?(?P=gap) ?{_YEAR}")
_SPELLINGS = (
    re.compile(r"(?P<year>\d{4})[./ -](?P<month>\d\d?|[a-z]+)[./ -](?P<day>\d\d?)"),
    re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)"),
    _YEAR_LAST,
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th)?[./ -]*(?P<month>[a-z]+)[./, -]*{_YEAR}"),
    re.compile(rf"(?P<month>[a-z]+)\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}"),
)
_MONTH_SPELLINGS = (
    re.compile(r"(?P<year>(?:19|20)\d\d)[-./](?P<month>\d\d?)"),
    re.compile(r"(?P<month>\d\d?|[a-z]+)[-./ ](?P<year>(?:19|20)\d\d)"),
    re.compile(r"(?P<month>[a-z]{3,})[-./ ](?P<year>\d\d)"),
)
_SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?")


def parse_typed_date(text: str) -> date:
    """A form field's value."""
    return parse_date(text)


def parse_date(text: str, *, month_first: bool = False) -> date:
    written, clock, zone = _split(text)
    try:
        day = _day(written, month_first)
        if day and zone:
            offset = "Z" if zone.isalpha() else zone
            hour, rest = clock.split(":", 1)
            day = local_day(datetime.fromisoformat(f"{day}T{hour:0>2}:{rest}{offset}"))
    except (ValueError, OverflowError):
        raise ValueError(_("There is no such day as “%(text)s”.") % {"text": text}) from None
    if day is None or day.year < FIRST_YEAR:
        raise ValueError(
            _("“%(text)s” is not a date. Expected one like 31.01.2025 or 2025-01-31.")
            % {"text": text}
        )
    return day


def month_named(text: str) -> date | None:
    """The first day of `2025-01`, `01.2025`, `styczeń 2025` or `sty.25`."""
    for spelling in _MONTH_SPELLINGS:
        if match := spelling.fullmatch(_split(text)[0]):
            month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"])
            if month and month <= 12:
                return date(_year(match["year"]), month, 1)
    return None


def local_day(moment: datetime) -> date:
    """The day in Poland. A moment with no zone is already local."""
    if timezone.is_aware(moment):
        moment = moment.astimezone(timezone.get_default_timezone())
    return moment.date()


def proves_month_first(texts: Iterable[str]) -> bool:
    """True if a column has a day like `01/31/2025` and none like `31/01/2025`."""
    proved = False
    for text in texts:
        if match := _YEAR_LAST.fullmatch(_split(text)[0]):
            if int(match["day"]) > 12:
                return False
            proved = proved or (int(match["month"]) > 12 and match["gap"] != ".")
    return proved


def looks_half_converted(cells: Sequence[Any]) -> bool:
    """True if a spreadsheet may have swapped days and months when it opened a text file.

    It then makes date cells of `02/01/2025`, the wrong way round, and leaves `01/31/2025` as text.
    """
    days = {cell for cell in cells if isinstance(cell, date)}
    if any(day.day > 12 for day in days) or all(day.day == day.month for day in days):
        return False
    texts = {cell for cell in cells if isinstance(cell, str)}
    matches = filter(None, (_YEAR_LAST.fullmatch(_split(text)[0]) for text in texts))
    return any(
        match["gap"] != "." and max(int(match["day"]), int(match["month"])) > 12
        for match in matches
    )


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < CENTURY_PIVOT else 1900)


def _split(text: str) -> tuple[str, str, str]:
    """The day, the time of day and the zone, as written."""
    written, clock, zone = " ".join(plain(text).replace("–", "-").split()), "", ""
    if time := _TIME.search(written):
        written, clock, zone = written[: time.start()], time["clock"], time["zone"] or ""
    return _WEEKDAY.sub("", _YEAR_WORD.sub("", written)).strip(" .'"), clock, zone


def _day(written: str, month_first: bool) -> date | None:
    if serial := _SERIAL.fullmatch(written):
        return EXCEL_EPOCH + timedelta(int(serial[1])) if int(serial[1]) in SERIALS else None
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(written):
            month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"])
            if month is None:
                return None
            year, day = _year(match["year"]), int(match["day"])
            # Nobody writes the month first with dots, so `01.13.2025` is a slip, not a style.
            if month_first and spelling is _YEAR_LAST and match["gap"] != ".":
                day, month = month, day
            return date(year, month, day)
    return None
