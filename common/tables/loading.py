"""Loads the blocks of one table: compares each row with what is stored, checks it, writes it."""

from collections import Counter
from copy import copy
from datetime import date
from decimal import Decimal
from typing import Any
from zlib import crc32

from django.core.exceptions import ValidationError
from django.db.models import Count, Model
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common import formatting
from common.batches import in_groups
from common.bulk import refresh_statistics_midway
from common.dated import Dated, overlap_message, overlaps
from common.slips import CodeKey, code_of, lookalikes, zero_prices
from common.tables.blocks import Block
from common.tables.entries import Entry, without_repeats
from common.tables.reading import BlockReader
from common.tables.report import KEPT, Change
from common.tables.run import Run
from common.tables.shares import shares_of
from common.tables.storing import Write, report_invalid, store
from common.tables.table import Column, Table

Values = list[tuple[str, str, str]]


def load(table_class: type[Table], blocks: list[Block[Table]], run: Run) -> None:
    for block in blocks:
        block.grid.rows = []
        if not table_class.shared_by:
            block.records = list(block.records)  # its stages know a record by its identity
    loader = None
    for stage in table_class.loaded_as():
        loader = Loader(stage, run, loader)
        loader.load(blocks)
    for block in blocks:
        block.records = []  # the next table needs the memory


