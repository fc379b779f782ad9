"""Widgets for codes, which name a record. A code is matched loosely only if one record fits."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from difflib import get_close_matches
from functools import cached_property, reduce
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from import_export.widgets import ForeignKeyWidget

from common.bulk import instances_of
from common.formatting import NO_BREAK_SPACE
from common.sheets.grid import cell_text
from common.sheets.text import plain, visible
from common.tables.widgets import DASHES, Source, Text, lost_digits

# Comparing a code with its neighbours is slow, and a file of wrong codes gains nothing from it.
MOST_SUGGESTIONS = 50
NEIGHBOURS = 500
# With fewer codes than this in a column, only their records are loaded, not the whole scope.
FEW_CODES = 1000
_SHORTENED_NUMBER = re.compile(r"\d[.,]\d+E\+\d\d")
_WHOLE_NUMBER = re.compile(r"0*(\d+?)(?:[.,]0+)?", re.ASCII)
_DASH = re.compile(r"[‐‑–—−]")


class AlreadyRefused(ValueError):
    """The cell depends on something whose error is reported elsewhere."""


def loose(code: str) -> str:
    """Without case, spaces and diacritics; a number also without its leading zeros."""
    if code.isascii() and code.isdigit():
        return code.lstrip("0") or "0"
    code = "".join(_DASH.sub("-", plain(visible(code))).split()).lstrip("'")
    whole = _WHOLE_NUMBER.fullmatch(code)
    return whole[1] if whole else code


class Codes:
    """The codes known within one company, tariff or other scope."""

    def __init__(self, codes: Iterable[str]) -> None:
        self.codes = set(codes)
        self.suggestions_left = MOST_SUGGESTIONS

    def fitting(self, text: str) -> list[str]:
        if text in self.codes:
            return [text]
        # Spreadsheets drop leading zeros but never add them.
        return [
            code
            for code in self._by_loose.get(loose(text), ())
            if not (text.isdigit() and code.isdigit() and len(text) > len(code))
        ]

    def hint(self, text: str) -> str:
        """A sentence to append to "there is no such code", or nothing."""
        close = self._by_loose.get(loose(text), [])
        if not close and self.suggestions_left:
            self.suggestions_left -= 1
            place = bisect(self._sorted, loose(text))
            near = self._sorted[max(0, place - NEIGHBOURS) : place + NEIGHBOURS]
            close = [self._by_loose[key][0] for key in get_close_matches(loose(text), near)]
        if not close:
            return ""
        return " " + _("Did you mean %(codes)s?") % {"codes": ", ".join(sorted(close))}

    @cached_property
    def _by_loose(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for code in self.codes:
            index[loose(code)].append(code)
        return index

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._by_loose)


class Symbol(Text):
    """A code kept as text, spelled as a known one if exactly one fits.

    `within` names the earlier column that gives the scope, such as the company.
    """

    def __init__(self, within: str | None = None) -> None:
        super().__init__()
        self.within, self.reads_row = within, bool(within)

    @property
    def is_optional(self) -> bool:
        return getattr(self.model_field, "blank", False)

    def known(self, scope: Any) -> Iterable[str]:
        raise NotImplementedError

    def unknown(self, text: str, codes: Codes) -> None:
        """Called for a code that nothing fits."""

    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.scopes: dict[Any, Codes] = {}
        self.matched: dict[tuple[Any, Any], Any] = {}

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> Any:
        if value == "" or (value in DASHES and self.is_optional):
            return ""
        if self.within and self.within not in row:
            raise AlreadyRefused
        scope = row[self.within] if self.within else None
        key = getattr(scope, "pk", None), value
        if key not in self.matched:
            if isinstance(value, date) or _SHORTENED_NUMBER.fullmatch(cell_text(value)):
                raise lost_digits()
            text = super().clean(value).replace(NO_BREAK_SPACE, " ")
            if scope not in self.scopes:
                self.scopes[scope] = Codes(self.known(scope))
            self.matched[key] = self.match(text, scope)
        return self.matched[key]

    def match(self, text: str, scope: Any) -> Any:
        codes = self.scopes[scope]
        if text in codes.codes:
            return text
        fitting = self.fitting(text, codes)
        if len(fitting) != 1:
            self.unknown(text, codes)
            return text
        self.source.remark(_("Read as %(code)s, the only code that fits.") % {"code": fitting[0]})
        return fitting[0]

    def fitting(self, text: str, codes: Codes) -> list[str]:
        return codes.fitting(text)

    def describe(self) -> str:
        return _("code")


class Code(Symbol):
    """A record's own code. `by` is the lookup from its model to the scope, if not named alike."""

    def __init__(self, within: str | None = "company", *, by: str | None = None) -> None:
        super().__init__(within)
        self.by = by or within

    def bind(self, model_field: Any) -> None:
        super().bind(model_field)
        self.model, self.field = model_field.model, model_field.name

    def records(self, scope: Any) -> QuerySet:
        records = self.model._default_manager.visible_to(self.source.user).order_by()
        return records.filter(**{self.by: scope}) if self.by else records

    def known(self, scope: Any) -> Iterable[str]:
        return self.records(scope).values_list(self.field, flat=True)

    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.written = set(map(cell_text, source.cells))

    def not_found(self, text: str, codes: Codes) -> str:
        details = {"kind": self.model._meta.verbose_name, "code": text}
        return _("Not found: %(kind)s “%(code)s”.") % details + codes.hint(text)

    def fitting(self, text: str, codes: Codes) -> list[str]:
        # A file that has both `007` and `7` speaks of two records.
        return [code for code in codes.fitting(text) if code not in self.written]


class Reference(Code, ForeignKeyWidget):
    """A foreign key, written as the related record's code. Records are loaded once per scope."""

    def __init__(
        self,
        model: type[Model],
        field: str = "code",
        *,
        within: str | None = "company",
        by: str | None = None,
    ) -> None:
        ForeignKeyWidget.__init__(self, model, field)
        self.within, self.by, self.reads_row = within, by or within, bool(within)

    def bind(self, model_field: Any) -> None:
        self.model_field = model_field

    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.loaded: dict[Any, dict[str, Model]] = {}

    def fitting(self, text: str, codes: Codes) -> list[str]:
        return codes.fitting(text)

    def match(self, text: str, scope: Any) -> Model:
        if scope not in self.loaded:
            self.loaded[scope] = self._load(scope)
        code, loaded = super().match(text, scope), self.loaded[scope]
        if code not in loaded:
            loaded[code] = self.records(scope).get(**{self.field: code})
        return loaded[code]

    def unknown(self, text: str, codes: Codes) -> None:
        if (self.model, text) in self.source.refused:
            raise AlreadyRefused
        raise ValueError(self.not_found(text, codes))

    def _load(self, scope: Any) -> dict[str, Model]:
        codes, records = self.scopes[scope], self.records(scope)
        if len(self.written) < FEW_CODES:
            wanted = [code for text in self.written for code in codes.fitting(text)]
            records = records.filter(**{f"{self.field}__in": wanted})
        return {self.code_of(record): record for record in instances_of(records)}

    def code_of(self, record: Model) -> Any:
        return reduce(getattr, self.field.split("__"), record)
