"""Turns tables into sheets for the writer: exports, empty templates and a company's workbook."""

from collections.abc import Callable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from common.sheets.writer import Sheet
from common.tables.table import Column, Selection, Table
from common.tables.widgets import is_polish


def export_sheet(
    table_class: type[Table], selection: Selection, *, labelled: bool = False
) -> Sheet:
    """`labelled` gives headings and choices in the active language, instead of keys."""
    table = table_class(selection.user)
    return _sheet(table, _rows(table, selection, labelled), labelled)


def template_sheets(table_class: type[Table]) -> list[Sheet]:
    """An empty table with headings in the active language, and a guide to its columns."""
    table, labelled = table_class(), is_polish()
    guide = [
        [
            column.heading if labelled else column.column_name,
            column.column_name if labelled else column.heading,
            _("key") if column in table.key else _("required") if column.is_required else "",
            column.widget.describe(),
        ]
        for column in table.get_export_fields()
    ]
    header = [_("Column"), _("Also known as"), _("Role"), _("Takes")]
    return [_sheet(table, iter(()), labelled), Sheet(_("Guide"), header, guide)]


def _sheet(table: Table, rows: Iterator[list[Any]], labelled: bool) -> Sheet:
    columns = table.get_export_fields()
    return Sheet(
        table.title() if labelled else table.name,
        [column.heading if labelled else column.column_name for column in columns],
        rows,
        [index for index, column in enumerate(columns) if column.widget.is_text],
    )


def _rows(table: Table, selection: Selection, labelled: bool) -> Iterator[list[Any]]:
    columns = [(_getter(table, c), c.widget.render) for c in table.get_export_fields()]
    for values in table.export_values(selection):
        yield [render(get(values), labelled=labelled) for get, render in columns]


def _getter(table: Table, column: Column) -> Callable[[dict[str, Any]], Any]:
    dehydrate = getattr(table, column.get_dehydrate_method(column.column_name), None)
    return dehydrate or (lambda values: values.get(column.path))
