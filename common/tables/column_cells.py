"""A column's cells, for the widgets that look at all of them before they read any."""

from collections.abc import Iterator, Sequence
from copy import copy
from itertools import chain
from typing import Any, Self

from common.sheets.paging import Paged
from common.tables.blocks import Record

#: Enough for the meters of any town. A column with more is read anew each time.
MOST_KEPT = 100_000


class ColumnCells:
    """Can be gone through many times. Of a paged list, it gives equal cells only once."""

    def __init__(self, records: Sequence[Record], index: int | None) -> None:
        self._records, self._index = records, index
        self._extra: list[Any] = []
        self._kept = self._different() if isinstance(records, Paged) else list(self._all())

    def __iter__(self) -> Iterator[Any]:
        return chain(self._all() if self._kept is None else self._kept, self._extra)

    def also(self, cell: Any) -> Self:
        longer = copy(self)
        longer._extra = [cell]
        return longer

    def _all(self) -> Iterator[Any]:
        index = self._index
        return iter(()) if index is None else (record.cells[index] for record in self._records)

    def _different(self) -> list[Any] | None:
        # A number that is shown as a text equals that text, but is read differently.
        seen = {}
        for cell in self._all():
            seen[cell if type(cell) is str else (type(cell), cell)] = cell
            if len(seen) > MOST_KEPT:
                return None
        return list(seen.values())
