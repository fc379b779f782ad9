"""Prints each letter from a stencil where one fits, and has Typst set the others whole."""

import threading
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from common.pdf import encode
from common.stencils.binding import Binder
from common.stencils.cutting import Leaf, Stencil, cut
from common.stencils.filling import Drawing, draw, lines_of
from common.stencils.forms import Form, FormMaker
from common.stencils.lettering import DoesNotFit

#: A stencil costs Typst about as much as this many letters, so a rarer form gets none.
WORTH_CUTTING = 4
MOST_STENCILS, MOST_COUNTED = 1000, 20_000

#: A form, and how many lines each blank has that needs several.
_Shape = tuple[str, tuple[tuple[int, int], ...]]

_pressing = threading.Lock()


def print_letters(layout: str, data: dict[str, Any], form_of: FormMaker) -> bytes:
    """The pages that Typst would make of `data`. Stencils are kept for the next call."""
    with _pressing:
        press = _press(layout, tuple(sorted(data["logos"].items())))
        return press.print(data["letters"], form_of).finish(data["title"])


class _Press:
    def __init__(self, layout: str, logos: tuple[tuple[str, str], ...]) -> None:
        self._cut = partial(cut, layout, {"title": "", "logos": dict(logos)})
        self._stencils: dict[_Shape, Stencil] = {}
        self._seen: Counter[int] = Counter()

    def print(self, letters: list[dict[str, Any]], form_of: FormMaker) -> Binder:
        if len(self._stencils) > MOST_STENCILS or len(self._seen) > MOST_COUNTED:
            self._stencils, self._seen = {}, Counter()
        forms = {
            place: form
            for place, letter in enumerate(letters)
            if (form := form_of(letter)) and form.is_sound
        }
        filled = self._filled(forms)
        whole = self._cut([encode(each) for at, each in enumerate(letters) if at not in filled])
        binder = Binder()
        for place in range(len(letters)):
            for leaf, drawing in filled.get(place, ()):
                binder.add_filled(leaf, drawing)
            for leaf in () if place in filled else next(whole):
                binder.add_whole(leaf)
        return binder

    def _filled(self, forms: Mapping[int, Form]) -> dict[int, list[tuple[Leaf, Drawing]]]:
        """A form with a line for each blank tells the widths, and so which stencil is needed."""
        lines, filled = {}, {}
        for place, stencil in self._stencils_of(forms, {place: {} for place in forms}).items():
            with suppress(DoesNotFit):
                blanks = (blank for leaf in stencil for blank in leaf.blanks)
                lines[place] = lines_of(blanks, forms[place].values)
        counts = {
            place: {number: len(each) for number, each in own.items() if len(each) > 1}
            for place, own in lines.items()
        }
        for place, stencil in self._stencils_of(forms, counts).items():
            with suppress(DoesNotFit):
                values = forms[place].values
                filled[place] = [(e, draw(e.blanks, values, lines[place])) for e in stencil]
        return filled

    def _stencils_of(
        self, forms: Mapping[int, Form], counts: Mapping[int, dict[int, int]]
    ) -> dict[int, Stencil]:
        shapes = {at: (forms[at].encoded, tuple(own.items())) for at, own in counts.items()}
        wanted = {}
        for place, shape in shapes.items():
            if shape not in self._stencils:
                self._seen[hash(shape)] += 1
                if self._seen[hash(shape)] >= WORTH_CUTTING:
                    wanted[shape] = place
        encoded = [forms[place].with_lines(counts[place]) for place in wanted.values()]
        self._stencils.update(zip(wanted, self._cut(encoded), strict=True))
        return {at: self._stencils[each] for at, each in shapes.items() if each in self._stencils}


_press = lru_cache(maxsize=4)(_Press)
