"""Matches the cells of a header row to a table's columns."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _

from common.sheets.grid import cell_text
from common.sheets.text import fold
from common.tables.blocks import Heading
from common.tables.registry import all_tables, table_named
from common.tables.run import SKIP, Options
from common.tables.table import Column, Table
from common.tables.units import remark_in, split_heading
from common.tables.widgets import Number, in_every_language

LONGEST_HEADING = 200
#: Added to rejected rows, which are mended and imported again.
REASON_HEADINGS = (_("Source row"), _("Why rejected"))


@cache
def vocabulary(table_name: str) -> dict[str, list[Column]]:
    """The columns that each folded heading may mean. A key outranks a label, a label an alias."""
    table = table_named(table_name)
    aliases: dict[str, list[Column]] = defaultdict(list)
    labels, keys = {}, {}
    for name, column in table().columns.items():
        keys[fold(name)] = [column]
        for label in in_every_language(column.label):
            labels[fold(label)] = labels[fold(split_heading(label)[0])] = [column]
        for alias in {fold(alias) for alias in table.aliases_of(name)}:
            aliases[alias].append(column)
    informative: dict[str, list[Column]] = {
        fold(text): []
        for label in (*table.informative, *REASON_HEADINGS)
        for text in in_every_language(label)
    }
    return informative | aliases | labels | keys


def is_heading(text: str) -> bool:
    word = fold(split_heading(text[:LONGEST_HEADING].strip())[0])
    return any(word in vocabulary(table.name) for table in all_tables())


def read_headings(table: type[Table], cells: Sequence[Any], options: Options) -> list[Heading]:
    mapped = options.mappings.get(table.name, {})
    headings = []
    for index, cell in enumerate(cells):
        if text := " ".join(cell_text(cell)[:LONGEST_HEADING].split()):
            name, unit = split_heading(text)
            column = column_for(table, text, unit) or column_for(table, name, unit, remark_in(text))
            headings.append(Heading(index, text, mapped.get(fold(text), column), unit))
    return headings


def column_for(table: type[Table], name: str, unit: str = "", remark: str = "") -> str:
    """The column that a heading means: "" if it is unknown, SKIP if it only informs."""
    columns = vocabulary(table.name).get(fold(name))
    if columns is None:
        return ""
    if not columns:
        return SKIP
    if len(columns) > 1:
        columns = [column for column in columns if column.widget.accepts_unit(unit)]
    if len(columns) != 1:
        return ""
    # `Stan (poprzedni)` is another figure than `Stan`. Only the user can say that it is the same.
    widget = columns[0].widget
    is_other_figure = isinstance(widget, Number) and not widget.accepts_unit(remark)
    return "" if is_other_figure else columns[0].column_name
