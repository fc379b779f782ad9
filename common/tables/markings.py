"""Acts on what a sheet says beside its values: hidden, struck through, commented on."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.sheets.grid import Place
from common.sheets.paging import room_for
from common.tables.blocks import Block, Record, column_name
from common.tables.report import LONGEST_VALUE, Problem


def heed_markings(block: Block) -> None:
    """A record that is hidden or struck out as a whole is left out. The rest gets a warning."""
    markings, warnings = block.grid.markings, block.report.warnings
    if not markings:
        return
    kept = room_for(len(block.records), Record)
    for record in block.records:
        places = dict(_places(block, record))
        if all(place.row in markings.hidden_rows for place in places.values()):
            warnings.append(Problem(_("This row is hidden, and was left out."), record.number))
        elif markings.struck.issuperset(places.values()):
            message = _("This row is struck through, and was left out.")
            warnings.append(Problem(message, record.number))
        else:
            kept.append(record)
            for column, place in places.items():
                warnings += _doubts(block, record, column, place)
    block.records = kept


def _places(block: Block, record: Record) -> Iterator[tuple[str, Place]]:
    """Where the filled cells that the import reads stand, by column."""
    for column, heading in block.headings.items():
        if record.cells[heading.index] == "":
            continue
        if record.origins is None:
            yield column, Place(record.number, heading.index)
        elif column in record.origins:
            number, origin = record.origins[column]
            yield column, Place(number, origin.index)


def _doubts(block: Block, record: Record, column: str, place: Place) -> Iterator[Problem]:
    markings = block.grid.markings
    if place.row in markings.hidden_rows:
        yield Problem(_("This row is hidden, but was read."), place.row)
    if place.column in markings.hidden_columns:
        heading = record.origins[column][1] if record.origins else block.headings[column]
        message = _("This column is hidden, but was read.")
        yield Problem(message, block.header.number, column_name(heading))
    if place in markings.struck:
        yield block.problem(_("This cell is struck through, but was read."), record, column)
    if comment := " ".join(markings.comments.get(place, "").split())[:LONGEST_VALUE]:
        message = _("This cell has a comment: “%(comment)s”.") % {"comment": comment}
        yield block.problem(message, record, column)
