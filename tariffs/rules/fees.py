"""Connection fees (§ 36): a rate per metre of pipe, by diameter."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Fee:
    dn: int
    casing: str
    rate: Decimal
    id: int = 0

    @property
    def pipe(self) -> str:
        return pipe_name(self.dn, self.casing)


def pipe_name(dn: int, casing: str) -> str:
    return f"DN {dn}/{casing}" if casing else f"DN {dn}"
