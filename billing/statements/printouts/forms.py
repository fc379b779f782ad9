"""Which of a worded statement's texts are its own, so that a print run can share the rest."""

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
    seller, *others = letter["parties"]
    own = {
        "frame": letter["frame"] | {"title": text(letter["frame"]["title"], Kind.RIGHT)},
        "dates": [(name, text(value, Kind.RIGHT)) for name, value in letter["dates"]],
        "addressee": list(map(text, letter["addressee"])),
        "parties": [seller, *([role, text(name), text(more)] for role, name, more in others)],
        "payment": _payment(letter["payment"], blanks),
        "tables": [
            (title, [[_row(row, blanks) for row in section] for section in sections])
            for title, sections in letter["tables"]
        ],
        "ksef": letter["ksef"] and _ksef(letter["ksef"], blanks),
        "totals": _totals(letter["totals"], blanks),
        "basis": letter["basis"] | {key: text(letter["basis"][key]) for key in ("text", "blends")},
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


def _payment(payment: Data, blanks: Blanks) -> Data:
    return payment | {
        "amount": blanks.text(payment["amount"], Kind.FIRST),
        "words": blanks.text(payment["words"]),
        "facts": [(name, blanks.text(value, Kind.FIRST)) for name, value in payment["facts"]],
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
        if not working and _size(name) < LONG_CHARGE:
            name = text(name, Kind.FIRST)
        return [kind, name, text(working), *[text(each, Kind.RIGHT) for each in figures]]
    return row


def _totals(totals: Data, blanks: Blanks) -> Data:
    *rows, total = (
        [name, *[blanks.text(each, Kind.RIGHT) for each in figures]]
        for name, *figures in (*totals["rows"], totals["total"])
    )
    return totals | {"rows": rows, "total": total, "split": blanks.text(totals["split"])}


def _ksef(ksef: Data, blanks: Blanks) -> Data:
    code = blanks.code(ksef["code"], ksef["link"])
    return ksef | {"number": blanks.text(ksef["number"]), "code": code, "link": "blank:"}


def _consumption(chart: Data, blanks: Blanks) -> Data:
    return chart | {
        "bars": [
            (place, blanks.bar(height), blanks.text(figure, Kind.OVER_BAR))
            for place, height, figure in chart["bars"]
        ],
        "year_facts": [
            (blanks.text(name, Kind.FIRST), blanks.text(value, Kind.LAST))
            for name, value in chart["year_facts"]
        ],
    }
