"""Writes and reads plain tuples, several times faster than `bulk_create` and models do.

Values must be ready for the column: rounded, validated, and with JSON already encoded.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from django.db import connection
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState

Rows = Iterable[Sequence[Any]]

#: As many as any SQLite takes in one statement.
SQLITE_PARAMETERS = 999
#: Fewer rows go in by one query.
WORTH_GROUPING = 200


def insert_rows(model: type[Model], fields: Sequence[str], rows: Rows) -> None:
    table, columns = _names(model, fields)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({', '.join(columns)}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            _insert_in_groups(cursor, f"{table} ({', '.join(columns)})", len(columns), list(rows))


def _insert_in_groups(cursor: Any, target: str, width: int, rows: list[Sequence[Any]]) -> None:
    """On a table with triggers SQLite keeps a journal for each statement, which costs most."""
    marks, size = f"({', '.join(['%s'] * width)})", max(SQLITE_PARAMETERS // width, 1)
    grouped = len(rows) - len(rows) % size if len(rows) >= WORTH_GROUPING else 0
    if grouped:
        groups = [list(chain(*rows[start : start + size])) for start in range(0, grouped, size)]
        cursor.executemany(f"INSERT INTO {target} VALUES {', '.join([marks] * size)}", groups)
    cursor.executemany(f"INSERT INTO {target} VALUES {marks}", rows[grouped:])


def update_rows(model: type[Model], fields: Sequence[str], rows: Rows) -> None:
    """Each row gives the values of `fields`, then the primary key."""
    table, columns = _names(model, fields)
    assignments = ", ".join(f"{column} = %s" for column in columns)
    if rows := list(rows):
        with connection.cursor() as cursor:
            cursor.executemany(f"UPDATE {table} SET {assignments} WHERE id = %s", rows)


def instances_of(rows: QuerySet) -> Iterable[Any]:
    """What iterating gives, without the constructor that takes most of its time."""
    model, query = rows.model, rows.query
    has_own_loading = model.from_db.__func__ is not Model.from_db.__func__  # type: ignore[attr-defined]
    loads_more = query.select_related or query.annotations or rows._prefetch_related_lookups  # type: ignore[attr-defined]
    if has_own_loading or loads_more:
        return rows
    names, database = [each.attname for each in model._meta.concrete_fields], rows.db
    instances = []
    for values in rows.values_list(*names):
        instance, state = object.__new__(model), ModelState()
        state.adding, state.db = False, database
        vars(instance).update(zip(names, values, strict=True), _state=state)
        instances.append(instance)
    return instances


def _names(model: type[Model], fields: Sequence[str]) -> tuple[str, list[str]]:
    quote, meta = connection.ops.quote_name, model._meta
    return quote(meta.db_table), [quote(meta.get_field(name).column) for name in fields]  # type: ignore[union-attr,arg-type]


def refresh_statistics() -> None:
    """After many rows are written, tell the query planner, which otherwise picks slow indexes."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE" if connection.vendor == "sqlite" else "ANALYZE (SKIP_LOCKED)")


def refresh_statistics_midway(model: type[Model]) -> None:
    """For a table that is growing inside a transaction, which autovacuum cannot see.

    PostgreSQL would take the new rows' date for a rare one, and read them all for each batch.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {_names(model, [])[0]}")
