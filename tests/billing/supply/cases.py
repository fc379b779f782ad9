"""Rows saved as a form would save them, and a statement's lines in short."""

from datetime import date
from decimal import Decimal

from billing.supply.models.substations import Building, Substation
from common.changes import save_and_announce
from common.notes import Note
from common.phrases import say
from tests import factories as make

EVE, END = date(2025, 12, 31), date(2026, 1, 31)


def january(day):
    return date(2026, 1, day)


def add(model, **fields):
    return save_and_announce(model(**fields))


def nets(statement, *charges):
    lines = statement.lines.filter(reversal=False)
    return [str(line.net) for line in (lines.filter(charge__in=charges) if charges else lines)]


def quantities(statement, charge="heat"):
    return [line.quantity for line in statement.lines.filter(charge=charge, reversal=False)]


def working(statement):
    notes = [each for part in statement.content["slices"] for each in part.get("notes", ())]
    return " ".join(say(Note.from_json(each)) for each in notes).replace("\u00a0", " ")


def install(point, kind, readings):
    unit = "m3" if kind in ("hot_water", "carrier") else "GJ"
    meter = make.InstallationFactory(point=point, meter__kind=kind, meter__unit=unit).meter
    for day, value in (readings if isinstance(readings, dict) else {EVE: 0, END: readings}).items():
        make.ReadingFactory(meter=meter, read_on=day, value=Decimal(value))
    return meter


def substation(company, *, runs_pipes=True):
    point = make.PointFactory(company=company, code="WG")
    return add(Substation, point=point, utility_runs_pipes=runs_pipes)


def building(station, mw="0.2", *, since=date(2026, 1, 1), group="A", **fields):
    terms = make.TermsFactory(
        customer__company=station.point.company,
        capacity_mw=Decimal(mw),
        valid_from=since,
        group=group,
    )
    add(Building, substation=station, point=terms.point, valid_from=since, **fields)
    return terms.point
