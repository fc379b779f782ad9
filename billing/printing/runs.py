"""Print runs. Letters are typeset a few at a time and joined at the end, which bounds memory."""

import os
import shutil
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar
from zipfile import ZipFile

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.models.statements import Statement
from billing.printing.letters import Letter, render_letters
from billing.printing.statements import statement_letters
from common.errors import Refused
from common.jobs.kinds import Context, JobKind, Outcome
from common.pdf import file_stem, join_pdfs

#: Letters in one step of a job, in one call of Typst, and in one combined file.
CHUNK_SIZE = 200
PIECE_SIZE = 25
PART_SIZE = 5000

#: A command's processes for Typst. It words the letters itself, and could not keep more busy.
TYPESETTERS = min(os.cpu_count() or 1, 4)

#: The folder, inside the job's, for what has been typeset and not yet packed.
PIECES = "pieces"

Item = TypeVar("Item")


class Packing(StrEnum):
    COMBINED = "pdf"
    ZIP = "zip"
    #: Loose files, one for each letter.
    FOLDER = "folder"


class NothingToPrint(Refused):
    pass


def in_groups(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))


@dataclass(frozen=True, kw_only=True)
class PrintRun(JobKind):
    #: What `letters` takes, in the order of printing.
    ids: list[int]
    #: Of the result, without a suffix.
    name: str
    packing: str = Packing.COMBINED

    atomic = False
    threads = TYPESETTERS + 1

    @abstractmethod
    def letters(self, ids: Sequence[int]) -> list[Letter]: ...

    def plan(self) -> list[Any]:
        if not self.ids:
            raise NothingToPrint(_("There is nothing to print."))
        return list(in_groups(self.ids, CHUNK_SIZE))

    def run(self, chunk: list[int], context: Context) -> list[tuple[str, str, int]]:
        """For each file made: its name, its first letter's name and the number of letters."""
        folder = context.folder / PIECES
        folder.mkdir(exist_ok=True)
        letters = self.letters(chunk)
        size = PIECE_SIZE if self.packing == Packing.COMBINED else 1
        pieces = []
        for position, group in enumerate(in_groups(letters, size)):
            file = f"{chunk[0]}-{position}.pdf"
            (folder / file).write_bytes(render_letters(group))
            pieces.append((file, group[0].name, len(group)))
        return pieces

    def finish(self, results: list[Any], context: Context) -> Outcome:
        pieces = [piece for result in results for piece in result]
        if self.packing == Packing.COMBINED:
            files = self._combine(pieces, context.folder)
        elif self.packing == Packing.ZIP:
            files = self._zip(pieces, context.folder)
        else:
            files = [
                source.replace(context.folder / name).name
                for source, name in _named(pieces, context.folder)
            ]
        shutil.rmtree(context.folder / PIECES, ignore_errors=True)
        count = sum(letters for _file, _name, letters in pieces)
        message = _("Documents printed: %(count)s.") % {"count": count}
        return Outcome(message=message, files=files, data=count)

    def _combine(self, pieces: list[Any], folder: Path) -> list[str]:
        parts = list(in_groups(pieces, PART_SIZE // PIECE_SIZE))
        names = []
        for number, part in enumerate(parts, start=1):
            names.append(f"{self.name}.pdf" if len(parts) == 1 else f"{self.name}-{number:03}.pdf")
            join_pdfs([folder / PIECES / file for file, *_rest in part], folder / names[-1])
        return names

    def _zip(self, pieces: list[Any], folder: Path) -> list[str]:
        archive_name = f"{self.name}.zip"
        with ZipFile(folder / archive_name, "w") as archive:
            for source, name in _named(pieces, folder):
                archive.write(source, name)
        return [archive_name]


def _named(pieces: list[Any], folder: Path) -> Iterator[tuple[Path, str]]:
    """Each letter's file and its final name. Two companies may use the same number."""
    taken = set()
    for file, name, _letters in pieces:
        final = f"{file_stem(name)}.pdf"
        if final.casefold() in taken:
            final = f"{file_stem(name)}_{file}"
        taken.add(final.casefold())
        yield folder / PIECES / file, final


@dataclass(frozen=True, kw_only=True)
class PrintStatements(PrintRun):
    def title(self) -> str:
        return _("Printing %(name)s") % {"name": self.name}

    def letters(self, ids: Sequence[int]) -> list[Letter]:
        return statement_letters(ids)


def printable_ids(statements: QuerySet[Statement]) -> list[int]:
    """All but the held ones, by customer, so that a correction follows its statement."""
    order = ("company_id", "customer__code", "month", "revision")
    ready = statements.exclude(status=Statement.Status.HELD)
    return list(ready.order_by(*order).values_list("pk", flat=True))
