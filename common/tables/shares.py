"""Divides a large file's records so that they can be loaded a share at a time."""

from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, MutableSequence

from common.sheets.paging import Paged
from common.tables.blocks import Block, Record
from common.tables.reading import BlockReader

#: About this many rows are held as entries at once.
SHARE_ROWS = 20_000

Share = dict[Block, MutableSequence[Record]]


def shares_of(readers: Mapping[Block, BlockReader], column: str) -> Iterator[Share]:
    """All the rows that name one record in `column` are in one share, in the files' order."""
    if not column or sum(len(block.records) for block in readers) <= SHARE_ROWS:
        yield {block: block.records for block in readers}
        return
    owners = {block: array("q", reader.ids_in(column)) for block, reader in readers.items()}
    counts: Counter[int] = Counter()
    for ids in owners.values():
        counts.update(ids)
    share_of, rows = {}, 0
    for owner, count in counts.items():
        share_of[owner] = rows // SHARE_ROWS
        rows += count
    shares: dict[int, Share] = {
        number: {block: Paged(Record) for block in readers} for number in share_of.values()
    }
    for block in readers:
        for record, owner in zip(block.records, owners.pop(block), strict=True):
            shares[share_of[owner]][block].append(record)
        block.records = []
    for number in list(shares):
        yield shares.pop(number)
