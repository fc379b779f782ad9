"""A row's history in plain sentences."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Field
from django.utils.formats import date_format
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from common import formatting
from common.fields import amount_of

LONGEST_VALUE = 200


def sentences(record: Any, earlier: Any) -> list[str]:
    """What one entry of a history table did, given the entry before it."""
    if record.history_type == "-":
        return [_("Deleted.")]
    if record.history_type == "+":
        return [_("Added.")]
    said = list(_changes(record, earlier)) if earlier else []
    return said or ([] if record.history_change_reason else [_("Saved with no change.")])


def shown_value(field: Field, value: object) -> str:
    """Empty for an empty field. For a foreign key, `value` is the id."""
    value = amount_of(value)
    if value is None or value == "":
        return ""
    if field.is_relation:
        target: Any = field.related_model
        row = target._base_manager.filter(pk=value).first()
        return str(row) if row else _("a record since deleted")
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Decimal):
        return formatting.trimmed(value, at_least=min(getattr(field, "decimal_places", 0), 2))
    if isinstance(value, date):
        return date_format(value)
    return Truncator(str(value)).chars(LONGEST_VALUE)


def _changes(record: Any, earlier: Any) -> Iterator[str]:
    for field in record.instance_type._meta.concrete_fields:
        before, after = (
            amount_of(getattr(each, field.attname, None)) for each in (earlier, record)
        )
        # A field with no label of its own is bookkeeping.
        if before == after or field._verbose_name is None:
            continue
        facts = {
            "field": capfirst(field.verbose_name),
            "old": shown_value(field, before),
            "new": shown_value(field, after),
        }
        if not facts["old"]:
            yield _("“%(field)s” was set to %(new)s.") % facts
        elif not facts["new"]:
            yield _("“%(field)s” was cleared. It was %(old)s.") % facts
        else:
            yield _("“%(field)s” was changed from %(old)s to %(new)s.") % facts
