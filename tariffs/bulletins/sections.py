"""Where the parts of a decision end: its heading, its ruling and its grounds."""

from tariffs.bulletins.patterns import loose
from tariffs.bulletins.text import BulletinText

APPROVES = loose(r"zatwierdzam|zatwierdzić|postanawiam\W+(1\W+)?zmienić|zmieniam")

_LEGAL_BASIS = loose(r"na podstawie art")
_GROUNDS = loose(r"uzasadnienie")
_INSTRUCTION = loose(r"pouczeni")
_RULING = loose(r"po rozpatrzeniu wniosku(?=[\s\S]{0,1500}?(zatwierdzam|postanawiam|odmawiam))")


def heading_end(document: BulletinText) -> int:
    basis = _LEGAL_BASIS.search(document.folded, 0, ruling_end(document))
    return basis.start() if basis else min(ruling_end(document), 600)


def ruling_end(document: BulletinText) -> int:
    grounds = _GROUNDS.search(document.folded)
    return grounds.start() if grounds else min(len(document.text), 4000)


def grounds_end(document: BulletinText) -> int:
    instruction = _INSTRUCTION.search(document.folded)
    return instruction.start() if instruction else len(document.text)


def second_decision(document: BulletinText) -> int | None:
    """Where the ruling of another decision begins, in an issue that prints several."""
    first = _RULING.search(document.folded)
    second = first and _RULING.search(document.folded, max(first.end(), ruling_end(document)))
    return second.start() if second else None
