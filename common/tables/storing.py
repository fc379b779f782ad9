"""Writes checked rows in bulk, with their history, and finds the ones that a constraint refuses."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import (
    DEFAULT_DB_ALIAS,
    DataError,
    IntegrityError,
    connection,
    connections,
    models,
    transaction,
)
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from common import changes
from common.bulk import insert_rows
from common.fields import amount_of
from common.tables.entries import Entry
from common.tables.run import Options
from common.tables.table import Column, Table

#: Their values need no conversion on the way to the database.
PLAIN_FIELDS = frozenset(
    (
        *(models.BooleanField, models.CharField, models.DateField, models.DecimalField),
        *(models.ForeignKey, models.PositiveSmallIntegerField),
    )
)


@dataclass(slots=True)
class Write:
    entry: Entry
    instance: Any
    old: Any = None
    changed: list[Column] = field(default_factory=list)

    @property
    def suspect(self) -> str:
        return self.changed[0].column_name if len(self.changed) == 1 else ""


def store(table: Table, writes: list[Write], options: Options) -> None:
    """Updates go first, so that a period is closed before the next one opens."""
    _write_or_split(table, [write for write in writes if write.old is not None])
    _write_or_split(table, [write for write in writes if write.old is None])
    done = [write for write in writes if not write.entry.failed]
    for write in done:
        write.entry.pk = write.instance.pk
    if done and not options.dry_run:
        _record_history(table, done, options.user)
        old_states = [write.old for write in done if write.old is not None]
        changes.announce(table.model, old_states + [write.instance for write in done])


def report_invalid(table: Table, entry: Entry, error: ValidationError, suspect: str = "") -> None:
    """`suspect` is the column to blame for an error that names no field."""
    columns = {column.attribute: name for name, column in table.columns.items()}
    for attribute, messages in error.update_error_dict({}).items():
        entry.block.report.locked |= any(each.code == "locked" for each in messages)
        column = columns.get(attribute, suspect)
        for message in ValidationError(messages).messages:
            entry.fail(message, column)


def _write_or_split(table: Table, writes: list[Write]) -> None:
    """Checking a constraint costs a query per row, so only a refused batch is searched."""
    if not writes:
        return
    try:
        with transaction.atomic():
            _write(table, writes)
    except (IntegrityError, DataError):
        if len(writes) == 1:
            _explain(table, writes[0])
        else:
            _write_or_split(table, writes[: len(writes) // 2])
            _write_or_split(table, writes[len(writes) // 2 :])


def _write(table: Table, writes: list[Write]) -> None:
    rows, instances = table.model._base_manager, [write.instance for write in writes]
    if writes[0].old is None:
        _insert(table, instances)
        return
    fields = [each for each in table.model._meta.concrete_fields if not each.primary_key]
    changed = [
        each.name
        for each in fields
        if any(vars(w.instance).get(each.attname) != vars(w.old).get(each.attname) for w in writes)
    ]
    # An upsert on the primary key is many times faster than the CASE chains of `bulk_update`.
    rows.bulk_create(instances, update_conflicts=True, update_fields=changed, unique_fields=["pk"])


def _insert(table: Table, instances: list[Any]) -> None:
    """Plain rows go in several times faster than by `bulk_create`, in order."""
    rows = table.model._base_manager.order_by()
    fields = [each for each in table.model._meta.concrete_fields if not each.primary_key]
    highest = rows.aggregate(pk=Max("pk"))["pk"] or 0
    columns = [_column_values(each, instances) for each in fields]
    insert_rows(table.model, [each.name for each in fields], zip(*columns, strict=True))
    added, key, database = rows.filter(pk__gt=highest), table.key_fields, rows.db
    ids = list(added.order_by("pk").values_list("pk", flat=True))
    if len(ids) != len(instances):  # somebody else has added rows too
        by_key = {row[1:]: row[0] for row in added.values_list("pk", *key)}
        ids = [by_key[tuple(amount_of(getattr(each, name)) for name in key)] for each in instances]
    for instance, pk in zip(instances, ids, strict=True):
        instance.pk, instance._state.adding, instance._state.db = pk, False, database


def _column_values(model_field: Any, instances: list[Any]) -> list[Any]:
    if type(model_field) in PLAIN_FIELDS and not getattr(model_field, "auto_now_add", False):
        return [vars(instance)[model_field.attname] for instance in instances]
    if model_field.null and all(vars(each)[model_field.attname] is None for each in instances):
        return [None] * len(instances)
    database = connections[DEFAULT_DB_ALIAS]
    if isinstance(model_field, models.CharField | models.TextField):
        # Most such columns are empty, so each different text is prepared once.
        texts = [vars(instance)[model_field.attname] for instance in instances]
        prepared = {text: model_field.get_db_prep_save(text, database) for text in set(texts)}
        return [prepared[text] for text in texts]
    values = (model_field.pre_save(instance, add=True) for instance in instances)
    return [model_field.get_db_prep_save(value, database) for value in values]


def _explain(table: Table, write: Write) -> None:
    try:
        write.instance.validate_constraints()
        write.instance.validate_unique()
    except ValidationError as error:
        report_invalid(table, write.entry, error, write.suspect)
    else:
        write.entry.fail(_("This row conflicts with what is already stored."))


def _record_history(table: Table, writes: list[Write], user: Any) -> None:
    if not hasattr(table.model, "history"):
        return
    imported = _("Imported from %(file)s")
    ids = defaultdict(list)
    for write in writes:
        if write.old is not None or table.tracks_new_rows:
            reason = getattr(write.instance, "_change_reason", "")
            reason = reason or imported % {"file": write.entry.block.grid.file}
            ids["+" if write.old is None else "~", reason].append(write.instance.pk)
    for (kind, reason), pks in ids.items():
        _copy_to_history(table.model, pks, kind=kind, reason=reason, user=user)


def _copy_to_history(model: Any, pks: list[int], *, kind: str, reason: str, user: Any) -> None:
    """The database copies the rows itself: building them again would double an import's time."""
    history, quote = model.history.model, connection.ops.quote_name
    columns = ", ".join(quote(each.column) for each in history.tracked_fields)
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {quote(history._meta.db_table)} ({columns}, "
            "history_date, history_type, history_change_reason, history_user_id) "
            f"SELECT {columns}, %s, %s, %s, %s FROM {quote(model._meta.db_table)} "
            f"WHERE id IN ({', '.join(['%s'] * len(pks))})",
            [now, kind, reason, user and user.pk, *pks],
        )
