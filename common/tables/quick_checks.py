"""Tells the values that a plain field's `clean` would return as they are, which is nearly all."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.core.validators import DecimalValidator, MaxLengthValidator
from django.db import models


def quick_check_of(field: Any) -> Callable[[Any], bool]:
    """A value that fails it may be valid all the same, and goes to `clean`."""
    kind = type(field)
    if kind in (models.CharField, models.DecimalField) and not field.choices:
        validators = list(map(type, field.validators))
        if validators == [MaxLengthValidator]:
            return lambda value: type(value) is str and len(value) <= field.max_length
        if validators == [DecimalValidator]:
            step = Decimal(1).scaleb(-field.decimal_places)
            limit = Decimal(10) ** (field.max_digits - field.decimal_places)
            return lambda value: (
                type(value) is Decimal and value.same_quantum(step) and abs(value) < limit
            )
    return lambda value: False
