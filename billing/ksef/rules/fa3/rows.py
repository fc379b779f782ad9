"""A document's lines and totals in the invoice's terms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from billing.ksef.rules.fa3.markup import LONG_TEXT, YES, Element, amount, field, figure, group
from billing.rules.lines import Line
from billing.rules.vat import VatTotal
from common.amounts import ZERO, round_half_up
from common.formatting import money
from common.notes import Obstacle, note
from common.periods import Period, month_end

PRICE_STEP = Decimal("0.00000001")


class RateFields(NamedTuple):
    label: str
    net: str
    vat: str | None


#: In the schema's order. Its other rates are for taxis, farmers and foreign trade.
RATES = {
    Decimal(23): RateFields("23", "P_13_1", "P_14_1"),
    Decimal(22): RateFields("22", "P_13_1", "P_14_1"),
    Decimal(8): RateFields("8", "P_13_2", "P_14_2"),
    Decimal(7): RateFields("7", "P_13_2", "P_14_2"),
    Decimal(5): RateFields("5", "P_13_3", "P_14_3"),
    Decimal(0): RateFields("0 KR", "P_13_6_1", None),
}


class Wording(NamedTuple):
    """What the lines' codes are called."""

    seller: str
    charges: Mapping[str, str]
    addresses: Mapping[str, str]
    companies: Mapping[str, str]


def total_elements(totals: Sequence[VatTotal]) -> list[Element | None]:
    sums: defaultdict[str, Decimal] = defaultdict(Decimal)
    for rate, net, vat in totals:
        if rate is not None:
            fields = _fields_of(rate)
            sums[fields.net] += net
            if fields.vat:
                sums[fields.vat] += vat
    order = dict.fromkeys(name for fields in RATES.values() for name in (fields.net, fields.vat))
    return [
        *(amount(name, sums[name]) for name in order if name and name in sums),
        amount("P_15", sum(sums.values(), ZERO)),
    ]


def row_elements(lines: Iterable[Line], wording: Wording) -> Iterator[Element]:
    taxed = ((line, line.vat_rate) for line in lines if line.vat_rate is not None)
    for number, (line, rate) in enumerate(taxed, start=1):
        # A reversed line is stored negated; the invoice shows it as it was.
        sign = -1 if line.reversal else 1
        quantity, net = sign * line.quantity or Decimal(1), sign * line.net
        yield group(
            "FaWiersz",
            field("NrWierszaFa", number),
            field("P_7", _name(line, wording), limit=LONG_TEXT),
            field("P_8A", line.unit),
            field("P_8B", figure(quantity)),
            field("P_9A", figure(_unit_price(line, quantity, net), at_least=2)),
            amount("P_11", net),
            field("P_12", _fields_of(rate).label),
            field("StanPrzed", YES) if line.reversal else None,
        )


def settlement_element(lines: Iterable[Line], gross: Decimal, wording: Wording) -> Element | None:
    """Amounts outside VAT are no sale, so they are settled below the invoice's total."""
    sums: defaultdict[str, Decimal] = defaultdict(Decimal)
    for line in lines:
        if line.vat_rate is None:
            sums[_joined(wording.charges[line.charge], line.legal_basis)] += line.net
    charges = {reason: net for reason, net in sums.items() if net > 0}
    deductions = {reason: -net for reason, net in sums.items() if net < 0}
    if not charges and not deductions:
        return None
    return group(
        "Rozliczenie",
        *_settled("Obciazenia", "SumaObciazen", charges),
        *_settled("Odliczenia", "SumaOdliczen", deductions),
        amount("DoZaplaty" if gross >= 0 else "DoRozliczenia", abs(gross)),
    )


def merged(lines: Iterable[Line]) -> list[Line]:
    """The lines added up over delivery points, for a document too long to list them."""
    alike = defaultdict(list)
    for line in lines:
        key = line._replace(
            point="", quantity=ZERO, net=ZERO, estimated=False, description="", formula=""
        )
        alike[key].append(line)
    return [
        key._replace(
            quantity=sum((line.quantity for line in parts), ZERO),
            net=sum((line.net for line in parts), ZERO),
        )
        for key, parts in alike.items()
    ]


def _fields_of(rate: Decimal) -> RateFields:
    if rate not in RATES:
        raise Obstacle(note("invoice_unknown_rate", rate=rate.normalize()))
    return RATES[rate]


def _settled(item: str, total: str, amounts: Mapping[str, Decimal]) -> Iterator[Element | None]:
    for reason, value in amounts.items():
        yield group(item, amount("Kwota", value), field("Powod", reason))
    if amounts:
        yield amount(total, sum(amounts.values(), ZERO))


def _unit_price(line: Line, quantity: Decimal, net: Decimal) -> Decimal:
    """A price that gives the net when multiplied by the quantity, as readers of invoices check."""
    days, days_in_month = _share_of_month(line)
    for price in (line.unit_price, line.unit_price * days / days_in_month):
        price = round_half_up(price, PRICE_STEP)
        if round_half_up(quantity * price) == net:
            return price
    return round_half_up(net / quantity, PRICE_STEP)


def _share_of_month(line: Line) -> tuple[int, int]:
    return Period(line.first_day, line.last_day).days, month_end(line.first_day).day


def _name(line: Line, wording: Wording) -> str:
    days, days_in_month = _share_of_month(line)
    is_part_month = line.unit == "MW" and days < days_in_month and not line.formula
    supplier = wording.companies.get(line.priced_by, line.priced_by)
    return _joined(
        wording.charges[line.charge],
        f"{line.first_day:%d.%m.%Y}–{line.last_day:%d.%m.%Y}",
        f"{days}/{days_in_month} z {money(line.unit_price)}/MW" if is_part_month else "",
        "ilość szacowana" if line.estimated else "",
        f"grupa {line.group}" if line.group else "",
        f"punkt {line.point} {wording.addresses.get(line.point, '')}".strip() if line.point else "",
        f"według cen {supplier}" if line.priced_by not in ("", wording.seller) else "",
        line.legal_basis,
        line.description,
    )


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))
