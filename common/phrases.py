"""Puts notes into words. Each app lists its wording in a `phrases` module or package."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache

from django.utils.formats import date_format
from django.utils.translation import get_language
from django_stubs_ext import StrOrPromise

from common import formatting
from common.discovery import import_part_everywhere
from common.notes import Fact, Note

_phrases: dict[str, StrOrPromise] = {}


def register_phrases(phrases: Mapping[str, StrOrPromise]) -> None:
    _phrases.update(phrases)
    _phrase.cache_clear()


def say(note: Note) -> str:
    """The note as a sentence in the active language. A fact called `about` stands before it."""
    _discover()
    return _said(note, get_language())


def _said(note: Note, language: str) -> str:
    words = {name: _in_words(fact, language) for name, fact in note.facts}
    sentence = _phrase(note.code, language) % words
    return f"{words['about']}: {sentence}" if "about" in words else sentence


@cache
def _phrase(code: str, language: str) -> str:
    return str(_phrases[code])


@cache
def _discover() -> None:
    import_part_everywhere("phrases")


def _in_words(fact: Fact, language: str) -> str:
    if isinstance(fact, Note):
        return _said(fact, language)
    if isinstance(fact, date):
        return _day(fact, language)
    if isinstance(fact, Decimal):
        return formatting.number(fact)
    return str(fact)


@lru_cache(maxsize=1024)
def _day(day: date, language: str) -> str:
    return date_format(day)
