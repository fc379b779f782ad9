from decimal import Decimal

from django.db.models import BigIntegerField, F, Func
from django.db.models.functions import Cast, Round


def in_steps(field: str, step: Decimal) -> Func:
    """A decimal column as a whole number of its smallest steps, which SQLite adds exactly."""
    return Cast(Round(F(field) * int(1 / step)), BigIntegerField())
