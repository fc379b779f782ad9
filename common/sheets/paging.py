"""Long lists of rows, kept pickled a page at a time, which takes far less memory.

A row that is read from such a list may be a copy. To change it, assign it back.
"""

import pickle
from bisect import bisect
from collections.abc import Iterable, Iterator, MutableSequence
from functools import partial
from itertools import accumulate, chain, islice
from typing import Any, TypeVar

#: Up to this many rows stay in a plain list.
FEW_ROWS = 30_000
PAGE_ROWS = 500

Item = TypeVar("Item", bound=tuple[Any, ...])


class Paged(MutableSequence[Item]):
    """`kind` is the rows' class: `tuple`, or a named one."""

    def __init__(self, kind: type = tuple, items: Iterable[Item] = ()) -> None:
        self._kind = kind
        #: The last is always a list, and takes the new rows.
        self._pages: list[Any] = [[]]
        #: Where each page begins.
        self._starts = [0]
        self._last_read: tuple[Any, list[Item]] = None, []
        self.extend(items)

    def __len__(self) -> int:
        return self._starts[-1] + len(self._pages[-1])

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(map(self._rows_of, self._pages))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self._part(*self._bounds(index))
        page, place = self._locate(index)
        if self._last_read[0] is not self._pages[page]:
            self._last_read = self._pages[page], self._rows_of(self._pages[page])
        return self._last_read[1][place]

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            start, stop = self._bounds(index)
            del self[start:stop]
            for offset, item in enumerate(value):
                self.insert(start + offset, item)
        else:
            page, place = self._locate(index)
            self._opened(page)[place] = value

    def __delitem__(self, index: Any) -> None:
        for each in reversed(range(*self._bounds(index))) if isinstance(index, slice) else [index]:
            page, place = self._locate(each)
            del self._opened(page)[place]
            self._shift(page, -1)

    def insert(self, index: int, value: Item) -> None:
        page, place = self._locate(index) if index < len(self) else (len(self._pages) - 1, index)
        self._opened(page).insert(place, value)
        self._shift(page, 1)

    def append(self, value: Item) -> None:
        last = self._pages[-1]
        last.append(value)
        if len(last) >= PAGE_ROWS:
            self._starts.append(len(self))
            self._pages[-1:] = pickle.dumps(list(map(tuple, last))), []

    def _rows_of(self, page: Any) -> list[Item]:
        if isinstance(page, list):
            return page
        # Named tuples are several times slower to pickle than plain ones.
        rows = pickle.loads(page)
        return rows if self._kind is tuple else list(map(partial(tuple.__new__, self._kind), rows))

    def _opened(self, page: int) -> list[Item]:
        self._pages[page] = self._rows_of(self._pages[page])
        return self._pages[page]

    def _locate(self, index: int) -> tuple[int, int]:
        index = range(len(self))[index]
        page = bisect(self._starts, index) - 1
        return page, index - self._starts[page]

    def _shift(self, page: int, by: int) -> None:
        self._starts[page + 1 :] = [start + by for start in self._starts[page + 1 :]]

    def _bounds(self, part: slice) -> tuple[int, int]:
        start, stop, step = part.indices(len(self))
        if step != 1:
            raise ValueError("Only consecutive rows can be sliced.")
        return start, max(start, stop)

    def _part(self, start: int, stop: int) -> MutableSequence[Item]:
        """A long part shares its whole pages with this list."""
        if stop - start <= PAGE_ROWS:
            return [self[index] for index in range(start, stop)]
        pages, sizes = [], []
        for page, first, end in zip(
            self._pages, self._starts, [*self._starts[1:], len(self)], strict=True
        ):
            if size := max(min(end, stop) - max(first, start), 0):
                is_shared = size == end - first and isinstance(page, bytes)
                skipped = max(start - first, 0)
                pages.append(page if is_shared else self._rows_of(page)[skipped:][:size])
                sizes.append(size)
        part = Paged[Item](self._kind)
        part._pages, part._starts = [*pages, []], [0, *accumulate(sizes)]
        return part


def collected(items: Iterable[Item], kind: type = tuple) -> MutableSequence[Item]:
    items = iter(items)
    first = list(islice(items, FEW_ROWS + 1))
    return first if len(first) <= FEW_ROWS else Paged(kind, chain(first, items))


def room_for(count: int, kind: type) -> MutableSequence[Any]:
    """An empty list that is to take about that many rows."""
    return [] if count <= FEW_ROWS else Paged(kind)
