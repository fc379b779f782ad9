"""One customer's month as several bills: one for each invoice group and part of the charges."""

from collections import defaultdict
from dataclasses import replace

from billing.rules.extras import Pricing
from billing.rules.facts import Account, Month, Supply
from billing.rules.shapes import ALL, FIXED, VARIABLE, WHOLE, Layout, Shape
from billing.rules.statement import Bill, Draft, bill
from common.notes import Obstacle


def layout_of(account: Account) -> Layout:
    """By today's settings. A point whose group changes in the month is billed in the later one."""
    groups = {supply.point.id: supply.invoice_group for supply in account.supplies}
    return Layout(account.split_charges, groups)


def bills_by_shape(account: Account, month: Month, layout: Layout) -> dict[Shape, Bill]:
    """Between them they have each line of the undivided bill once."""
    if layout.is_plain:
        return {WHOLE: bill(account, month)}
    parts = (FIXED, VARIABLE) if layout.is_split else (ALL,)
    supplies: defaultdict[str, list[Supply]] = defaultdict(list)
    for supply in account.supplies:
        supplies[layout.groups[supply.point.id]].append(supply)
    drafts = {Shape(group, part): Draft(month, part) for group in supplies for part in parts}
    for shape, draft in drafts.items():
        for supply in supplies[shape.invoice_group]:
            draft.add_supply(supply)
    _add_extras(drafts, account, month, layout, parts[-1])
    bills = {
        shape: replace(
            draft.finish(replace(account, supplies=supplies[shape.invoice_group])), layout=layout
        )
        for shape, draft in drafts.items()
    }
    for group in supplies if layout.is_split else ():
        _drop_idle_part(bills, Shape(group, FIXED), Shape(group, VARIABLE))
    return bills


def _add_extras(
    drafts: dict[Shape, Draft], account: Account, month: Month, layout: Layout, part: str
) -> None:
    """A line goes with its point. One of no point supplied this month belongs to no group."""
    groups = {supply.point.code: layout.groups[supply.point.id] for supply in account.supplies}

    def draft_of(group: str) -> Draft:
        return drafts.setdefault(Shape(group, part), Draft(month, part))

    for extra in account.extras:
        pricing = Pricing(month.book, month.vat, account.buyer["language"])
        try:
            lines = extra.lines(account.id, pricing)
        except Obstacle as obstacle:
            # Without its lines, it is not known on which statement it stands.
            for group in set(groups.values()) or {""}:
                draft_of(group).hold_for_extra(obstacle)
        else:
            for line in lines:
                draft_of(groups.get(line.point, "")).add_priced([line], pricing)


def _drop_idle_part(bills: dict[Shape, Bill], fixed: Shape, variable: Shape) -> None:
    """Nobody wants an invoice for nothing beside the real one, as in a summer with no heat."""
    if fixed not in bills or bills[fixed].problems:
        return
    if not bills[fixed].lines:
        bills[fixed] = replace(bills[fixed], is_needless=True)
    elif not (bills[variable].lines or bills[variable].problems):
        bills[variable] = replace(bills[variable], is_needless=True)
        bills[fixed] = replace(bills[fixed], tells_heat=True)
