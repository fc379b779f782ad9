"""The layout of a remote read-out: its own headings, and much beside the current register."""

import re
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from billing.supply.models.meters import Meter
from billing.supply.resources.read_out_headings import (
    Meaning,
    Role,
    is_rate,
    is_volume,
    meaning_of,
    says_stored,
)
from common.sheets.grid import Grid, cell_text
from common.sheets.numbers import POINT, proved_mark
from common.sheets.paging import collected
from common.tables.blocks import Block, Heading, Record
from common.tables.codes import loose
from common.tables.headings import HEADER_DEPTH, read_headings
from common.tables.layout import lay_out
from common.tables.registry import all_tables
from common.tables.report import Problem, SheetReport
from common.tables.run import SKIP, Options
from common.tables.table import Table
from common.tables.widgets import DASHES

SAMPLE_ROWS = 200
_ROLES = {
    "meter": Role.METER,
    "date": Role.MOMENT,
    "time": Role.MOMENT,
    "value": Role.REGISTER,
    "unit": Role.UNIT,
}
_OF_ROWS = (Role.PART, Role.ROW_KIND, Role.QUANTITY)
#: Of a heading that the table knows, and of one that the user has mapped.
_KNOWN_RANK, _MAPPED_RANK = 3, 9
_CLOCK = re.compile(r"\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?![./\d-]).*")
_NO_VALUE = frozenset({"", *DASHES, "null", "nan", "n/a", "none", "brak", "b/d", "brak odczytu"})


def read_read_out(
    table: type[Table], grid: Grid, options: Options, report: SheetReport
) -> Block | None:
    """None also for a sheet that the table's own headings explain."""
    for position, (_number, cells) in enumerate(grid.rows[:HEADER_DEPTH]):
        headings = read_headings(table, cells, options)
        meanings = {heading.index: _meaning(heading) for heading in headings}
        roles = {meaning.role for meaning in meanings.values()}
        if not roles >= {Role.METER, Role.REGISTER}:
            continue
        is_chosen = grid.name in options.tables
        if Role.MOMENT not in roles and not (is_chosen or options.defaults.get("date")):
            continue
        if _is_plain(headings, meanings):
            return None
        read_out = _ReadOut(grid, position, headings, meanings, options)
        settled = read_out.settle()
        if not is_chosen and _fits_another(table, cells, settled, options):
            return None
        block = lay_out(grid, table, position, settled, report)
        if settled != headings:
            report.detected.append(_("a meter read-out"))
            read_out.keep_registers(block)
        return block
    return None


def _is_plain(headings: list[Heading], meanings: dict[int, Meaning]) -> bool:
    columns = [each.column for each in headings if each.column != SKIP]
    return (
        all(columns)
        and len(set(columns)) == len(columns)
        and ("date" in columns or "time" not in columns)
        and all(
            each.unit == meanings[each.index].unit for each in headings if each.column == "value"
        )
    )


def _meaning(heading: Heading) -> Meaning:
    meaning = meaning_of(heading.text)
    if not heading.column:
        return meaning
    if heading.column not in _ROLES:
        return Meaning(None)
    if heading.is_mapped or meaning.role != _ROLES[heading.column]:
        unit = heading.unit or meaning.unit
        rank = _MAPPED_RANK if heading.is_mapped else _KNOWN_RANK
        return Meaning(_ROLES[heading.column], rank, unit, is_volume(unit) if unit else None)
    return replace(meaning, rank=_KNOWN_RANK) if heading.column == "value" else meaning


def _fits_another(
    own: type[Table], cells: list[Any], settled: list[Heading], options: Options
) -> bool:
    """A list of meters may give a last reading, and `ID, Date, Value` may be anything."""

    def columns_of(headings: list[Heading]) -> set[str]:
        return {heading.column for heading in headings} - {"", SKIP}

    has_unit = any(each.column == "value" and each.unit for each in settled)
    for table in all_tables():
        columns = columns_of(read_headings(table, cells, options))
        has_key = columns >= (set(table._meta.import_id_fields) - {"company"} or {"company"})
        is_rival = table is not own and not table.telltales and (has_key or not has_unit)
        if is_rival and len(columns) >= len(columns_of(settled)) + (has_unit or not has_key):
            return True
    return False


