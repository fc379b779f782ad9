"""Writes plain tuples without building models, several times faster than `bulk_create`.

Values must be ready for the column: rounded, validated, and with JSON already encoded.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model

Rows = Iterable[Sequence[Any]]


def insert_rows(model: type[Model], fields: Sequence[str], rows: Rows) -> None:
    table, columns = _names(model, fields)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({', '.join(columns)}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(
                f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})", list(rows)
            )


def update_rows(model: type[Model], fields: Sequence[str], rows: Rows) -> None:
    """Each row gives the values of `fields`, then the primary key."""
    table, columns = _names(model, fields)
    assignments = ", ".join(f"{column} = %s" for column in columns)
    if rows := list(rows):
        with connection.cursor() as cursor:
            cursor.executemany(f"UPDATE {table} SET {assignments} WHERE id = %s", rows)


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
