"""The base of every job that writes sheets to one file for download."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from common.jobs.kinds import Context, JobKind, Outcome
from common.sheets.writer import Sheet, write_download

ROWS_AT_ONCE = 10_000
PROGRESS_EVERY = 2000


class SheetJob(JobKind):
    atomic = False

    @abstractmethod
    def count_rows(self) -> int: ...

    @abstractmethod
    def file_name(self) -> str:
        """Ends in `.xlsx` or `.csv`."""

    @abstractmethod
    def sheets(self) -> Sequence[Sheet]: ...

    def plan(self) -> list[int]:
        return [self.count_rows()]

    def is_small(self, chunks: list[Any]) -> bool:
        return chunks[0] <= ROWS_AT_ONCE

    def run(self, chunk: int, context: Context) -> int:
        written = count()

        def counted(rows: Iterable[Any]) -> Iterator[Any]:
            for row in rows:
                if (done := next(written)) % PROGRESS_EVERY == 0:
                    context.progress(min(done, chunk), chunk)
                yield row

        sheets = [replace(sheet, rows=counted(sheet.rows)) for sheet in self.sheets()]
        path = context.folder / self.file_name()
        with path.open("wb") as file:
            write_download(sheets, file, path.suffix[1:])
        return next(written)

    def finish(self, results: list[int], context: Context) -> Outcome:
        return Outcome(
            counts={_("Rows"): sum(results)}, files=[self.file_name()] if results else []
        )
