"""Model fields for złoty amounts and Polish identifiers."""

import re
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import BigIntegerField, F, Func
from django.db.models.functions import Cast, Coalesce, Round
from django.utils.translation import gettext as _
from djmoney.models.fields import MoneyField, MoneyFieldProxy
from djmoney.money import Money
from stdnum import iban
from stdnum.exceptions import InvalidChecksum
from stdnum.exceptions import ValidationError as InvalidNumber
from stdnum.pl import nip

from common import formatting

CURRENCY = "PLN"


class Zloty(Money):
    """Money that prints the Polish way in every interface language."""

    def __str__(self) -> str:
        return formatting.money(self.amount)


class _ZlotyProxy(MoneyFieldProxy):
    def __get__(self, obj: Any, type: Any = None) -> Any:
        value = super().__get__(obj, type)
        return Zloty(value.amount, CURRENCY) if isinstance(value, Money) else value


class ZlotyField(MoneyField):
    """Złoty and grosze. Reads as `Money`; `values()` and `amount_of` give the `Decimal`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs = {"max_digits": 14, "decimal_places": 2, "default_currency": CURRENCY} | kwargs
        super().__init__(*args, **kwargs | {"money_descriptor_class": _ZlotyProxy})


def amount_of(value: Any) -> Any:
    """The `Decimal` inside a money field's value. Anything else passes through."""
    return value.amount if isinstance(value, Money) else value


def sum_in_grosze(field: str, *, only: models.Q | None = None) -> models.Func:
    """An exact SQL sum for `from_grosze`: SQLite adds decimals as floats, but integers exactly."""
    grosze = Cast(Round(models.F(field) * Decimal(100)), models.BigIntegerField())
    return Coalesce(models.Sum(grosze, filter=only), 0, output_field=models.BigIntegerField())


class NipField(models.CharField):
    """A tax number, stored as its ten digits."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 20, "blank": True} | kwargs)

    def clean(self, value: Any, model_instance: models.Model | None) -> str:
        if not value:
            return ""
        try:
            return str(nip.validate(re.sub(r"(?i)^\s*NIP:?|[\s.]", "", str(value))))
        except InvalidChecksum:
            message = _("NIP %(value)s has a wrong checksum: one of its digits is mistyped.")
        except InvalidNumber:
            message = _("%(value)s is not a NIP, which has ten digits.")
        raise ValidationError(message, params={"value": value})


class BankAccountField(models.CharField):
    """A Polish account number, stored as its 26 digits."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 40, "blank": True} | kwargs)

    def clean(self, value: Any, model_instance: models.Model | None) -> str:
        if not value:
            return ""
        digits = re.sub(r"[\s-]", "", str(value)).upper().removeprefix("PL")
        try:
            iban.validate(f"PL{digits}")
        except InvalidNumber:
            message = _(
                "%(value)s is not an account number: it needs 26 digits that pass the checksum."
            )
            raise ValidationError(message, params={"value": value}) from None
        return digits


def in_steps(field: str, step: Decimal) -> Func:
    """A decimal column as a whole number of its smallest steps, which SQLite adds exactly."""
    return Cast(Round(F(field) * int(1 / step)), BigIntegerField())
