"""Trigram indexes, so that PostgreSQL finds a fragment of text without reading a whole big table.

They are made after each `migrate`, because SQLite has no such index and a server may lack the
extension. Without them a search is only slower.
"""

from typing import Any

from django.apps import apps
from django.db import DatabaseError, connection, transaction


def install_search_indexes(**signal: Any) -> None:
    """One for each field that a model lists in `text_indexed`."""
    if connection.vendor != "postgresql":
        return
    existing = connection.introspection.table_names()
    with connection.cursor() as cursor:
        try:
            with transaction.atomic():
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
        except DatabaseError:
            return
        for model in apps.get_models():
            if (table := model._meta.db_table) in existing:
                for column in getattr(model, "text_indexed", ()):
                    cursor.execute(
                        f"CREATE INDEX IF NOT EXISTS {table}_{column}_text ON {table} "
                        f'USING gin (UPPER("{column}"::text) gin_trgm_ops)'
                    )
