"""Finds the tables that the apps define in their `resources` packages."""

from functools import cache
from typing import Any, TypeVar

from django.db.models import Model
from django.utils.translation import gettext as _

from common.discovery import import_part_everywhere
from common.errors import Refused
from common.tables.table import Table

TableClass = TypeVar("TableClass", bound=type[Table])

_tables: dict[str, type[Table]] = {}


def register(table: TableClass) -> TableClass:
    _tables[table.name] = table
    return table


@cache
def all_tables() -> tuple[type[Table], ...]:
    """In the order of import."""
    import_part_everywhere("resources", but=["import_export"])
    return tuple(sorted(_tables.values(), key=lambda table: (table.rank, table.name)))


def table_named(name: str) -> type[Table]:
    for table in all_tables():
        if table.name == name:
            return table
    known = ", ".join(table.name for table in all_tables())
    raise Refused(
        _("There is no table %(name)s. The tables are: %(known)s.") % {"name": name, "known": known}
    )


def tables_listed_by(model: type[Model]) -> list[type[Table]]:
    """The tables that a model's list exports, its own first."""
    tables = [table for table in all_tables() if table.is_listed_by(model)]
    return sorted(
        tables,
        key=lambda table: (
            model not in (table._meta.model, table.parent and table.parent._meta.model)
        ),
    )


def importable_by(user: Any) -> list[type[Table]]:
    return [
        each for each in all_tables() if each.importable and each.permits(user, "add", "change")
    ]


def exportable_by(user: Any) -> list[type[Table]]:
    return [each for each in all_tables() if each.permits(user, "view", "change")]


def workbook_tables(user: Any = None) -> list[type[Table]]:
    """What a company's workbook holds, as far as the user may see it."""
    return [table for table in exportable_by(user) if table.importable and table.in_workbook]
