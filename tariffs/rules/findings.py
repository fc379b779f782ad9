"""What the checks of a tariff report."""

from dataclasses import dataclass
from enum import StrEnum

from common.notes import Note


class Severity(StrEnum):
    """The gravest first."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Check(StrEnum):
    APPROVAL = "approval"
    DECISION = "decision"
    WEIGHTS = "weights"
    CYCLE = "cycle"
    UNBILLABLE = "unbillable"
    PRICE_JUMP = "price_jump"
    INSTALMENT = "instalment"
    BLEND_RESULT = "blend_result"
    SUPPLIER_PRICES = "supplier_prices"
    WINDOW = "window"
    UNPUBLISHED = "unpublished"
    UNCONFIRMED = "unconfirmed"
    LATE_APPLICATION = "late_application"
    LICENCE = "licence"
    CONNECTION_RATES = "connection_rates"


@dataclass(frozen=True, slots=True)
class Finding:
    check: Check
    severity: Severity
    note: Note
    #: Empty for a finding about the whole version.
    group: str = ""

    @property
    def stops_introduction(self) -> bool:
        return self.check in (Check.WEIGHTS, Check.CYCLE)
