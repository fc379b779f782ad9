"""Two layouts of readings: one column per date, and the month's sheet with some left unread."""

import re
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.periods import month_end
from common.sheets import dates
from common.sheets.grid import Grid, check_rows
from common.sheets.paging import collected, room_for
from common.sheets.text import fold, plain
from common.tables.blocks import Block, Heading, Record, column_name
from common.tables.detection import HEADER_DEPTH
from common.tables.headings import read_headings
from common.tables.layout import lay_out
from common.tables.report import Problem, SheetReport
from common.tables.run import SKIP, Options
from common.tables.table import Table
from common.tables.units import remark_in, split_heading
from common.tables.widgets import DASHES, in_every_language

PREVIOUS_HEADINGS = (gettext_lazy("Previous date"), gettext_lazy("Previous reading"))
_WORDS_BEFORE = re.compile(r"^(?:(?:stan|odczyt|wskazanie|licznika|na|z|dnia|dzien|reading|on) )+")


def read_by_dates(
    table: type[Table], grid: Grid, options: Options, report: SheetReport
) -> Block | None:
    for position, (_number, cells) in enumerate(grid.rows[:HEADER_DEPTH]):
        headings = read_headings(table, cells, options)
        columns = {heading.column for heading in headings}
        if "meter" not in columns:
            continue
        if "date" in columns:
            return None
        if not dated_headings(headings) and (below := grid.rows[position + 1 : position + 2]):
            headings = _joined(headings, read_headings(table, below[0][1], options))
            position += 1
        if not (days := dated_headings(headings)):
            return None
        plain_headings = [Heading(h.index, h.text, SKIP) if h in days else h for h in headings]
        block = lay_out(grid, table, position, plain_headings, report)
        report.detected.append(_("one column per date"))
        report.headings = [(h.text, "value" if h in days else h.column) for h in headings]
        _warn_of_undated(block)
        _unpivot(block, days)
        return block
    return None


def read_route_sheet(
    table: type[Table], grid: Grid, options: Options, report: SheetReport
) -> Block | None:
    """In our pre-filled sheet, a row with no value is a meter that nobody has read yet."""
    marks = {fold(text) for text in in_every_language(PREVIOUS_HEADINGS[1])}
    for position, (_number, cells) in enumerate(grid.rows[:HEADER_DEPTH]):
        if not any(isinstance(cell, str) and fold(cell) in marks for cell in cells):
            continue
        block = lay_out(grid, table, position, read_headings(table, cells, options), report)
        if value := block.headings.get("value"):
            read = collected((e for e in block.records if e.cells[value.index] != ""), Record)
            if unread := len(block.records) - len(read):
                message = _("Meters with no reading, left out: %(count)d.") % {"count": unread}
                report.warnings.append(Problem(message))
            block.records = read
        return block
    return None


def _joined(upper: list[Heading], lower: list[Heading]) -> list[Heading]:
    """A header of two rows, with the dates below a caption like `Stan na dzień`."""
    days = dated_headings(lower)
    if len(days) < len(lower) or any(heading.text.isdigit() for heading in lower):
        return []
    first = min((heading.index for heading in days), default=0)
    caption = next((heading for heading in upper if heading.index == first), None)
    if caption is None or not (caption.column == "value" or _is_caption(caption.text)):
        return []
    covered = {heading.index for heading in days}
    dated = [replace(heading, unit=heading.unit or caption.unit) for heading in lower]
    return [*(heading for heading in upper if heading.index not in covered), *dated]


def _is_caption(text: str) -> bool:
    return bool(_WORDS_BEFORE.fullmatch(f"{plain(split_heading(text)[0])} "))


def _warn_of_undated(block: Block) -> None:
    number, warnings = block.header.number, block.report.warnings
    for name, heading in block.headings.items():
        if name not in ("company", "meter", "unit"):
            message = _("This column belongs to no single date, and was left out.")
            warnings.append(Problem(message, number, column_name(heading)))


def dated_headings(headings: list[Heading]) -> dict[Heading, date]:
    headings = [each for each in headings if not each.column and not remark_in(each.text)]
    texts = {h: _WORDS_BEFORE.sub("", plain(split_heading(h.text)[0])) for h in headings}
    month_first = dates.proves_month_first(texts.values())
    days = {}
    for heading, text in texts.items():
        try:
            # A column headed by a month holds the reading that closes it.
            month = dates.month_named(text)
            days[heading] = (
                month_end(month) if month else dates.parse_date(text, month_first=month_first)
            )
        except ValueError:
            continue
    return days


def _unpivot(block: Block, days: dict[Heading, date]) -> None:
    shared = {name: block.headings[name] for name in ("company", "meter") if name in block.headings}
    unit = block.headings.get("unit")
    records = room_for(len(block.records) * len(days), Record)
    for number, cells, _origins, fault in block.records:
        start: list[Any] = [cells[heading.index] for heading in shared.values()]
        origins = {name: (number, heading) for name, heading in shared.items()}
        for heading, day in days.items():
            value = cells[heading.index]
            if value != "" and value not in DASHES:
                own_unit = heading.unit or (cells[unit.index] if unit else "")
                where = origins | {"value": (number, heading), "date": (number, heading)}
                records.append(Record(number, [*start, day, own_unit, value], where, fault))
        check_rows(len(records))
    names = [*shared, "date", "unit", "value"]
    block.headings = {name: Heading(index, name, name) for index, name in enumerate(names)}
    block.records = records
    block.header = Record(block.header.number, names)
