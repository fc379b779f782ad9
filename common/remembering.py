"""Keeps in memory what was made of each owner's rows, for as long as those rows stay the same.

The database is asked for the rows' content every time, so no edit, by any door, can be missed.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from hashlib import blake2b
from typing import Any, Generic, NamedTuple, TypeVar

from django.db.models import Aggregate, Func, QuerySet, TextField

Made = TypeVar("Made")


class Rows(NamedTuple):
    rows: QuerySet
    #: The lookup of the owner's id.
    owner: str
    #: By default, all of the table's own.
    columns: Sequence[str] = ()


class _RowText(Func):
    function = "json_array"
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="ROW(%(expressions)s)::text")


class _Joined(Aggregate):
    template = "group_concat(%(expressions)s)"

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="string_agg(%(expressions)s, ',')")


class Memory(Generic[Made]):
    def __init__(self) -> None:
        self._kept: dict[int, tuple[bytes, Made]] = {}

    def recall(
        self,
        owners: Collection[int],
        sources: Sequence[Rows],
        make: Callable[[list[int]], Mapping[int, Made]],
    ) -> dict[int, Made]:
        """`make` gets the owners whose rows have changed, and must read nothing but `sources`."""
        digests, kept = _digests(sources), dict(self._kept)
        changed = [pk for pk in owners if pk not in kept or kept[pk][0] != digests[pk]]
        if changed:
            kept |= {pk: (digests[pk], made) for pk, made in make(changed).items()}
            self._kept = kept
        return {pk: kept[pk][1] for pk in owners if pk in kept}


def _digests(sources: Sequence[Rows]) -> defaultdict[int, bytes]:
    digests: defaultdict[int, bytes] = defaultdict(bytes)
    for rows, owner, columns in sources:
        columns = columns or [each.attname for each in rows.model._meta.concrete_fields]
        texts = rows.order_by().values_list(owner).annotate(text=_Joined(_RowText(*columns)))
        for pk, text in texts:
            digests[pk] = blake2b(digests[pk] + text.encode(), digest_size=16).digest()
    return digests
