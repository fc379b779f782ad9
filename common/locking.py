from django.db.models import QuerySet


def lock(rows: QuerySet) -> None:
    """Hold the rows until the transaction ends, so that rivals take turns.

    On SQLite every transaction already holds the one write lock. Rows are taken in one order to
    avoid deadlocks, and foreign keys to them can still be written.
    """
    list(rows.select_for_update(no_key=True).order_by("pk").values_list("pk"))
