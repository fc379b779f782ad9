"""What reconciling finds: each meter's balance, and the differences that someone must mend."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from common.amounts import ZERO
from common.notes import Note


@dataclass(slots=True)
class MeterBalance:
    """In GJ or m³. What was measured and not billed is explained, or else it is the rest."""

    meter: str
    point: str
    unit: str
    measured: Decimal = ZERO
    billed: Decimal = ZERO
    #: What the register did while the meter was broken, less the estimate billed for that time.
    outages: Decimal = ZERO
    #: What is not billed as such, because a substation's shares are billed in its place.
    shares: Decimal = ZERO
    #: Measured again by a meter behind this one.
    deductions: Decimal = ZERO
    #: Between two customers' stays.
    vacancy: Decimal = ZERO
    #: Carrier in a group that pays for none.
    not_charged: Decimal = ZERO
    #: Billed, but to another customer than the one who was supplied.
    misplaced: Decimal = ZERO
    #: The point's days of ordered capacity, and those whose customer or capacity is billed wrong.
    capacity_days: int = 0
    capacity_days_billed: int = 0
    capacity_days_wrong: int = 0

    @property
    def unexplained(self) -> Decimal:
        explained = self.outages + self.shares + self.deductions + self.vacancy + self.not_charged
        return self.measured - self.billed - explained

    def add(self, other: "MeterBalance") -> None:
        """The same meter at another point."""
        self.point = f"{self.point}, {other.point}"
        for name in (each.name for each in fields(self) if each.type is not str):
            setattr(self, name, getattr(self, name) + getattr(other, name))


class Difference(NamedTuple):
    """One customer's at one point. A positive figure is still to be billed."""

    point: str
    #: `None` at a substation, whose heat is due from all its buildings together.
    customer_id: int | None
    heat_gj: Decimal
    water_m3: Decimal
    days: int
    cause: Note
    #: The first month that lacks a statement, where that is the cause.
    unbilled_month: date | None = None

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {
            "heat_gj": str(self.heat_gj),
            "water_m3": str(self.water_m3),
            "cause": self.cause.to_json(),
            "unbilled_month": self.unbilled_month and self.unbilled_month.isoformat(),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Difference":
        month = stored["unbilled_month"]
        return cls(**stored)._replace(
            heat_gj=Decimal(stored["heat_gj"]),
            water_m3=Decimal(stored["water_m3"]),
            cause=Note.from_json(stored["cause"]),
            unbilled_month=month and date.fromisoformat(month),
        )
