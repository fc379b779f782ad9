"""Makes the database itself refuse overlapping periods in every `Dated` table.

The check waits for the commit, so that one transaction can move the boundary between two rows.
Like all our triggers, these are installed after each `migrate`: SQLite drops them with a table.
"""

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

from django.apps import apps
from django.db import connection

from common.dated import Dated

# SQLite defers nothing but foreign keys, so an overlap is kept here as a dangling one.
_SQLITE_OVERLAPS = """
    CREATE TABLE IF NOT EXISTS overlapping_periods (
        id INTEGER PRIMARY KEY,
        scope TEXT,
        forbidden INTEGER REFERENCES overlapping_periods (id) DEFERRABLE INITIALLY DEFERRED
    )
"""
_SQLITE_EVENTS = {"insert": ["NEW"], "update": ["OLD", "NEW"], "delete": ["OLD"]}


def install_overlap_guards(**signal: Any) -> None:
    remove_overlap_guards()
    existing = connection.introspection.table_names()
    statements = _for_sqlite if connection.vendor == "sqlite" else _for_postgresql
    with connection.cursor() as cursor:
        for model in _dated_models():
            if model._meta.db_table in existing:
                for statement in statements(model):
                    cursor.execute(statement)


def remove_overlap_guards(**signal: Any) -> None:
    with connection.cursor() as cursor:
        for model in _dated_models():
            if connection.vendor == "sqlite":
                for event in _SQLITE_EVENTS:
                    cursor.execute(f"DROP TRIGGER IF EXISTS {_name(model)}_{event}")
            else:
                cursor.execute(f"DROP FUNCTION IF EXISTS {_name(model)} CASCADE")


def _dated_models() -> list[type[Dated]]:
    return [model for model in apps.get_models() if issubclass(model, Dated)]


def _name(model: type[Dated]) -> str:
    return f"{model._meta.db_table}_no_overlap"


def _overlap_exists(model: type[Dated], row: str) -> str:
    """SQL that is true if any two siblings of a trigger's row collide."""
    table, (first, last) = model._meta.db_table, model.span_fields
    before = "<" if model.may_touch else "<="
    conditions = ["a.id < b.id"]
    for column, alias in product(model.overlap_scope, "ab"):
        own, given = f'{alias}."{column}"', f'{row}."{column}"'
        nullable = any(field.null for field in model._meta.fields if field.attname == column)
        both_empty = f" OR {own} IS NULL AND {given} IS NULL" if nullable else ""
        conditions.append(f"({own} = {given}{both_empty})")
    for one, other in permutations("ab"):
        conditions.append(f'COALESCE({one}."{first}" {before} {other}."{last}", TRUE)')
    return f"EXISTS (SELECT 1 FROM {table} a, {table} b WHERE {' AND '.join(conditions)})"


def _for_sqlite(model: type[Dated]) -> Iterator[str]:
    table = model._meta.db_table
    yield _SQLITE_OVERLAPS
    for event, rows in _SQLITE_EVENTS.items():
        body = ""
        for row in rows:
            scope = " || ':' || ".join(
                [f"'{table}'", *(f'quote({row}."{column}")' for column in model.overlap_scope)]
            )
            body += f"DELETE FROM overlapping_periods WHERE scope = {scope}; "
            body += f"INSERT INTO overlapping_periods SELECT NULL, {scope}, -1 "
            body += f"WHERE {_overlap_exists(model, row)}; "
        yield f"CREATE TRIGGER {_name(model)}_{event} AFTER {event} ON {table} BEGIN {body} END"


def _for_postgresql(model: type[Dated]) -> Iterator[str]:
    name, table = _name(model), model._meta.db_table
    # Committers take turns, so that two of them cannot each add half of an overlap.
    # With no statistics yet, as in a first import, the planner would scan the table for each row.
    yield (
        f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql "
        "SET enable_seqscan = off AS $$ BEGIN "
        "PERFORM pg_advisory_xact_lock(hashtext('overlapping periods')); "
        f"IF {_overlap_exists(model, 'NEW')} THEN "
        f"RAISE exclusion_violation USING MESSAGE = 'Periods overlap in {table}.'; "
        "END IF; RETURN NULL; END $$"
    )
    yield (
        f"CREATE CONSTRAINT TRIGGER {name} AFTER INSERT OR UPDATE ON {table} "
        f"DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION {name}()"
    )
