"""The tables of a tariff are judged together, once all of them are stored."""

from collections import defaultdict
from contextlib import AbstractContextManager

from common.notes import note
from common.phrases import say
from common.tables.entries import Entry
from common.tables.run import Options, Run
from decisions.resources.base import CompanyTable
from tariffs.locks import erratum
from tariffs.models.versions import TariffVersion
from tariffs.operations.watch import Watch, in_words


class WatchedTable(CompanyTable):
    def conditions(self, options: Options) -> AbstractContextManager[None]:
        return erratum(options.erratum)

    def prepare(self, entries: list[Entry], run: Run) -> None:
        conclusion = run.conclusions.setdefault(Watch, _Conclusion(run.options.erratum))
        assert isinstance(conclusion, _Conclusion)
        conclusion.include([entry for entry in entries if self.may_write(entry.row, None)])


class _Conclusion:
    """What a page would have had confirmed becomes a warning, on the row that it concerns."""

    def __init__(self, reason: str) -> None:
        self._reason, self._watch = reason, Watch()
        self._entries: list[Entry] = []

    def include(self, entries: list[Entry]) -> None:
        self._watch.include(entry.row["company"].pk for entry in entries)
        self._entries += entries

    def __call__(self) -> None:
        verdict = self._watch.conclude(self._reason)
        rows = defaultdict(list)
        for entry in self._entries:
            if entry.pk is not None:
                tariff = entry.row["tariff"]
                rows[tariff.pk if isinstance(tariff, TariffVersion) else entry.pk].append(entry)
        for pk, entries in rows.items():
            by_group = {each.row.get("group"): each for each in entries}
            for doubt in verdict.doubts.get(pk, ()):
                entry = by_group.get(doubt.group, entries[0])
                entry.warn(in_words(doubt))
            if held := verdict.held.get(pk):
                entries[0].warn(say(note("erratum_waits", number=held.number)))
