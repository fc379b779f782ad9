"""Has Typst lay forms and letters out, and takes their pages apart."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import pairwise
from typing import Any

import pikepdf

from common.batches import in_groups
from common.pdf import UNDATED, compiled, compiler_for, encode
from common.stencils.filling import Blank

#: In one call of Typst, whose memory grows with the pages.
AT_ONCE = 25
#: Asked of the finished document. The labels are those of `style.typ` and `stencil.typ`.
_SURVEY = """(
  first_pages: query(<sheet-start>).map(start => start.location().page()),
  blanks: query(<blank>).zip(query(<blank-end>)).map(((start, end)) => {
    let (page, x, y) = start.location().position()
    let right = end.location().position().x
    start.value + (page: page, left: x.pt(), right: right.pt(), bottom: y.pt())
  }),
)"""


@dataclass(frozen=True, eq=False)
class Leaf:
    """One page, and the blanks on it."""

    #: Kept open, since `page` is read from it.
    source: pikepdf.Pdf
    page: pikepdf.Page
    blanks: list[Blank]


Stencil = list[Leaf]


def cut(layout: str, shared: dict[str, Any], letters: Sequence[str]) -> Iterator[Stencil]:
    """`letters` are JSON. `shared` is the rest of the layout's data."""
    opening = f'{encode(shared)[:-1]},"letters":['
    for group in in_groups(letters, AT_ONCE):
        encoded = f"{opening}{','.join(group)}]}}"
        with compiler_for(layout, encoded) as compiler:
            source = pikepdf.open(BytesIO(compiled(compiler, UNDATED)))
            survey = json.loads(compiler.eval(_SURVEY, format="json"))
        found = defaultdict(list)
        for each in survey["blanks"]:
            found[each["page"]].append(each)
        leaves = [_leaf(source, page, found[at]) for at, page in enumerate(source.pages, start=1)]
        for first, following in pairwise([*survey["first_pages"], len(leaves) + 1]):
            yield leaves[first - 1 : following - 1]


def _leaf(source: pikepdf.Pdf, page: pikepdf.Page, found: list[dict[str, Any]]) -> Leaf:
    height = float(page.mediabox[3])
    return Leaf(source, page, [Blank.reported(each, height) for each in found])
