"""The meters' balances as a table."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from billing.statements.rules.balances import MeterBalance
from common.amounts import THOUSANDTH, round_half_up
from common.sheets.writer import Sheet

#: By the column's key.
HEADINGS = {
    "meter": _("Meter"),
    "point": _("Delivery point"),
    "unit": _("Unit"),
    "measured": _("Measured"),
    "billed": _("Billed on documents"),
    "outages": _("Outages"),
    "shares": _("Replaced by shares"),
    "deductions": _("Deductions"),
    "vacancy": _("Between customers"),
    "not_charged": _("Not charged"),
    "unexplained": _("Unexplained"),
    "misplaced": _("Billed to the wrong customer"),
    "capacity_days": _("Days of capacity"),
    "capacity_days_billed": _("Days billed"),
    "capacity_days_wrong": _("Days billed wrong"),
}


def balance_table(balances: Iterable[MeterBalance], *, labelled: bool = False) -> Sheet:
    header = list(HEADINGS.values() if labelled else HEADINGS)
    rows = ([_cell(getattr(balance, key)) for key in HEADINGS] for balance in balances)
    return Sheet(_("Reconciliation"), header, rows)


def _cell(value: str | int | Decimal) -> str | int | Decimal:
    return round_half_up(value, THOUSANDTH) + 0 if isinstance(value, Decimal) else value
