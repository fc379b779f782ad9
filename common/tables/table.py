"""A table's definition: a django-import-export resource, with labels and a key."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from import_export.fields import Field
from import_export.resources import ModelResource

from common.fields import CURRENCY, Zloty, ZlotyField, amount_of
from common.periods import month_end
from common.sheets.archives import ERROR_VALUE, NO_STORED_VALUE
from common.sheets.grid import Grid
from common.tables.blocks import Block
from common.tables.codes import Reference
from common.tables.entries import Entry
from common.tables.quick_checks import quick_check_of
from common.tables.report import SheetReport
from common.tables.run import Options, Run
from common.tables.widgets import Cell, Day, Number, widget_for

#: An empty cell in a column that has a default says nothing, as if the column were absent.
UNSAID: Any = object()


class Column(Field):
    """The label and the widget default to what the model field at `attribute` suggests.

    An import stores only the model's own fields; a longer path is a scope or a parent's column.
    """

    def __init__(
        self,
        attribute: str | None = None,
        widget: Cell | None = None,
        *,
        label: Any = None,
        column_name: str | None = None,
        exported: bool = True,
        required: bool | None = None,
    ) -> None:
        super().__init__(attribute, column_name, widget)
        self.label, self.exported, self.required = label, exported, required

    def bind(self, model: type[Model]) -> None:
        self.model_field: Any = _field_at(model, self.attribute or "")
        if not isinstance(self.widget, Cell):
            self.widget: Any = widget_for(self.model_field)
        self.widget.bind(self.model_field)
        self.is_reference = isinstance(self.widget, Reference)
        self.is_stored = self.model_field is not None and "__" not in self.attribute
        self.path = (
            f"{self.attribute}__{self.widget.field}" if self.is_reference else self.attribute
        )
        self._is_plainly_valid = quick_check_of(self.model_field)
        self.label = self.label or getattr(self.model_field, "verbose_name", self.column_name)

    @property
    def heading(self) -> str:
        unit = self.widget.unit if isinstance(self.widget, Number) else ""
        label = str(capfirst(self.label))
        return f"{label} [{unit}]" if unit and "[" not in label else label

    @property
    def is_required(self) -> bool:
        field = self.model_field
        if self.required is not None:
            return self.required
        return field is not None and not field.blank and not field.has_default()

    @property
    def accepts_default(self) -> bool:
        """Whether one value may stand in for this key column in a whole sheet."""
        return self.is_reference or isinstance(self.widget, Day)

    def read(self, cell: Any, row: dict[str, Any]) -> Any:
        """The cell's value, checked as the model field checks a form's."""
        if isinstance(cell, str) and cell.startswith(("#", "Err:")):
            _refuse_error_value(cell)
        value, field = self.widget.clean(cell, row), self.model_field
        if field is None:
            return value
        if value is None or (isinstance(value, str) and not value):
            if self.is_required:
                raise ValueError(_("This cell cannot be empty."))
            if field.has_default() and not field.blank:
                return UNSAID
            return None if field.null or self.is_reference else ""
        if self.is_reference or self._is_plainly_valid(value):
            return value
        if isinstance(field, ZlotyField):
            value = Zloty(value, CURRENCY)
        try:
            return amount_of(field.clean(value, None))
        except ValidationError as error:
            raise ValueError(" ".join(error.messages)) from None

    def value_of(self, instance: Model) -> Any:
        value = amount_of(self.get_value(instance))
        return self.widget.code_of(value) if self.is_reference and value else value


@dataclass(frozen=True)
class Selection:
    """Which rows to export. They are always narrowed to what `user` may see."""

    user: Any = None
    company: Any = None
    month: date | None = None
    #: A list's filtered rows, of the table's model or of one in `Table.lists`.
    listed: QuerySet | None = None


class Table(ModelResource):
    """`Meta.fields` gives the columns in order, and `Meta.import_id_fields` the key."""

    name: ClassVar[str]
    #: Tables are imported in this order, so that a row comes after those that it names.
    rank: ClassVar[int] = 500
    importable: ClassVar[bool] = True
    #: Other headings that a column answers to.
    aliases: ClassVar[Mapping[str, Sequence[str]]] = {}
    #: Headings that belong in such a file but carry nothing to store.
    informative: ClassVar[Sequence[Any]] = ()
    #: A table of records that the same rows create or update first, such as a point for its terms.
    parent: ClassVar[type[Table] | None] = None
    #: For a sheet of several kinds of record: the tables that read each row in turn, in its place.
    stages: ClassVar[Sequence[type[Table]]] = ()
    #: Other models whose lists export this table, each with the lookup that leads to it.
    lists: ClassVar[dict[type[Model], str]] = {}
    #: The date field that a month is selected by.
    month_field: ClassVar[str] = ""
    #: Values that `dehydrate_<column>` methods need beside the columns' own.
    extra_values: ClassVar[Sequence[str]] = ()
    export_ordering: ClassVar[Sequence[str]] = ("pk",)
    #: Whether the table travels in a company's workbook.
    in_workbook: ClassVar[bool] = True
    #: Whether a new row gets a history entry, as a changed one always does.
    tracks_new_rows: ClassVar[bool] = True
    #: Fields that tell apart records with the same key, for a table that overrides `identify`.
    key_extension: ClassVar[Sequence[str]] = ()
    #: Whether the good rows of a file may be taken without the bad ones.
    allows_partial: ClassVar[bool] = False
    #: A reference whose rows need comparing only with each other, so that a large file can be
    #: loaded in shares. Each of the calls from `identify` to `review` then gets one share.
    shared_by: ClassVar[str] = ""
    #: For a table whose header resembles another's: it needs all the columns of one of these sets,
    #: unless the user or the sheet's name asks for it.
    telltales: ClassVar[Sequence[set[str]]] = ()

    class Meta:
        batch_size = 2000
        chunk_size = 2000

    def __init__(self, user: Any = None) -> None:
        super().__init__()
        self.user, self.model = user, self._meta.model
        self.columns: dict[str, Column] = {
            column.column_name: column for column in self.get_import_fields()
        }
        for column in self.columns.values():
            column.bind(self.model)
        self.key = [self.columns[name] for name in self.get_import_id_fields() if name != "id"]

    @classmethod
    def field_from_django_field(cls, field_name: str, django_field: Any, readonly: bool) -> Column:
        return Column(field_name, column_name=field_name)

    @classmethod
    def loaded_as(cls) -> Sequence[type[Table]]:
        return cls.stages or [*filter(None, [cls.parent]), cls]

    @classmethod
    def title(cls) -> str:
        return str(capfirst(cls._meta.model._meta.verbose_name_plural))

    @classmethod
    def is_listed_by(cls, model: type[Model]) -> bool:
        return model is cls._meta.model or model in cls.lists

    @classmethod
    def aliases_of(cls, column: str) -> Sequence[str]:
        return cls.aliases.get(column, ())

    @classmethod
    def permits(cls, user: Any, *actions: str) -> bool:
        """Whether the user may do any of `view`, `add` and `change`. A command may do all."""
        options = cls._meta.model._meta
        return user is None or any(
            user.has_perm(f"{options.app_label}.{action}_{options.model_name}")
            for action in actions
        )

    @property
    def key_fields(self) -> list[str]:
        """The model's own columns whose values make up an entry's key."""
        own = (column.model_field.attname for column in self.key if column.is_stored)
        return [*own, *self.key_extension]

    def get_queryset(self) -> QuerySet:
        return self.model._default_manager.visible_to(self.user)

    # Import, in the order of the calls.

    @classmethod
    def reshape(cls, grid: Grid, options: Options, report: SheetReport) -> Block | None:
        """Recognise a layout of this table other than a header with a record in each row."""
        return None

    def conditions(self, options: Options) -> AbstractContextManager[Any]:
        """What must hold while this table's rows are checked and stored."""
        return nullcontext()

    def complete(self, row: dict[str, Any]) -> None:
        """Add what follows from a row's cells, before its key is taken."""

    def identify(self, entries: list[Entry]) -> None:
        """Extend each row's key by the `key_extension` of the record that the row means."""

    def sift(self, entries: list[Entry]) -> list[Entry]:
        """Leave out the rows that others of the same key supersede. They count as repeated."""
        return entries

    def arrange(self, entries: list[Entry]) -> list[Entry]:
        """Order or leave out the rows that were read."""
        return entries

    def prepare(self, entries: list[Entry], run: Run) -> None:
        """Called before any of the rows is stored. It may add to `run.conclusions`."""

    def is_parent_only(self, entry: Entry) -> bool:
        """Whether the row describes just its `parent` record."""
        return False

    def may_write(self, row: dict[str, Any], stored: Model | None) -> bool:
        """Whether the row is this user's to create or change."""
        return True

    def init_instance(self, row: Any = None) -> Any:
        """A copy of one blank record, which is several times faster to make than a new one."""
        if self._blank is None:
            return self.model()
        instance = self.model.__new__(self.model)
        instance.__dict__ = self._blank | {"_state": ModelState()}
        return instance

    @cached_property
    def _blank(self) -> dict[str, Any] | None:
        has_own_defaults = any(
            callable(field.default) for field in self.model._meta.fields if field.has_default()
        )
        return None if has_own_defaults else vars(self.model())

    def import_instance(self, instance: Any, row: dict[str, Any], **kwargs: Any) -> None:
        """Set the row's values, which are already clean. May raise `ValidationError`."""
        for name, value in row.items():
            if not (column := self.columns[name]).is_stored:
                continue
            if column.is_reference and value is not None:
                # All that assigning does for a saved record, without its slow checks.
                vars(instance)[column.model_field.attname] = value.pk
                column.model_field.set_cached_value(instance, value)
            else:
                setattr(instance, column.attribute, value)

    def validate_instance(self, instance: Any, *args: Any, **kwargs: Any) -> None:
        """Cells were checked as they were read; constraints are left to the database."""
        instance.clean()

    def review(self, entries: list[Entry]) -> Iterable[tuple[Entry, str, str]]:
        """Warnings on the rows just stored: the entry, a column and a sentence."""
        return ()

    def company_id(self, entry: Entry) -> int | None:
        """Whose row it is, for the log."""
        company = entry.row.get("company")
        return company.pk if company and self.may_write(entry.row, None) else None

    # Export.

    def select(self, selection: Selection) -> QuerySet:
        rows, listed = self.get_queryset(), selection.listed
        if listed is not None:
            lookup = "pk" if listed.model is self.model else self.lists[listed.model]
            rows = rows.filter(**{f"{lookup}__in": listed.order_by().values("pk")})
        if selection.company is not None and (path := getattr(self.model, "company_path", "")):
            rows = rows.filter(**{path: selection.company.pk})
        if selection.month and self.month_field:
            days = (selection.month, month_end(selection.month))
            rows = rows.filter(**{f"{self.month_field}__range": days})
        return rows.order_by(*self.export_ordering)

    def export_values(self, selection: Selection) -> Iterator[dict[str, Any]]:
        """Plain values, because building model instances would take most of an export's time."""
        paths = {column.path for column in self.get_export_fields() if column.path}
        values = self.select(selection).values(*paths.union(self.extra_values))
        return self.iter_queryset(values)

    def get_export_fields(self, selected_fields: Any = None) -> list[Column]:
        return [column for column in self.columns.values() if column.exported]


def _field_at(model: Any, path: str) -> Any:
    field = None
    for name in path.split("__"):
        try:
            field = model._meta.get_field(name)
        except FieldDoesNotExist:
            return None
        model = field.related_model
    return field


def _refuse_error_value(cell: str) -> None:
    if cell == NO_STORED_VALUE:
        raise ValueError(
            _("This formula was never computed. Open the file in a spreadsheet and save it again.")
        )
    if ERROR_VALUE.fullmatch(cell):
        raise ValueError(_("The spreadsheet shows an error in this cell."))
