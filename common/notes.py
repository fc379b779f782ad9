"""What a rule has to say, kept as a code and facts so that it can be told in any language."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

Fact: TypeAlias = "str | int | Decimal | date | Note"


@dataclass(frozen=True, slots=True)
class Note:
    code: str
    facts: tuple[tuple[str, Fact], ...] = ()

    def __getitem__(self, name: str) -> Any:
        return dict(self.facts)[name]

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "facts": {name: _encode(fact) for name, fact in self.facts}}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Note:
        facts = {name: _decode(fact) for name, fact in stored["facts"].items()}
        return note(stored["code"], **facts)


def note(code: str, /, **facts: Fact) -> Note:
    return Note(code, tuple(sorted(facts.items())))


class Obstacle(Exception):
    """A rule cannot give its result. The notes say why."""

    def __init__(self, *notes: Note) -> None:
        super().__init__(*notes)
        self.notes = notes


def _encode(fact: Fact) -> Any:
    if isinstance(fact, Note):
        return fact.to_json()
    if isinstance(fact, date):
        return {"day": fact.isoformat()}
    if isinstance(fact, Decimal):
        return {"number": f"{fact:f}"}
    return fact


def _decode(stored: Any) -> Fact:
    if not isinstance(stored, dict):
        return stored
    if "day" in stored:
        return date.fromisoformat(stored["day"])
    if "number" in stored:
        return Decimal(stored["number"])
    return Note.from_json(stored)
