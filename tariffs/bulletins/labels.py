"""Which price a row of figures holds, from its label, its unit and the row beside it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from tariffs.bulletins.draft import Reason
from tariffs.bulletins.patterns import loose
from tariffs.bulletins.runs import Run
from tariffs.bulletins.text import BulletinText
from tariffs.bulletins.tokens import Token, Unit, tokenise

GENERATION = ("capacity", "heat", "carrier")
TRANSMISSION = ("fixed", "variable")
PER_MW = ("capacity", "fixed", "service")
YEAR, MONTH = "year", "month"

_LABEL_LINES = 4
_LABEL_CHARACTERS = 170
_LOWEST_SURELY_YEARLY = Decimal(60_000)
_CHARGES_OF_UNIT = {
    Unit.MW_YEAR: PER_MW,
    Unit.MW_MONTH: PER_MW,
    Unit.MW: PER_MW,
    Unit.GJ: ("heat", "variable"),
    Unit.M3: ("carrier",),
}
_LABEL = loose(
    r"(?P<fixed>\bstał(a|ej|ych|e)(?![a-z]{3})([^\n]{0,30}przesył((?!cen|stawk)[^\n])*)?)"
    r"|(?P<variable>z(m|ni|rn)ienn)"
    r"|(?P<capacity>zamówion|\bmoc ciepl|za moc\b|\b1 mw\b)"
    r"|(?P<carrier>nośnik|wod[ęya] (uzdatn|sieciow))"
    r"|(?P<heat>\bcen[ayę]?( zakupu| za)? ciepł[ao]|za ciepło\b)"
    r"|(?P<service>obsług[ięa] odbiorc|za obsług)"
)
_LAST_LABEL = re.compile(r"\n(?=[^\n]{0,16}(?:cen[ay]|stawk))")
_NOT_A_TARIFF_PRICE = loose(r"\bśredni|wskaźnik|rekompensat|maksymaln")
TRANSMISSION_WORD = loose(r"przesył")
MONTH_WORD = loose(r"\brat[ay]\b|miesię?a?c|miesię|\bm-c|1/12")
YEAR_WORD = loose(r"rok\b|roczn")


@dataclass(frozen=True)
class PriceRow:
    """One kind of price, with a cell for each column that printed one."""

    charge: str
    period: str  # `year` or `month` for a per-MW charge, else empty
    run: Run
    problem: Reason | None = None

    @property
    def column(self) -> str:
        return f"{self.charge}_{self.period}" if self.period else self.charge


def charges_named(folded: str, start: int, end: int) -> list[tuple[str, int]]:
    """Each charge whose name stands in the span, with its offset."""
    return [(match.lastgroup or "", match.start()) for match in _LABEL.finditer(folded, start, end)]


def about_a_twelfth(yearly: Token, monthly: Token) -> bool:
    return any(
        month and Decimal("11.8") < year / month < Decimal("12.2")
        for year in yearly.readings
        for month in monthly.readings
    )


def _follows(yearly: Run, monthly: Run) -> bool:
    return any(about_a_twelfth(y, m) for y in yearly.cells for m in monthly.cells)


def price_rows(
    document: BulletinText, run: Run, lead: int, previous: PriceRow | None, following: Sequence[Run]
) -> list[PriceRow]:
    """What `run` holds: usually one price, none if unlabelled. Its label starts after `lead`."""
    zone = max(lead, document.line_start(run.start, _LABEL_LINES), run.start - _LABEL_CHARACTERS)
    named = charges_named(document.folded, zone, run.start)
    unit = run.unit or _unit_above(document, named[-1][1] if named else zone, run.start)
    possible = _CHARGES_OF_UNIT.get(unit) if unit else None
    charge = next((c for c, _ in reversed(named) if not possible or c in possible), None)
    wording = document.folded[zone : run.start]
    if previous and previous.period == YEAR and charge in (None, previous.charge):
        monthly = unit is Unit.MW_MONTH or MONTH_WORD.search(wording)
        if possible in (None, PER_MW) and (monthly or _follows(previous.run, run)):
            return [PriceRow(previous.charge, MONTH, run, previous.problem)]
    if previous and previous.period == MONTH and not charge and _follows(run, previous.run):
        return [PriceRow(previous.charge, YEAR, run, previous.problem)]
    stacked = len(dict(named)) > 2 and named[-1][0] != charge
    charge = charge or _charge_from_below(document, run, unit, following, previous)
    own_line = document.folded[max(lead, document.line_start(run.start)) : run.start]
    if not charge or _NOT_A_TARIFF_PRICE.search(own_line):
        return []
    problem = Reason.OTHER_UNIT if unit is Unit.OTHER else Reason.JUMBLED if stacked else None
    if charge not in PER_MW:
        return [PriceRow(charge, "", run, problem)]
    if halves := _year_and_month(run):
        return [
            PriceRow(charge, YEAR, halves[0], problem),
            PriceRow(charge, MONTH, halves[1], problem),
        ]
    period = _period(unit, wording, own_line, run, following)
    return [PriceRow(charge, period or YEAR, run, problem if period else Reason.PERIOD_UNCLEAR)]


def _unit_above(document: BulletinText, start: int, end: int) -> Unit | None:
    units = [token.unit for token in tokenise(document.text[start:end]) if token.unit]
    return units[-1] if units else None


def _charge_from_below(
    document: BulletinText,
    run: Run,
    unit: Unit | None,
    following: Sequence[Run],
    previous: PriceRow | None,
) -> str | None:
    """A label centred on its cell, or on two rows, comes out after the first row's figures."""
    possible = _CHARGES_OF_UNIT.get(unit) if unit else None
    if not possible:
        return None
    if unit is Unit.M3:
        return "carrier"
    end = min([run.end + _LABEL_CHARACTERS, *(after.start for after in following[:1])])
    if possible is not PER_MW:
        above = document.folded[previous.run.end : run.start] if previous else ""
        if previous and previous.charge == "fixed" and above.count("stawk"):
            return "variable"
        if previous and previous.charge == "capacity" and above.count("cena"):
            return "heat"
        # The next line is this row's only if it has no figures of its own.
        own_end = document.line_end(run.end)
        next_end = document.line_end(own_end + 1)
        end = min(end, next_end if next_end < end or not following else own_end)
    elif not (following and _follows(run, following[0])):
        end = min(end, document.line_end(run.end))
    elif len(following) > 1:
        # Only the words under the instalment are left of a fixed rate's label.
        below = document.folded[run.end : document.line_end(following[0].end) + 14]
        if TRANSMISSION_WORD.search(below) and not charges_named(document.folded, run.end, end):
            return "fixed"
    return next((c for c, _ in charges_named(document.folded, run.end, end) if c in possible), None)


def _year_and_month(run: Run) -> tuple[Run, Run] | None:
    """Yearly prices and instalments that came out as one row, in turns or in halves."""
    cells, half = run.cells, len(run.cells) // 2
    for yearly, monthly in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if half and len(yearly) == len(monthly) and all(map(about_a_twelfth, yearly, monthly)):
            return replace(run, cells=yearly), replace(run, cells=monthly)
    return None


def _period(
    unit: Unit | None, wording: str, own_line: str, run: Run, following: Sequence[Run]
) -> str | None:
    if unit is Unit.MW_MONTH:
        return MONTH
    # An instalment may be a twelfth of another charge by chance, so the words come first.
    if MONTH_WORD.search(own_line) and not YEAR_WORD.search(own_line):
        return MONTH
    if unit is Unit.MW_YEAR or (following and _follows(run, following[0])):
        return YEAR
    label = _LAST_LABEL.split(wording)[-1]
    if YEAR_WORD.search(own_line) or YEAR_WORD.search(label):
        return YEAR
    if MONTH_WORD.search(label):
        return MONTH
    return YEAR if min(run.amounts, default=0) >= _LOWEST_SURELY_YEARLY else None
