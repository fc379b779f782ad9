"""A worded statement as a form, so that a print run can share its layout.

Labels are blanks too, which keeps each beside its value when the page's text is copied.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from common.stencils.forms import Blanks, Form, Kind

Data = dict[str, Any]

#: In bytes. `letter.typ` and `statement.typ` set longer texts in another way.
LONG_TITLE, LONG_ADDRESSEE, LONG_PARTIES, LONG_WORDS, LONG_CHARGE = 35, 171, 400, 90, 38


def statement_form(letter: Data) -> Form | None:
    if letter["correction"] or _has_long_text(letter):
        return None
    blanks = Blanks()
    text = blanks.text
    own = {
        "frame": letter["frame"] | {"title": text(letter["frame"]["title"], Kind.RIGHT)},
        "dates": _pairs(letter["dates"], blanks),
        "addressee": list(map(text, letter["addressee"])),
        "parties": [list(map(text, party)) for party in letter["parties"]],
        "payment": _payment(letter["payment"], blanks),
        "columns": _figures(letter["columns"], blanks),
        "tables": [
            (title, [[_row(row, blanks) for row in section] for section in sections])
            for title, sections in letter["tables"]
        ],
        "ksef": letter["ksef"] and _ksef(letter["ksef"], blanks),
        "totals": _totals(letter["totals"], blanks),
        "basis": _basis(letter["basis"], blanks),
        "consumption": letter["consumption"] and _consumption(letter["consumption"], blanks),
    }
    return blanks.form(letter | own)


def _has_long_text(letter: Data) -> bool:
    payment = letter["payment"]
    return (
        _size(letter["frame"]["title"]) >= LONG_TITLE
        or _size(*letter["addressee"]) >= LONG_ADDRESSEE
        or sum(_size(*party) for party in letter["parties"]) >= LONG_PARTIES
        or (not payment["code"] and _size(payment["words"]) >= LONG_WORDS)
    )


def _size(*texts: str) -> int:
    return len("".join(texts).encode())


def _pairs(pairs: Iterable[tuple[str, str]], blanks: Blanks) -> list[tuple[str, str]]:
    return [(blanks.text(name, Kind.FIRST), blanks.text(value, Kind.LAST)) for name, value in pairs]


def _figures(row: Sequence[str], blanks: Blanks) -> list[str]:
    name, *figures = row
    name = blanks.text(name, Kind.FIRST) if _size(name) < LONG_CHARGE else name
    return [name, *[blanks.text(each, Kind.RIGHT) for each in figures]]


def _payment(payment: Data, blanks: Blanks) -> Data:
    return payment | {
        "label": blanks.text(payment["label"], Kind.FIRST),
        "amount": blanks.text(payment["amount"], Kind.FIRST),
        "words": blanks.text(payment["words"]),
        "facts": [[blanks.text(each, Kind.FIRST) for each in fact] for fact in payment["facts"]],
        "code": blanks.code(payment["code"]),
        "balance": blanks.text(payment["balance"], Kind.FIRST),
        "remainder": blanks.text(payment["remainder"], Kind.NEXT),
    }


def _row(row: list[str], blanks: Blanks) -> list[str]:
    text = blanks.text
    if row[0] == "head":
        kind, point, terms, working, subtotal = row
        point, terms = text(point, Kind.FIRST), text(terms, Kind.NEXT)
        return [kind, point, terms, text(working), text(subtotal, Kind.LAST)]
    if row[0] == "line":
        kind, name, working, *figures = row
        name, *figures = _figures([name, *figures], blanks)
        return [kind, name, text(working), *figures]
    return [row[0], text(row[1])]


def _totals(totals: Data, blanks: Blanks) -> Data:
    return {
        "header": _figures(totals["header"], blanks),
        "rows": [_figures(row, blanks) for row in totals["rows"]],
        "total": _figures(totals["total"], blanks),
        "split": blanks.text(totals["split"]),
    }


def _basis(basis: Data, blanks: Blanks) -> Data:
    return basis | {key: blanks.text(basis[key]) for key in ("text", "blends")}


def _ksef(ksef: Data, blanks: Blanks) -> Data:
    code = blanks.code(ksef["code"], ksef["link"])
    return ksef | {"number": blanks.text(ksef["number"]), "code": code, "link": "blank:"}


def _consumption(chart: Data, blanks: Blanks) -> Data:
    return chart | {
        "bars": [
            (place, blanks.bar(height), blanks.text(figure, Kind.OVER_BAR))
            for place, height, figure in chart["bars"]
        ],
        "year_facts": _pairs(chart["year_facts"], blanks),
    }
