"""Widgets turn a cell into a value and back. A cell that they cannot read is a `ValueError`."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from import_export.widgets import Widget

from common.fields import NipField, ZlotyField
from common.sheets import dates, numbers
from common.sheets.grid import Shown, cell_text
from common.sheets.text import fold, is_garbled, visible
from common.tables.earlier_labels import EARLIER_LABELS
from common.tables.units import normal_unit

DASHES = ("-", "–", "—")
EARLIEST_YEAR = 1950
YES = frozenset({"tak", "t", "x", "1", "yes", "y", "true", "prawda"})
NO = frozenset({"nie", "n", "0", "no", "false", "falsz"})
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffd]")
_TEN_DIGIT_NUMBER = re.compile(r"\d{10}[.,]0+|\d[.,]\d{9}[eE]\+0?9")


@dataclass
class Source:
    """What a widget may know of the column that it is about to read."""

    #: Equal cells may come only once.
    cells: Iterable[Any] = ()
    unit: str = ""
    decimal_mark: str | None = None
    #: Whether the sheet's dates, taken together, prove that the month comes first.
    month_first: bool = False
    user: Any = None
    #: Tells the user how the cell being read was understood.
    remark: Callable[[str], None] = lambda message: None
    #: The model and code of each record that this import has already refused.
    refused: set[tuple[type, str]] = field(default_factory=set)
    heading: str = ""

    def texts(self) -> Iterator[str]:
        return (cell for cell in self.cells if cell and type(cell) is str)


def in_every_language(text: Any) -> set[str]:
    """With the wordings of earlier releases, which their files still carry."""
    spellings = set()
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            spellings.add(str(text))
    return spellings.union(*(EARLIER_LABELS.get(spelling, ()) for spelling in spellings))


class Cell(Widget):
    #: Whether the value depends on the row's earlier cells, and so cannot be remembered.
    reads_row = False
    is_text = False
    #: Those that a user may give a column whose heading names none.
    other_units: Sequence[str] = ()

    def bind(self, model_field: Any) -> None:
        self.model_field = model_field

    def prepare(self, source: Source) -> None:
        """Look at the whole column first. A `ValueError` refuses all of it."""
        self.source = source

    def accepts_unit(self, unit: str) -> bool:
        return True

    def describe(self) -> str:
        """What the column takes, for a template's guide."""
        return _("text")

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return value


class Text(Cell):
    is_text = True

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> Any:
        if isinstance(value, float) and abs(value) >= 10**numbers.MOST_DIGITS:
            raise lost_digits()
        text = str(cell_text(value))
        if not text.isascii():
            text = unicodedata.normalize("NFC", visible(text)).strip()
        if _CONTROL.search(text):
            raise ValueError(_("The text holds a damaged or invisible character. Type it again."))
        if isinstance(value, date):
            self.source.remark(_("The spreadsheet holds a date here. Check that it is no slip."))
        elif is_garbled(text):
            self.source.remark(_("The Polish letters look garbled. Check this text."))
        return text


class Nip(Text):
    """Programs that take a NIP for a number write it as `7491778645.0` or `7.491778645E+09`."""

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> str:
        text = super().clean(value)
        if _TEN_DIGIT_NUMBER.fullmatch(text):
            return str(int(Decimal(text.replace(",", "."))))
        return "" if text in DASHES else text


def lost_digits() -> ValueError:
    return ValueError(
        _(
            "The spreadsheet turned this code into a number or a date, and lost part of it. "
            "Format the column as text and type the code again."
        )
    )


