"""SQL that tests one column for one word."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db import connection, models

from common.fields import BankAccountField, NipField
from common.finding.functions import Key
from common.finding.stored import DIGEST, column_of, keys_of
from common.finding.words import Word

#: Fewer characters than these are found in nearly every number.
SHORTEST_PART = 4


class Way(StrEnum):
    """By the mark before a field's name in `search_fields`."""

    WITHIN = ""
    WHOLE = "="
    START = "^"
    #: For the number of a meter or a document: whole, or by a part with a digit in it.
    NUMBER = "#"


@dataclass(frozen=True)
class Sql:
    text: str
    params: tuple[Any, ...] = ()

    def within(self, frame: str) -> "Sql":
        return Sql(frame.replace("{}", self.text), self.params)


def joined(connector: str, parts: Iterable[Sql]) -> Sql:
    parts = list(parts)
    text = f" {connector} ".join(part.text for part in parts)
    return Sql(f"({text})", tuple(param for part in parts for param in part.params))


def stored_key(field: Any) -> Key | None:
    keys = keys_of(field.model)
    return next((key for key in (Key.TEXT, Key.DIGITS) if field.column in getattr(keys, key)), None)


def tests_of(field: Any, row: str, way: Way, word: Word) -> list[Sql]:
    """Any of them is a match. `row` is in the table of keys, if the field has one stored."""
    key = stored_key(field)
    column = f"{row}.{column_of(field.column, key)}" if key else f'{row}."{field.column}"'
    if isinstance(field, models.DecimalField):
        amount = word.amount
        return [] if amount is None else [Sql(f"{column} = %s", (amount,))]
    if key is Key.DIGITS or isinstance(field, NipField | BankAccountField):
        is_telling = len(word.digits) >= SHORTEST_PART - 1 and not word.is_whole
        return [_like(column, _pattern(word.digits, way))] if is_telling else []
    if way is Way.NUMBER:
        way = Way.WITHIN if word.has_digit and len(word.text) >= SHORTEST_PART else Way.WHOLE
        if way is Way.WHOLE and not key:
            return [Sql(f"{column} IN (%s, %s)", (word.typed, word.typed.upper()))]
    if key and way is Way.WHOLE:
        tests = [Sql(f"{column} = %s", (text,)) for text in word.spellings]
    elif key:
        tests = [_like(column, _pattern(text, way)) for text in word.spellings]
    else:
        tests = [_unstored(field, column, way, word, text) for text in word.spellings]
    return [joined("AND", [*tests, _whole_number(column, word.text)])] if word.is_whole else tests


def in_digest(row: str, word: Word) -> Sql:
    """True of every row in which a stored key matches."""
    parts = dict.fromkeys(filter(None, (word.text, word.digits)))
    return joined("OR", (_like(f"{row}.{DIGEST}", _pattern(part, Way.WITHIN)) for part in parts))


def _unstored(field: Any, column: str, way: Way, word: Word, text: str) -> Sql:
    """Makes the key only of the rows that cheaper tests leave in doubt."""
    # As Django writes it, which the trigram indexes serve.
    caseless = "UPPER({}::text) LIKE UPPER(%s)" if connection.vendor == "postgresql" else ""

    def like(pattern: str) -> Sql:
        return Sql(caseless.format(column), (pattern,)) if caseless else _like(column, pattern)

    pattern = _pattern(text, way)
    if not word.has_digit and field.column in getattr(field.model, "text_indexed", ()):
        return like(_pattern(word.typed, way))
    outline = re.sub(r"[^\W\d_]", "_", pattern)
    if outline == pattern:
        # With no letter to fold, a whole value can be looked up in an index.
        return Sql(f"{column} = %s", (text,)) if way is Way.WHOLE else like(pattern)
    by_key = _like(f"{Key.TEXT.function}(CAST({column} AS text))", pattern)
    either = joined("OR", [like(pattern), by_key])
    return joined("AND", [like(outline), either]) if word.has_digit else either


def _pattern(text: str, way: Way) -> str:
    literal = re.sub(r"[\\%_]", r"\\\g<0>", text)
    return {Way.WHOLE: literal, Way.START: f"{literal}%"}.get(way, f"%{literal}%")


def _like(column: str, pattern: str) -> Sql:
    return Sql(f"{column} LIKE %s ESCAPE '\\'", (pattern,))


def _whole_number(column: str, number: str) -> Sql:
    spaced = f"(' ' || {column} || ' ')"
    if connection.vendor == "sqlite":
        return Sql(f"{spaced} GLOB %s", (f"*[^0-9]{number}[^0-9]*",))
    return Sql(f"{spaced} ~ %s", (f"[^0-9]{number}[^0-9]",))
