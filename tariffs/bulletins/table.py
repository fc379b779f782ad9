"""A table of named prices, whichever way it was printed."""

from dataclasses import dataclass, field

from tariffs.bulletins.headings import Heading
from tariffs.bulletins.labels import GENERATION, PriceRow
from tariffs.bulletins.runs import Run


@dataclass
class Table:
    """Prices for the groups of its heading. Each row of a groups-down table is one of these."""

    start: int  # where the text above it begins
    heading: Heading
    rows: list[PriceRow] = field(default_factory=list)

    @property
    def first(self) -> int:
        return min(row.run.start for row in self.rows)

    @property
    def end(self) -> int:
        return max(row.run.end for row in self.rows)

    @property
    def width(self) -> int:
        return max(len(row.run.cells) for row in self.rows)

    @property
    def is_generation(self) -> bool:
        return all(row.charge in GENERATION for row in self.rows)


@dataclass
class Tables:
    read: list[Table] = field(default_factory=list)
    unread: list[Run] = field(default_factory=list)

    @property
    def keys(self) -> set[str]:
        return {mention.key for table in self.read for mention in table.heading.mentions}