class _ReadOut:
    def __init__(
        self,
        grid: Grid,
        position: int,
        headings: list[Heading],
        meanings: dict[int, Meaning],
        options: Options,
    ) -> None:
        self.headings, self.meanings, self.options = headings, meanings, options
        self.sample = [cells for _number, cells in grid.rows[position + 1 :][:SAMPLE_ROWS]]
        #: The register for heat (False) and for water (True), where the file has both.
        self.registers: dict[bool, Heading] = {}

    def settle(self) -> list[Heading]:
        """The headings, each with the column that it is taken for."""
        taken = {self._meter().index: "meter"}
        moments = self._having(Role.MOMENT)
        clocks = [each for each in moments if self._holds_clocks(each)]
        days = [each for each in moments if each not in clocks]
        taken |= {each.index: "date" for each in self._best(days, ties=self._is_bare)}
        taken |= {each.index: "time" for each in clocks[:1]}
        registers = self._having(Role.REGISTER)
        water = [each for each in registers if self.meanings[each.index].is_volume]
        heat = self._best([each for each in registers if each not in water], ties=self._differ)
        water = self._best(water, ties=self._differ)
        if heat and water:
            self.registers = {False: heat[0], True: water[0]}
        taken |= {each.index: "value" for each in heat or water}
        return [self._as(each, taken, (heat or water)[0]) for each in self.headings]

    def keep_registers(self, block: Block) -> None:
        """Leave out the rows that hold no current register."""
        if not block.headings.keys() >= {"meter", "value"}:
            return
        figures = [each for each in self.headings if self.meanings[each.index].unit]
        block.decimal_mark = proved_mark(text for each in figures for text in self._texts(each))
        if "_" in block.headings["value"].text:
            # Such a heading is a program's, and so are its decimal points.
            block.decimal_mark = block.decimal_mark or POINT
        if self.registers:
            self._take_by_medium(block)
        value, about_rows = block.headings["value"], self._having(*_OF_ROWS)
        current: Sequence[Record]
        current = _those(block.records, lambda each: self._is_current(block, each, about_rows))
        current = self._of_own_medium(block, current)

        def has_value(record: Record) -> bool:
            text = cell_text(record.cells[value.index])
            return bool(record.fault) or text.lower() not in _NO_VALUE

        read = _those(current, has_value)
        _tell_of_left_out(
            block, block.records, current, _("Stored and other values, left out: %(count)d.")
        )
        _tell_of_left_out(block, current, read, _("Meters with no reading, left out: %(count)d."))
        block.records = read

    def _having(self, *roles: Role) -> list[Heading]:
        return [each for each in self.headings if self.meanings[each.index].role in roles]

    def _texts(self, heading: Heading) -> list[str]:
        cells = (row[heading.index] for row in self.sample if heading.index < len(row))
        return [text for cell in cells if (text := cell_text(cell)) and text != heading.text]

    def _best(
        self, rivals: list[Heading], ties: Callable[[Heading, Heading], bool]
    ) -> list[Heading]:
        """The likeliest, with those that `ties` cannot tell from it: then the user must choose."""

        def rank(heading: Heading) -> tuple[bool, int]:
            return bool(heading.is_mapped or self._texts(heading)), self.meanings[
                heading.index
            ].rank

        best = max(rivals, key=rank, default=None)
        return [
            e for e in rivals if best and rank(e) == rank(best) and (e is best or ties(best, e))
        ]

    def _is_bare(self, first: Heading, second: Heading) -> bool:
        """Two columns headed alike, as for the previous reading and this one."""
        return first.text == second.text

    def _differ(self, first: Heading, second: Heading) -> bool:
        """The same register may be given in two units."""
        units = {self.meanings[each.index].unit for each in (first, second)}
        return len(units) == 1 or "" in units

    def _holds_clocks(self, heading: Heading) -> bool:
        if heading.is_mapped:
            return heading.column == "time"
        # `20.03.25` may be a day or a time.
        texts, is_dated = self._texts(heading), "dat" in heading.text.lower()
        clocks = [
            text for text in texts if _CLOCK.fullmatch(text) and (":" in text[:3] or not is_dated)
        ]
        return len(clocks) * 2 > len(texts)

    def _meter(self) -> Heading:
        """Of `id`, `serial` and `meter`, the one that holds the numbers of our meters."""
        rivals = self._having(Role.METER)

        def rank(heading: Heading) -> tuple[bool, int, int]:
            known = sum(loose(text) in self._media for text in self._texts(heading))
            return heading.is_mapped, known, self.meanings[heading.index].rank

        return max(rivals, key=rank) if len(rivals) > 1 else rivals[0]

    def _as(self, heading: Heading, taken: dict[int, str], register: Heading) -> Heading:
        meaning = self.meanings[heading.index]
        if column := taken.get(heading.index):
            return replace(heading, column=column, unit=heading.unit or _unit_of(meaning))
        if meaning.role is Role.UNIT:
            return replace(
                heading, column="unit" if heading is self._unit_column(register) else SKIP
            )
        return replace(heading, column=SKIP) if meaning.role else heading

    def _unit_column(self, register: Heading) -> Heading | None:
        """Where each value has a column of units, it follows the value."""
        units = {each.index - 1: each for each in self._having(Role.UNIT)}
        if register.index in units:
            return units[register.index]
        # One plain column of units may stand anywhere, unless it follows the other register.
        others = {each.index for each in self.registers.values()}
        plain = [each for before, each in units.items() if each.column and before not in others]
        is_second = register is self.registers.get(True)
        return plain[0] if len(plain) == 1 and not is_second else None

    @cached_property
    def _media(self) -> dict[str, bool]:
        """Whether each meter measures water, by its number."""
        meters = Meter.objects.visible_to(self.options.user).order_by()
        if code := self.options.defaults.get("company"):
            meters = meters.filter(company__code=code)
        rows = meters.values_list("serial", "unit")
        return {loose(serial): unit == Meter.Unit.M3 for serial, unit in rows}

    def _measures_water(self, block: Block, record: Record) -> bool | None:
        return self._media.get(loose(cell_text(record.cells[block.headings["meter"].index])))

    def _take_by_medium(self, block: Block) -> None:
        own_unit, width = block.headings.get("unit"), len(block.header.cells)
        block.records = collected(self._by_medium(block), Record)
        block.headings["unit"] = Heading(width, own_unit.text if own_unit else "unit", "unit")

    def _by_medium(self, block: Block) -> Iterator[Record]:
        """A heat meter reports its volume too, but for a water meter that is the register."""
        value, volume = block.headings["value"], self.registers[True]
        own_unit, width = block.headings.get("unit"), len(block.header.cells)
        volume_unit = self._unit_column(volume)
        for record in block.records:
            cells, unit = record.cells[:width], record.cells[own_unit.index] if own_unit else ""
            origins = None
            if self._measures_water(block, record):
                cells[value.index] = cells[volume.index]
                unit = cells[volume_unit.index] if volume_unit else ""
                unit = unit or _unit_of(self.meanings[volume.index])
                origins = {name: (record.number, each) for name, each in block.headings.items()}
                origins["value"] = record.number, volume
            yield Record(record.number, [*cells, unit], origins, record.fault)

    def _is_current(self, block: Block, record: Record, about_rows: list[Heading]) -> bool:
        unit = block.headings.get("unit")
        if unit and is_rate(cell_text(record.cells[unit.index])):
            return False
        for heading in about_rows:
            text, role = cell_text(record.cells[heading.index]), self.meanings[heading.index].role
            if role is Role.PART and text.isdigit() and int(text):
                return False
            if role is Role.ROW_KIND and says_stored(text):
                return False
            if text and heading in self._quantities and meaning_of(text).role is not Role.REGISTER:
                return False
        return True

    @cached_property
    def _quantities(self) -> list[Heading]:
        """A column like "Description" says what is measured only if it names a register."""
        return [
            heading
            for heading in self._having(Role.QUANTITY)
            if any(meaning_of(text).is_volume is not None for text in self._texts(heading))
        ]

    def _of_own_medium(self, block: Block, records: Sequence[Record]) -> Sequence[Record]:
        """In a file with a row for each value, a heat meter has a row of its volume too."""
        unit = block.headings.get("unit")
        if self.registers or not (unit or self._quantities):
            return records

        def is_water(record: Record) -> bool:
            if unit and record.cells[unit.index]:
                return is_volume(cell_text(record.cells[unit.index]))
            texts = (cell_text(record.cells[each.index]) for each in self._quantities)
            return any(meaning_of(text).is_volume for text in texts)

        meter = block.headings["meter"].index
        with_heat = {record.cells[meter] for record in records if not is_water(record)}
        return _those(records, lambda e: not (is_water(e) and e.cells[meter] in with_heat))


def _those(records: Sequence[Record], is_kept: Callable[[Record], bool]) -> MutableSequence[Record]:
    return collected(filter(is_kept, records), Record)


def _tell_of_left_out(
    block: Block, before: Sequence[Record], after: Sequence[Record], message: str
) -> None:
    """One warning, at the first such row."""
    if count := len(before) - len(after):
        first = next(
            row.number
            for row, kept in zip_longest(before, after)
            if kept is None or kept.number != row.number
        )
        block.report.warnings.append(Problem(message % {"count": count}, first))


def _unit_of(meaning: Meaning) -> str:
    return meaning.unit or ("m3" if meaning.is_volume else "")
