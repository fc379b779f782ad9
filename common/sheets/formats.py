"""XLSX number formats that change what a cell means, which the reading library ignores.

Excel stores `styczeń 2025` as 1 January, `00-950` as 950 and `23%` as 0.23. Such cells are turned
back into the text that the user sees.
"""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from xml.etree.ElementTree import fromstring

from common.sheets.dates import EXCEL_EPOCH, SERIALS
from common.sheets.numbers import from_float

#: Gives a number as it is shown, or "" if the number itself says as much.
Display = Callable[[Decimal], str]

_BUILT_IN = {"9": "0%", "10": "0.00%", "17": "mmm-yy"}
_MAC_EPOCH = date(1904, 1, 1)
_USES_MAC_EPOCH = re.compile(rb'date1904="(?:1|true)"')
_DECORATION = re.compile(r'\[[^\]]*\]|"(?!-")[^"]*"|\\[^-]|[_*].')
_MASK = re.compile(r"0[0-]*0")
_NUMERIC_CELL = (
    rb'<c (?![^>]*\bt="[^n])(r="\w+")[^>]* s="(%s)"[^>/]*>'
    rb"(?:<f[^>]*?(?:/>|>[^<]*</f>))?<v>([-+\d.eE]+)</v></c>"
)


def telling_styles(styles: bytes, workbook: bytes) -> dict[bytes, Display]:
    """The cell styles, by number, whose format is a month, a mask of zeros or a percentage."""
    root = fromstring(styles)
    own = root.iterfind("{*}numFmts/{*}numFmt")
    codes = _BUILT_IN | {each.get("numFmtId", ""): each.get("formatCode", "") for each in own}
    epoch = _MAC_EPOCH if _USES_MAC_EPOCH.search(workbook) else EXCEL_EPOCH
    return {
        b"%d" % number: display
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        if (display := _display(codes.get(style.get("numFmtId", ""), ""), epoch))
    }


def as_shown(sheet: bytes, styles: dict[bytes, Display]) -> bytes:
    def shown(cell: re.Match[bytes]) -> bytes:
        text = styles[cell[2]](from_float(float(cell[3])))
        return b'<c %s t="str"><v>%s</v></c>' % (cell[1], text.encode()) if text else cell[0]

    return re.sub(_NUMERIC_CELL % b"|".join(styles), shown, sheet) if styles else sheet


def _display(code: str, epoch: date) -> Display | None:
    code = re.sub(r'["\\]', "", _DECORATION.sub("", code)).partition(";")[0].lower()
    if "%" in code:
        return _percentage
    if _MASK.fullmatch(code):
        return partial(_masked, code)
    if "m" in code and "y" in code and "d" not in code:
        return partial(_month, epoch)
    return None


def _percentage(value: Decimal) -> str:
    whole, _point, fraction = f"{(value * 100).normalize():f}".partition(".")
    # Three decimals could be taken for a thousand.
    return f"{whole},{fraction:0<4}%" if fraction else f"{whole}%"


def _masked(mask: str, value: Decimal) -> str:
    digits = f"{value:f}".zfill(mask.count("0"))
    if not digits.isdigit() or len(digits) > mask.count("0"):
        return ""
    return mask.replace("0", "{}").format(*digits)


def _month(epoch: date, value: Decimal) -> str:
    if not SERIALS.start <= value < SERIALS.stop:
        return ""
    day = epoch + timedelta(int(value))
    return f"{day:%Y-%m}" if day.day == 1 else ""
