"""A list's search box, one table at a time.

Django joins every searched table and tests each joined row, twice: to count and to fetch. Here each
table is scanned once on its own, and the list is then narrowed by keys.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import Model, Q, QuerySet
from django.utils.text import smart_split, unescape_string_literal

#: Up to this many matching keys are fetched; more stay a subquery.
FETCHED_KEYS = 500
LOOKUPS = {"=": "iexact", "^": "istartswith"}

Field = tuple[list[str], str]


def search(rows: QuerySet, search_fields: Iterable[str], text: str) -> QuerySet:
    """The rows in which every word is found in some field. Quotes keep words together."""
    fields = [
        (name.lstrip("=^").split("__"), LOOKUPS.get(name[0], "icontains")) for name in search_fields
    ]
    for word in smart_split(text.replace("\0", "")):
        if len(word) > 1 and word[0] in "\"'" and word[0] == word[-1]:
            word = unescape_string_literal(word)
        rows = rows.filter(_matching(rows.model, fields, word))
    return rows


def _matching(model: type[Model], fields: list[Field], word: str) -> Q:
    own = Q()
    related = defaultdict(list)
    for (first, *rest), lookup in fields:
        if rest:
            related[first].append((rest, lookup))
        else:
            own |= Q(
                *((f"{first}__{lookup}", spelling) for spelling in _spellings(word)),
                _connector=Q.OR,
            )
    found = Q(pk__in=_keys(model._base_manager.filter(own), "pk")) if own else Q()
    for name, further in related.items():
        relation: Any = model._meta.get_field(name)
        matches = relation.related_model._base_manager.filter(
            _matching(relation.related_model, further, word)
        )
        if relation.one_to_many:
            found |= Q(pk__in=_keys(matches, relation.field.attname))
        else:
            found |= Q(**{f"{name}__in": _keys(matches, "pk")})
    return found


def _keys(rows: QuerySet, column: str) -> Any:
    keys = rows.order_by().values_list(column, flat=True)
    few = list(keys[: FETCHED_KEYS + 1])
    return few if len(few) <= FETCHED_KEYS else keys


def _spellings(word: str) -> list[str]:
    """SQLite ignores case in ASCII letters only, so `łąka` would not find `Łąka`."""
    if word.isascii() or connection.vendor != "sqlite":
        return [word]
    return sorted({word, word.lower(), word.capitalize(), word.upper()})
