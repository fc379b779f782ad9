"""Days as people write them. The day comes before the month unless a column proves otherwise."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from datetime import timezone as FixedZone
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from common.sheets.text import plain, visible

EXCEL_EPOCH = date(1899, 12, 30)
# From 1954 to 2119: a year, or any small number, is not taken for a day.
SERIALS = range(20_000, 80_000)
FIRST_YEAR = 1900
_LAST_SERIAL = 2_900_000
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
    r"(?:,? (?:godz\.? ?|g\. ?)?|[t_])"
    r"(?P<clock>\d{1,2}:\d\d(?:[:.]\d\d(?:[.,]\d+)?)?|(?<=\d{8}[t_ ])\d{4}(?:\d\d)?"
    r"|(?:(?<=[.-]\d{4} )|(?<=-\d\d-\d\d )|(?<=godz\. ))\d{1,2}\.\d\d(?:\.\d\d)?)"
    r" ?(?P<half>[ap]m)?"
    r" ?\(?(?P<zone>z|ces?t|utc|gmt|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?)?\)?"
    r"(?:\[[\w/]+\]| ces?t| utc)?$"
)
_CLOCK = re.compile(r"(\d\d?)[:.]?(\d\d)(?:[:.]?(\d\d)(?:[.,](\d+))?)?")
_OFFSET = re.compile(r"([+-])(\d\d?):?(\d\d)?$")
_ZONE_HOURS = {"cet": 1, "cest": 2}
#: Seconds or milliseconds since 1970, as loggers count them.
_UNIX_TIME = re.compile(r"([12]\d{9})(?:\d{3}|[.,]\d+)?")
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
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?")


def parse_typed_date(text: str) -> date:
    """A form field's value."""
    return parse_date(text)


def parse_date(text: str, *, month_first: bool = False) -> date:
    written, clock = _split(text)
    try:
        day = _day(written, month_first)
        if day and clock and clock["zone"]:
            day = local_day(_at(day, clock))
    except (ValueError, OverflowError):
        raise ValueError(_("There is no such day as “%(text)s”.") % {"text": text}) from None
    if day is None or day.year < FIRST_YEAR:
        raise ValueError(
            _("“%(text)s” is not a date. Expected one like 31.01.2025 or 2025-01-31.")
            % {"text": text}
        )
    return day


def parse_moment(
    text: str, *, month_first: bool = False, zone: tzinfo | None = None
) -> datetime | None:
    """A cell's time, or None for a bare day. One with no zone is in `zone`, or else local."""
    if unix := _UNIX_TIME.fullmatch(text):
        return datetime.fromtimestamp(int(unix[1]), UTC)
    written, clock = _split(text)
    serial = _SERIAL.fullmatch(written)
    if not clock and not (serial and serial[2]):
        return None
    day = parse_date(written, month_first=month_first)
    try:
        if clock:
            moment = _at(day, clock)
        else:
            seconds = min(round(float(f"0.{serial and serial[2]}") * 86_400), 86_399)
            moment = datetime.combine(day, time()) + timedelta(seconds=seconds)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=zone or timezone.get_default_timezone())
        return moment.astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(_("There is no such time as “%(text)s”.") % {"text": text}) from None


def month_named(text: str) -> date | None:
    """The first day of `2025-01`, `01.2025`, `styczeń 2025` or `sty.25`."""
    for spelling in _MONTH_SPELLINGS:
        if match := spelling.fullmatch(_split(text)[0]):
            month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"])
            if month and month <= 12:
                return date(_year(match["year"]), month, 1)
    return None


def from_serial(serial: float, epoch: date = EXCEL_EPOCH) -> date | time | float:
    """The value of a cell that is formatted as a date or a time."""
    if not 0 <= serial < _LAST_SERIAL:
        return serial
    moment = datetime.combine(epoch, time()) + timedelta(seconds=round(serial * 86_400))
    if serial < 1:
        return moment.time()
    return moment if moment.time() != time() else moment.date()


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


def looks_half_converted(cells: Iterable[Any]) -> bool:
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


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    """The day as written, and the time of day with its zone."""
    written = " ".join(plain(visible(text)).replace("–", "-").split())
    if clock := _TIME.search(written):
        written = written[: clock.start()]
    return _WEEKDAY.sub("", _YEAR_WORD.sub("", written)).strip(" .'"), clock


def _at(day: date, clock: re.Match[str]) -> datetime:
    parts = _CLOCK.fullmatch(clock["clock"])
    assert parts
    hour, minute, second = (int(part or 0) for part in parts.groups()[:3])
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "pm")
    # Loggers close a day at 24:00.
    is_end = (hour, minute, second) == (24, 0, 0)
    of_day = time.max if is_end else time(hour, minute, second, int(f"{parts[4] or '':0<6}"[:6]))
    moment = datetime.combine(day, of_day)
    if not clock["zone"]:
        return moment
    shift = timedelta(hours=_ZONE_HOURS.get(clock["zone"], 0))
    if offset := _OFFSET.search(clock["zone"]):
        shift = int(f"{offset[1]}1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    return moment.replace(tzinfo=FixedZone(shift))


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
