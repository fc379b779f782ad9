"""A made-up utility with one customer for each special case, two months issued and one to bill."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.month_end.jobs import bill_month, correct_month
from billing.trials.models import ConnectionQuote, ConnectionShare
from billing.trials.operations import bill_connection
from common.changes import save_and_announce
from common.periods import DAY, Period, add_months
from common.tables.importing import import_rows
from config.demo.step_35_workbench import NOTE
from decisions.models.companies import Company

CODE = "WZORCOWE"
TOWN = {"postcode": "00-001", "city": "Przykładowo"}
Tables = dict[str, list[dict[str, Any]]]

#: Code, the case that it shows, group, MW and GJ a month.
CUSTOMERS = [
    ("S01", "węzeł grupowy, blok A", "A", "0.2", 100),
    ("S02", "węzeł grupowy, blok B", "A", "0.15", 70),
    ("S03", "węzeł grupowy, nowy blok", "A", "0.1", 45),
    ("S04", "podział według udziałów", "A", "0.05", None),
    ("S05", "podział według udziałów", "A", "0.08", None),
    ("S06", "awaria licznika", "A", "0.5", 340),
    ("S07", "średnia cena", "A", "0.2", 120),
    ("S08", "dostawa latem", "A", "0.05", 8),
    ("S09", "bonifikaty", "A", "0.5", 260),
    ("S10", "przekroczenie mocy, ominięcie licznika", "A", "0.1", 60),
    ("S11", "obsługa odbiorców, korekta", "OBR", "0.3", 150),
    ("S12", "brak odczytu", "A", "0.1", 50),
]
WITHOUT_POINT = [("S13", "pobór bez umowy"), ("S14", "przyłączenie")]


def load(today: date) -> None:
    this_month = today.replace(day=1)
    first, second, third = Period(add_months(this_month, -3), this_month - DAY).months()
    _import(_master_data(first, second, third))
    _import(_cases(first, second))
    Company.objects.filter(code=CODE).update(is_demo=True)
    company = Company.with_code(CODE)
    _connection(company, second)
    for month in (first, second):
        bill_month(company=company, month=month.first, issued_on=month.last + 5 * DAY)

    _import({"readings": [{"meter": "L-S11", "date": second.last, "value": 1290}]})
    correct_month(
        company=company, month=second.first, reason="Błędny odczyt", issued_on=second.last + 9 * DAY
    )
    # This one is left for the visitor to correct.
    _import({"readings": [{"meter": "L-S07", "date": second.last, "value": 1246}]})
    bill_month(company=company, month=third.first)


def _import(tables: Tables) -> None:
    owned = {name: [{"company": CODE} | row for row in rows] for name, rows in tables.items()}
    import_rows(owned, source="demo", user=None)


def _master_data(first: Period, second: Period, third: Period) -> Tables:
    start, joins = first.first, second.first + 15 * DAY
    prices = {"tariff": "I", "capacity_year": 120_000, "heat": 60, "carrier": 20}
    prices |= {"fixed_year": 36_000, "variable": 15}
    seller = {"name": "Ciepłownia Wzorcowa (przykład)", "nip": "9990000072"}
    tables: Tables = {
        "companies": [seller | {"street": "ul. Wzorcowa 1"} | TOWN],
        "tariffs": [{"tariff": "I", "introduced_on": start, "note": NOTE}],
        "groups": [{"group": "A"} | prices, {"group": "OBR", "service_year": 2400} | prices],
        "connection_fees": [{"tariff": "I", "dn": 32, "rate": 272}],
        "customers": [
            {"customer": code, "name": f"Przykład: {case}", "street": _street(code)} | TOWN
            for code, case in (*(each[:2] for each in CUSTOMERS), *WITHOUT_POINT)
        ],
        "points": [
            {"point": f"P-{code}", "from": joins if code == "S03" else start, "customer": code}
            | {"address": _street(code), "group": group, "capacity_mw": Decimal(mw)}
            for code, _case, group, mw, _gj in CUSTOMERS
        ],
        "substations": [
            {"substation": "WG-1", "utility_runs_pipes": True},
            {"substation": "WG-2", "utility_runs_pipes": False},
        ],
        "buildings": [
            {"substation": "WG-1", "point": "P-S01", "from": start, "heating_mw": Decimal("0.16")},
            {"substation": "WG-1", "point": "P-S02", "from": start, "heating_mw": Decimal("0.12")},
            {"substation": "WG-1", "point": "P-S03", "from": joins, "heating_mw": Decimal("0.08")},
            {"substation": "WG-2", "point": "P-S04", "from": start, "share": 40},
            {"substation": "WG-2", "point": "P-S05", "from": start, "share": 60},
        ],
        "meters": [],
        "readings": [],
    }
    meters = [(f"L-{code}", f"P-{code}", "heat", gj) for code, *_rest, gj in CUSTOMERS if gj]
    meters += [(f"W-S0{n}", f"P-S0{n}", "hot_water", m3) for n, m3 in ((1, 90), (2, 60), (3, 30))]
    meters += [("L-WG-1", "WG-1", "hot_water_heat", 50), ("N-WG-1", "WG-1", "carrier", 2)]
    meters += [("L-WG-2", "WG-2", "heat", 75)]
    for serial, point, kind, monthly in meters:
        tables["meters"].append({"meter": serial, "point": point, "kind": kind})
        days = [start - DAY, first.last, second.last, third.last]
        if point == "P-S03":
            days = [joins - DAY, second.last, third.last]
        elif point == "P-S12":
            days.pop()
        tables["readings"] += [
            {"meter": serial, "date": day, "value": 1000 + monthly * step}
            for step, day in enumerate(days)
        ]
    return tables


def _street(code: str) -> str:
    return f"ul. Wzorcowa {int(code[1:]) + 1}"


def _cases(first: Period, second: Period) -> Tables:
    def on(day: int) -> date:
        return second.first.replace(day=day)

    average = {"customer": "S07", "point": "P-S07", "kind": "average", "planned_gj": 1500}
    summer = {"customer": "S08", "point": "P-S08", "kind": "summer_only"}
    limited = {"kind": "limited_power", "days": 3, "due_mw": Decimal("0.5")}
    limited |= {"actual_mw": Decimal("0.3"), "protocol": "B/1"}
    caught = {"customer": "S10", "point": "P-S10", "until": second.last}
    return {
        "contracts": [contract | {"from": first.first} for contract in (average, summer)],
        "temperatures": [
            {"from": first.first, "until": first.last, "temperature": 2},
            {"from": second.first, "until": second.last, "temperature": -4},
        ],
        "outages": [{"meter": "L-S06", "from": on(9), "until": on(20), "water_gj": 40}],
        "readings": [{"meter": "L-S06", "date": on(day), "value": 1480} for day in (8, 20)],
        "vat_treatments": [{"kind": "no_contract", "outside_vat": True}],
        "rebates": [
            {"point": "P-S09", "kind": "late_heating", "from": on(1), "hours": 50},
            {"point": "P-S09", "from": on(10)} | limited,
        ],
        "penalties": [
            caught | {"kind": "excess_capacity", "protocol": "K/1", "capacity_mw": Decimal("0.03")},
            caught | {"kind": "tampering", "protocol": "K/2", "heat_gj": 12},
            {"customer": "S13", "kind": "no_contract", "protocol": "K/3", "group": "A"}
            | {"from": second.first, "until": second.last}
            | {"capacity_mw": Decimal("0.05"), "heat_gj": 40},
        ],
        "other_charges": [
            {"reference": "N/1", "kind": "room", "point": "WG-1", "unit_price": 300}
            | {"billed_in": first.first, "monthly": True},
            {"reference": "U/1", "customer": "S09", "description": "Przegląd węzła"}
            | {"unit_price": 450, "billed_in": second.first},
        ],
    }


def _connection(company: Company, month: Period) -> None:
    customer = company.customers.get(code="S14")
    quote = ConnectionQuote(
        company=company,
        applicant=customer.name,
        address=customer.street,
        contract_on=month.first,
        dn=32,
        length_m=Decimal("18.5"),
    )
    save_and_announce(quote)
    save_and_announce(ConnectionShare(quote=quote, customer=customer))
    bill_connection(quote=quote, month=month.first)