class Number(Cell):
    """`factors` lead from other units to the stored one. Exports keep `shown` decimals."""

    def __init__(
        self, unit: str = "", *, factors: dict[str, str] | None = None, shown: int | None = None
    ) -> None:
        super().__init__()
        self.unit, self.shown = unit, shown
        self.other_units = (*self.other_units, *(factors or ()))
        parts = normal_unit(unit).split("/")
        self.factors = {"/".join(parts[:end]): Decimal(1) for end in range(len(parts) + 1)}
        self.factors |= {normal_unit(name): Decimal(by) for name, by in (factors or {}).items()}

    def bind(self, model_field: Any) -> None:
        super().bind(model_field)
        self.is_whole = isinstance(model_field, models.IntegerField)
        self.places: int = getattr(model_field, "decimal_places", 0)
        self.step = Decimal(1).scaleb(-min(self.places, 3 if self.shown is None else self.shown))

    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.marks = numbers.Marks(numbers.proved_mark(source.texts()), source.decimal_mark)
        if not self.accepts_unit(source.unit):
            raise self.wrong_unit(source.unit, self.unit)

    def accepts_unit(self, unit: str) -> bool:
        return not unit or normal_unit(unit) in self.factors

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> Decimal | int | None:
        if value == "" or value in DASHES:
            return None
        amount, unit = self.read(value)
        amount = numbers.fit(self.convert(amount, unit, row), self.places)
        return int(amount) if self.is_whole else amount

    def read(self, value: Any) -> tuple[Decimal, str]:
        if isinstance(value, float):
            return numbers.from_float(value), ""
        if isinstance(value, Decimal):
            return value, ""
        if isinstance(value, Shown):
            return value.number, self.unit_shown(value.unit)
        if isinstance(value, date):
            raise ValueError(_("The spreadsheet holds a date here. Expected a number."))
        digits, unit = numbers.split_unit(str(value))
        return numbers.parse_number(digits, self.places, self.marks), unit

    @property
    def has_unit(self) -> bool:
        return bool(self.unit)

    def unit_shown(self, unit: str) -> str:
        """A format's unit may be left over from other use, so it must agree with the heading."""
        if unit != "%" and not self.has_unit:
            return ""
        shown, headed = normal_unit(unit), normal_unit(self.source.unit)
        if (
            shown
            and headed
            and not f"{headed}/".startswith(f"{shown}/")
            and not shown.startswith(f"{headed}/")
        ):
            message = _("The cell is shown in %(shown)s, but its heading says %(headed)s.")
            raise ValueError(message % {"shown": unit, "headed": self.source.unit})
        return unit

    def convert(self, amount: Decimal, unit: str, row: Any) -> Decimal:
        if not self.accepts_unit(unit):
            raise self.wrong_unit(unit, self.unit)
        unit = unit or self.source.unit
        return amount * self.factors[normal_unit(unit)] if unit else amount

    def wrong_unit(self, unit: str, expected: str) -> ValueError:
        return ValueError(
            _("The unit “%(unit)s” does not fit here. Expected: %(expected)s.")
            % {"unit": unit, "expected": expected or self.describe()}
        )

    def describe(self) -> str:
        return ", ".join(filter(None, [pgettext("numeric value", "number"), self.unit]))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        if not isinstance(value, Decimal):
            return value
        short = value.quantize(self.step)
        return short if short == value else value.normalize()


class Day(Cell):
    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.month_first = source.month_first or dates.proves_month_first(set(source.texts()))
        self.remark = ""
        if dates.looks_half_converted(source.cells):
            self.remark = _(
                "Some dates of this column are text and some are date cells, whose day and month "
                "the spreadsheet may have swapped. Check them, or import the original text file."
            )
            if self.month_first:
                raise ValueError(self.remark)
        elif self.month_first:
            self.remark = _("The dates of this column were read with the month first.")

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> date | None:
        if value == "" or value in DASHES:
            return None
        if self.remark:
            self.source.remark(self.remark)
            self.remark = ""
        if isinstance(value, datetime):
            value = dates.local_day(value)
        if isinstance(value, date) and value.year < EARLIEST_YEAR:
            raise ValueError(_("The spreadsheet shows a small number as a date here."))
        return dates.parse_date(cell_text(value), month_first=self.month_first)

    def describe(self) -> str:
        return _("date")


class Month(Cell):
    """A calendar month, stored as its first day."""

    is_text = True

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> date | None:
        if value == "":
            return None
        text = cell_text(value)
        return (dates.month_named(text) or dates.parse_date(text)).replace(day=1)

    def describe(self) -> str:
        return _("month")

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str | None:
        return value and f"{value:%Y-%m}"


class Flag(Cell):
    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> bool:
        word = fold(cell_text(value))
        if word in YES:
            return True
        if word in NO or value == "" or value in DASHES:
            return False
        raise ValueError(_("Expected “yes”, “no” or an empty cell."))

    def describe(self) -> str:
        return _("yes, or empty")


class Choice(Cell):
    """Takes a choice's key, its label in any language, or one of its `synonyms`."""

    def __init__(self, **synonyms: Sequence[str]) -> None:
        super().__init__()
        self.synonyms = synonyms

    def bind(self, model_field: Any) -> None:
        super().bind(model_field)
        self.labels = dict(model_field.flatchoices)

    def prepare(self, source: Source) -> None:
        super().prepare(source)
        self.keys = {
            fold(spelling): key
            for key, label in self.labels.items()
            for spelling in (*self.synonyms.get(key, ()), *in_every_language(label))
        }
        self.keys |= {fold(str(key)): key for key in self.labels}

    def clean(self, value: Any, row: Any = None, **kwargs: Any) -> Any:
        if value == "" or value in DASHES:
            return ""
        if (word := fold(cell_text(value))) in self.keys:
            return self.keys[word]
        raise ValueError(_("Expected one of: %(choices)s.") % {"choices": self.describe()})

    def describe(self) -> str:
        return ", ".join(self.render(key, labelled=is_polish()) for key in self.labels)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return str(self.labels.get(value, value or "")) if kwargs.get("labelled") else value


def is_polish() -> bool:
    """Polish files carry labels; English ones carry the keys, which are English already."""
    return (translation.get_language() or "").startswith("pl")


def widget_for(model_field: Any) -> Cell:
    if getattr(model_field, "choices", None):
        return Choice()
    if isinstance(model_field, NipField):
        return Nip()
    if isinstance(model_field, models.BooleanField):
        return Flag()
    if isinstance(model_field, models.DateField):
        return Day()
    if isinstance(model_field, models.DecimalField):
        return Number("zł" if isinstance(model_field, ZlotyField) else "")
    if isinstance(model_field, models.IntegerField):
        return Number()
    return Text()
