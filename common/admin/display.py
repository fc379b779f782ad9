"""Small pieces of HTML for list columns."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal

from django.contrib import admin
from django.db import models
from django.utils.html import format_html
from django_stubs_ext import StrOrPromise

from common import formatting
from common.fields import ZlotyField, amount_of

Tone = Literal["neutral", "info", "good", "warning", "bad"]


def badge(text: StrOrPromise, tone: Tone = "neutral") -> str:
    return format_html('<span class="tf-badge tf-{}">{}</span>', tone, text)


def link(url: str, text: object) -> str:
    return format_html('<a class="tf-link" href="{}">{}</a>', url, text)


def figure(text: str) -> str:
    return format_html('<span class="tf-figure">{}</span>', text)


def number_column(field: models.DecimalField) -> Callable[[models.Model], str | None]:
    """A sortable column that shows a decimal or money field the Polish way, aligned right."""

    @admin.display(description=field.verbose_name, ordering=field.name)
    def column(row: Any) -> str | None:
        value: Decimal | None = amount_of(getattr(row, field.name))
        if value is None:
            return None
        if isinstance(field, ZlotyField):
            return figure(formatting.money(value))
        return figure(formatting.trimmed(value, at_least=min(field.decimal_places, 3)))

    column.__name__ = field.name
    return column
