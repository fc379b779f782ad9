"""Into which statements a customer's month is divided."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

#: The parts of the charges: the per-MW ones are fixed, and everything else is variable.
ALL, FIXED, VARIABLE = "all", "fixed", "variable"


class Shape(NamedTuple):
    invoice_group: str = ""
    part: str = ALL


WHOLE = Shape()

#: Names a chain of documents within a month. A customer's only chain is named by its id alone.
ChainKey: TypeAlias = int | tuple[int, Shape]


def chain_key(customer_id: int, invoice_group: str, part: str) -> ChainKey:
    if invoice_group or part != ALL:
        return customer_id, Shape(invoice_group, part)
    return customer_id


def customer_of(key: ChainKey) -> int:
    return key if isinstance(key, int) else key[0]


def shape_of(key: ChainKey) -> Shape:
    return WHOLE if isinstance(key, int) else key[1]


@dataclass(frozen=True, slots=True)
class Layout:
    """How one customer's month is divided."""

    is_split: bool = False
    #: The invoice group of each point, by its id.
    groups: Mapping[int, str] = field(default_factory=dict)

    @property
    def has_groups(self) -> bool:
        return any(self.groups.values())

    @property
    def is_plain(self) -> bool:
        return not (self.is_split or self.has_groups)

    def within(self, issued: "Layout") -> "Layout":
        """A month keeps the layout of its first issue. Today's only places points learned since."""
        return Layout(issued.is_split, {**self.groups, **issued.groups})


PLAIN = Layout()
