"""A tariff as a printed price list, net and gross. It stands in billing, which knows VAT."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from billing.rules.vat import vat_on
from billing.statements.printouts.letters import render_on_letterhead
from common import formatting
from common.phrases import say
from decisions.models.companies import Company
from tariffs.queries.layout import Area, Cell, load_areas, source_notes
from tariffs.rules.changes import column_name
from tariffs.rules.formulas import Term
from tariffs.rules.review import Review

GROUPS_ACROSS = 6
LINKED = "*"


def price_list_pdf(*, company: Company, review: Review, day: date, vat_rate: Decimal) -> bytes:
    version, quotes = review.version, review.quotes(day)
    title = _("Price list: tariff %(tariff)s") % {"tariff": version.name}
    parts = [part for area in load_areas(review, quotes) for part in area.split(GROUPS_ACROSS)]
    data = {
        "subtitle": _("Heat prices and rates, net and gross"),
        "facts": [[capfirst(label), value] for label, value in _facts(review, day, vat_rate)],
        "notes": [f"{owner} {name}: {note}" for owner, name, note in source_notes(quotes)],
        "sides": [_("net"), _("gross")],
        "across": GROUPS_ACROSS,
        "areas": [_area(part, vat_rate) for part in parts],
        "fees_title": _("Connection rates"),
        "fees": [[fee.pipe, *_net_and_gross(fee.rate, vat_rate)] for fee in review.fees],
    }
    return render_on_letterhead(
        "price_list.typ",
        data,
        company=company,
        title=title,
        dated=day,
        is_draft=version.introduced_on is None,
    )


def _facts(review: Review, day: date, vat_rate: Decimal) -> list[tuple[str, str]]:
    version = review.version
    has_links = any(group.links for group in version.groups.values())
    linked = _("marked %(mark)s; as of %(day)s") % {"mark": LINKED, "day": date_format(day)}
    vat = _("%(rate)s%%. Statements compute it on their net total, not from gross prices.")
    facts = [
        (_("decision"), version.case.number if version.case else ""),
        (_("introduced on"), date_format(version.introduced_on) if version.introduced_on else ""),
        (_("valid until"), date_format(version.last_day) if version.last_day else ""),
        (_("note"), version.note),
        (_("VAT"), vat % {"rate": formatting.trimmed(vat_rate)}),
        (_("linked prices"), linked if has_links else ""),
    ]
    return [(label, value) for label, value in facts if value]


def _area(area: Area, vat_rate: Decimal) -> dict[str, Any]:
    return {
        "name": capfirst(area.name),
        "groups": [[heading.group.symbol, heading.description] for heading in area.headings],
        "rows": [
            {
                "label": f"{capfirst(say(column_name(row.column)))} [{row.unit}]",
                "cells": [_cell(cell, vat_rate) for cell in row.cells],
            }
            for row in area.rows
        ],
        "formulas": _formulas(area),
    }


def _cell(cell: Cell, vat_rate: Decimal) -> list[str]:
    """Net and gross, or one text across both."""
    if cell.formula is None:
        return ["—"] if cell.printed is None else _net_and_gross(cell.printed, vat_rate)
    if cell.formula.result is None:
        return [LINKED + _("by the formula")]
    net, gross = _net_and_gross(cell.formula.result, vat_rate)
    return [f"{LINKED}{net}", gross]


def _net_and_gross(net: Decimal, vat_rate: Decimal) -> list[str]:
    return [formatting.number(amount, 2) for amount in (net, net + vat_on(net, vat_rate))]


def _formulas(area: Area) -> list[str]:
    """Each formula once, with the groups that share it."""
    groups = defaultdict(list)
    for row in area.rows:
        for cell in row.cells:
            if cell.formula and cell.formula.terms:
                groups[row.column, cell.formula.terms].append(cell.group.symbol)
    return [
        f"{LINKED} {', '.join(symbols)}: {say(column_name(column))} = "
        + " + ".join(map(_term, terms))
        for (column, terms), symbols in groups.items()
    ]


def _term(term: Term) -> str:
    weight = "" if term.weight is None else f"{formatting.trimmed(term.weight, 4)} × "
    price = "" if term.price is None else f"{formatting.number(term.price, 2)} "
    source = term.source or _("own price")
    return f"{weight}{price}[{source}]"
