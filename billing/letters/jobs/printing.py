"""Print runs. Letters are typeset a few at a time and joined at the end, which bounds memory."""

import shutil
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from django.utils.translation import gettext as _

from billing.ksef.queries.sending import lacking_number
from billing.statements.printouts.forms import statement_form
from billing.statements.printouts.letters import Letter, order_letters, order_stencilled
from billing.statements.printouts.statements import statement_letters
from common.batches import in_groups
from common.errors import Refused
from common.jobs.kinds import Context, JobKind, Outcome
from common.pdf import file_stem, join_pdfs
from common.processes import usable_cores

#: Letters in one step of a job, in one call of Typst, and in one combined file.
CHUNK_SIZE = 200
PIECE_SIZE = 25
PART_SIZE = 5000
#: With fewer statements, stencils take longer to make than they save.
STENCILS_FROM = 200

#: A command's processes for Typst. It words the letters itself, and could not keep more busy.
TYPESETTERS = min(usable_cores(), 4)

#: The folder, inside the job's, for what has been typeset and not yet packed.
PIECES = "pieces"


class Packing(StrEnum):
    COMBINED = "pdf"
    ZIP = "zip"
    #: Loose files, one for each letter.
    FOLDER = "folder"


class Piece(NamedTuple):
    """A typeset file. A step stores it as a JSON list."""

    file: str
    #: That of its first letter.
    name: str
    letters: int


class NothingToPrint(Refused):
    pass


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

    @property
    def piece_size(self) -> int:
        return PIECE_SIZE if self.packing == Packing.COMBINED else 1

    def order(self, letters: Sequence[Letter]) -> Callable[[], bytes]:
        return order_letters(letters)

    def plan(self) -> list[Sequence[int]]:
        if not self.ids:
            raise NothingToPrint(_("There is nothing to print."))
        return list(in_groups(self.ids, CHUNK_SIZE))

    def run(self, chunk: list[int], context: Context) -> list[Piece]:
        folder = context.folder / PIECES
        folder.mkdir(exist_ok=True)
        letters = self.letters(chunk)
        # All are ordered at once, so the typesetters have work while the next chunk is worded.
        orders = [(group, self.order(group)) for group in in_groups(letters, self.piece_size)]
        pieces = []
        for position, (group, collect) in enumerate(orders):
            file = f"{chunk[0]}-{position}.pdf"
            (folder / file).write_bytes(collect())
            pieces.append(Piece(file, group[0].name, len(group)))
        return pieces

    def finish(self, results: list[list[Piece]], context: Context) -> Outcome:
        pieces = [Piece(*stored) for result in results for stored in result]
        if self.packing == Packing.COMBINED:
            files = self._combine(pieces, context.folder)
        elif self.packing == Packing.ZIP:
            files = self._zip(pieces, context.folder)
        else:
            files = [
                source.replace(context.folder / name).name
                for source, name in _named(pieces, context.folder)
            ]
        count = sum(piece.letters for piece in pieces)
        message = _("Documents printed: %(count)s.") % {"count": count}
        return Outcome(message=message, files=files, data=count)

    def tidy(self, context: Context) -> None:
        shutil.rmtree(context.folder / PIECES, ignore_errors=True)

    def _combine(self, pieces: list[Piece], folder: Path) -> list[str]:
        parts = list(in_groups(pieces, PART_SIZE // self.piece_size))
        names = [f"{self.name}-{number:03}.pdf" for number in range(1, len(parts) + 1)]
        if len(parts) == 1:
            names = [f"{self.name}.pdf"]

        def join(part: Sequence[Piece], name: str) -> str:
            join_pdfs([folder / PIECES / piece.file for piece in part], folder / name)
            return name

        with ThreadPoolExecutor(TYPESETTERS) as threads:
            return list(threads.map(join, parts, names))

    def _zip(self, pieces: list[Piece], folder: Path) -> list[str]:
        archive_name = f"{self.name}.zip"
        with ZipFile(folder / archive_name, "w") as archive:
            for source, name in _named(pieces, folder):
                archive.write(source, name)
        return [archive_name]


def _named(pieces: list[Piece], folder: Path) -> Iterator[tuple[Path, str]]:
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

    @property
    def is_stencilled(self) -> bool:
        return self.packing == Packing.COMBINED and len(self.ids) >= STENCILS_FROM

    @property
    def piece_size(self) -> int:
        return CHUNK_SIZE if self.is_stencilled else super().piece_size

    def order(self, letters: Sequence[Letter]) -> Callable[[], bytes]:
        if self.is_stencilled:
            return order_stencilled(letters, statement_form)
        return super().order(letters)

    def finish(self, results: list[list[Piece]], context: Context) -> Outcome:
        outcome = super().finish(results, context)
        if not (count := len(lacking_number(self.ids))):
            return outcome
        warning = _("Still without a KSeF number, so not to be handed out: %(count)s.")
        return replace(outcome, warning=warning % {"count": count})
