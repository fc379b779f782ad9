"""Five published tariffs with made-up customers. PRZYKLAD's February 2026 is left to bill."""

from datetime import date
from pathlib import Path

from billing.month_end.jobs import bill_month
from common.periods import DAY, add_months
from common.tables.importing import import_paths
from decisions.models.companies import Company

DATA = Path(__file__).parent / "data"

ISSUED_MONTHS = {
    "MZEC-KK": date(2015, 12, 1),
    "ECO": date(2024, 2, 1),
    "SEC-REGION": date(2025, 11, 1),
    "ECO-TARNOBRZEG": date(2025, 11, 1),
    "FORTUM": date(2026, 1, 1),
    "PRZYKLAD": date(2026, 1, 1),
}


def load(today: date) -> None:
    import_paths([DATA / "published", DATA / "example"])
    Company.objects.update(is_demo=True)
    for code, month in ISSUED_MONTHS.items():
        bill_month(
            company=Company.with_code(code), month=month, issued_on=add_months(month, 1) + 4 * DAY
        )