class Loader:
    def __init__(self, table_class: type[Table], run: Run, parent: "Loader | None") -> None:
        self.table, self.run, self.parent = table_class(run.options.user), run, parent
        user = run.options.user
        self.may = {action: table_class.permits(user, action) for action in ("add", "change")}
        self.stored_key = [column for column in self.table.key if column.is_stored]
        self.needed = [c for c in self.table.columns.values() if c.is_stored and c.is_required]
        self.readers: dict[Block, BlockReader] = {}
        #: What a parent's rows wrote, by record, for the main table to report as its own.
        self.writes: dict[int, Write] = {}
        #: By record, why it was refused here or by an earlier one of `Table.stages`.
        self.refusals: dict[int, tuple[str, ...]] = parent.refusals if parent else {}
        self.kept: Counter[tuple[Block, bool]] = Counter()
        self.batches = 0
        self.scopes: set[Any] = set()
        self.new_codes: dict[CodeKey, Entry] = {}
        self.column_of = {each.attribute: name for name, each in self.table.columns.items()}

    def load(self, blocks: list[Block[Table]]) -> None:
        table = self.table
        self.is_parent = type(table) is not blocks[0].table.loaded_as()[-1]
        self.readers = {block: BlockReader(table, block, self.run) for block in blocks}
        for share in shares_of(self.readers, "" if self.parent else table.shared_by):
            self._load_share(
                [entry for block in blocks for entry in self.readers[block].read(share[block])]
            )

    def _load_share(self, read: list[Entry]) -> None:
        table = self.table
        for entry in read if self.refusals else ():
            if (reasons := self.refusals.get(id(entry.record))) is not None:
                entry.failed, entry.reasons = True, tuple(dict.fromkeys(reasons + entry.reasons))
        table.identify([entry for entry in read if not entry.failed])
        entries = without_repeats(table.sift(read))
        if not self.is_parent and len(entries) < len(read):
            for block, count in (
                Counter(e.block for e in read) - Counter(e.block for e in entries)
            ).items():
                block.report.repeated += count
        entries = table.arrange(entries)
        with table.conditions(self.run.options):
            sound = [entry for entry in entries if not entry.failed]
            table.prepare(sound, self.run)
            for batch in in_groups(sound, table._meta.batch_size):
                self._load_batch(list(batch))
                self.batches += 1
                if self.batches > 1 and self.batches.bit_count() == 1:  # as the rows double
                    refresh_statistics_midway(table.model)
                self.run.advance(len(batch), table.title())
        written = [entry for entry in entries if entry.pk is not None]
        self._check_overlaps(written)
        self._warn_of_lookalikes()
        for entry, column, message in table.review(written):
            entry.warn(message, column)
        for entry in entries:
            if entry.failed:
                self.readers[entry.block].note_refused(entry)
                if entry.block.table.stages:
                    self.refusals[id(entry.record)] = entry.reasons
                if not self.is_parent:
                    entry.block.rejected.append(entry)
                    entry.block.report.rejected += 1
            elif company_id := table.company_id(entry):
                self.run.company_ids.add(company_id)

    def _load_batch(self, entries: list[Entry]) -> None:
        stored = self._stored(entries)
        writes = {entry: self._prepare(entry, stored.get(entry.key)) for entry in entries}
        pending = [write for write in writes.values() if write and not write.entry.failed]
        store(self.table, pending, self.run.options)
        if issubclass(self.table.model, Dated):
            self.scopes.update(write.instance.scope for write in pending)
        if self.table.model.price_fields or self.table.model.code_key:
            self._note_slips(pending)
        for entry, write in writes.items():
            if entry.failed:
                continue
            if not self.is_parent:
                self._count(entry, write)
            elif write:
                self.writes[id(entry.record)] = write

    def _note_slips(self, writes: list[Write]) -> None:
        for write in writes:
            if write.entry.failed:
                continue
            for name, doubt in zero_prices(write.instance, write.old):
                write.entry.warn(doubt, self.column_of.get(name, ""))
            if write.old is None and (key := code_of(write.instance)):
                self.new_codes[key] = write.entry

    def _warn_of_lookalikes(self) -> None:
        model = self.table.model
        for key, doubt in lookalikes(model, self.new_codes):
            self.new_codes[key].warn(doubt, self.column_of.get(model.code_key[1], ""))

    def _stored(self, entries: list[Entry]) -> dict[tuple[Any, ...], Model]:
        names = self.table.key_fields
        rows = self.table.get_queryset().order_by()
        for position, name in enumerate(names):
            values = {entry.key[position] for entry in entries}
            if None not in values:
                rows = rows.filter(**{f"{name}__in": values})
        # The filters may match many more rows than the keys do, and most rows are new.
        keys = {entry.key for entry in entries}
        ids = [row[0] for row in rows.values_list("pk", *names) if row[1:] in keys]
        rows = self.table.get_queryset().order_by().filter(pk__in=ids)
        columns = self.table.columns.values()
        if related := [
            c.attribute
            for c in columns
            if c.is_stored and c.is_reference and c not in self.stored_key
        ]:
            rows = rows.select_related(*related)
        return {tuple(getattr(row, name) for name in names): row for row in rows}

    def _prepare(self, entry: Entry, old: Model | None) -> Write | None:
        """The write that the row asks for, or None if it changes nothing or cannot be made."""
        table, row = self.table, entry.row
        if table.is_parent_only(entry):
            return None
        write = None
        try:
            write = self._creation(entry) if old is None else self._update(entry, old)
            if write is None:
                return None
            if not table.may_write(row, old):
                entry.fail(_("You may not change this company's data."), "company")
            elif not self.may["add" if old is None else "change"]:
                message = (
                    _("You may not add: %(kind)s.")
                    if old is None
                    else _("You may not change: %(kind)s.")
                )
                entry.fail(message % {"kind": table.model._meta.verbose_name_plural})
            else:
                if isinstance(write.instance, Dated):
                    write.instance.checked_with_siblings = True
                table.validate_instance(write.instance)
        except ValidationError as error:
            report_invalid(table, entry, error, write.suspect if write else "")
            return None
        return write

    def _creation(self, entry: Entry) -> Write | None:
        for column in self.needed:
            if column.column_name not in entry.row:
                message = _("This row is new, so it needs the column “%(label)s” (%(key)s).")
                entry.fail(message % {"label": column.heading, "key": column.column_name})
        if entry.failed:
            return None
        instance = self.table.init_instance(entry.row)
        self.table.import_instance(instance, entry.row)
        return Write(entry, instance)

    def _update(self, entry: Entry, old: Model) -> Write | None:
        for column in self.stored_key:
            if column.is_reference and column.column_name in entry.row:
                setattr(old, column.attribute, entry.row[column.column_name])
        instance = copy(old)
        self.table.import_instance(instance, entry.row)
        columns = (self.table.columns[name] for name in entry.row)
        changed = [
            column
            for column in columns
            if column not in self.table.key and column.value_of(instance) != column.value_of(old)
        ]
        if not changed:
            return None
        replaced = repr((old.pk, [column.value_of(old) for column in changed]))
        self.run.replaced = crc32(replaced.encode(), self.run.replaced)
        return Write(entry, instance, old, changed)

    def _count(self, entry: Entry, write: Write | None) -> None:
        report = entry.block.report
        writes = [*self._earlier_writes(entry), *([(self, write)] if write else [])]
        if not writes:
            report.unchanged += 1
            return
        is_new = writes[-1][1].old is None
        report.new += is_new
        report.changed += not is_new
        if self.kept[entry.block, is_new] < KEPT:
            self.kept[entry.block, is_new] += 1
            values = [value for loader, each in writes for value in loader._values(each)]
            key = (_shown(column, entry.row.get(column.column_name)) for column in self.table.key)
            report.changes.append(
                Change(entry.record.number, " · ".join(filter(None, key)), is_new, values)
            )

    def _earlier_writes(self, entry: Entry) -> list[tuple["Loader", Write]]:
        if (parent := self.parent) is None:
            return []
        write = parent.writes.get(id(entry.record))
        return [*parent._earlier_writes(entry), *([(parent, write)] if write else [])]

    def _values(self, write: Write) -> Values:
        if write.old is not None:
            return [
                (c.heading, _shown(c, c.value_of(write.old)), _shown(c, c.value_of(write.instance)))
                for c in write.changed
            ]
        columns = (self.table.columns[name] for name in write.entry.row)
        own = (column for column in columns if column.is_stored and column not in self.table.key)
        values = ((c.heading, "", _shown(c, c.value_of(write.instance))) for c in own)
        return [value for value in values if value[2]]

    def _check_overlaps(self, written: list[Entry]) -> None:
        """Judged on the outcome, since one file may both shorten a period and add the next."""
        if not self.scopes:
            return
        model, by_pk = self.table.model, {entry.pk: entry for entry in written}
        owner = model.overlap_scope[0]
        for owners in in_groups(list({scope[0] for scope in self.scopes}), 2000):
            theirs = model._base_manager.filter(**{f"{owner}__in": owners}).order_by()
            several = theirs.values(owner).annotate(rows=Count("pk")).filter(rows__gt=1)
            siblings = model._base_manager.filter(**{f"{owner}__in": several.values(owner)})
            for earlier, later in overlaps(siblings):
                row, other = (later, earlier) if later.pk in by_pk else (earlier, later)
                if entry := by_pk.get(row.pk):
                    message = overlap_message(other)
                    if other.pk in by_pk:
                        place = by_pk[other.pk].place_for(entry)
                        message += " " + _("See %(other)s.") % {"other": place}
                    entry.fail(message)


def _shown(column: Column, value: Any) -> str:
    if isinstance(value, Model):
        value = getattr(value, column.widget.field)
    value = column.widget.render(value, labelled=True)
    if isinstance(value, Decimal):
        return formatting.number(value)
    if isinstance(value, date):
        return date_format(value)
    if isinstance(value, bool):
        return _("yes") if value else ""
    return "" if value is None else str(value)
