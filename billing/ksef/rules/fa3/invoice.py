"""The whole file. Elements stand in the schema's order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal

from billing.ksef.rules.fa3.markup import NO, YES, Element, field, group, serialise
from billing.ksef.rules.fa3.parties import Parties, corrected_party_elements, party_elements
from billing.ksef.rules.fa3.rows import (
    Wording,
    merged,
    row_elements,
    settlement_element,
    total_elements,
)
from billing.rules.content import Content
from billing.rules.lines import Line
from billing.rules.vat import VatTotal
from common.amounts import ZERO
from common.notes import Obstacle, note
from common.periods import month_end

MAX_BYTES = 1_000_000
BANK_TRANSFER = "6"


@dataclass(frozen=True, slots=True)
class CorrectedInvoice:
    """The statement at the root of a correction's chain, and the parties just before it."""

    number: str
    issued_on: date
    ksef_number: str
    parties: Parties
    reason: str


@dataclass(frozen=True, slots=True)
class Invoice:
    number: str
    month: date
    issued_on: date
    due_on: date | None
    parties: Parties
    content: Content
    lines: Sequence[Line]
    totals: Sequence[VatTotal]
    corrected: CorrectedInvoice | None = None

    @property
    def gross(self) -> Decimal:
        return sum((total.net + total.vat for total in self.totals), ZERO)


def invoice_xml(invoice: Invoice, *, made_at: datetime, charge_names: Mapping[str, str]) -> bytes:
    """Raises `Obstacle` for a document that FA(3) cannot express."""
    content = invoice.content
    wording = Wording(
        seller=content["seller"]["code"],
        charges={line.charge: line.charge for line in invoice.lines} | dict(charge_names),
        addresses={part["point"]: part["address"] for part in content["slices"]},
        companies={basis["company"]: basis["company_name"] for basis in content["basis"]},
    )
    xml = _file(invoice, invoice.lines, wording, made_at)
    if len(xml) > MAX_BYTES:
        xml = _file(invoice, merged(invoice.lines), wording, made_at)
    if len(xml) > MAX_BYTES:
        raise Obstacle(note("invoice_too_large"))
    return xml


def _file(invoice: Invoice, lines: Sequence[Line], wording: Wording, made_at: datetime) -> bytes:
    corrected = invoice.corrected
    body = group(
        "Fa",
        field("KodWaluty", "PLN"),
        field("P_1", invoice.issued_on),
        field("P_2", invoice.number),
        group("OkresFa", field("P_6_Od", invoice.month), field("P_6_Do", month_end(invoice.month))),
        *total_elements(invoice.totals),
        _annotations(),
        field("RodzajFaktury", "KOR" if corrected else "VAT"),
        *(_correction(corrected, invoice.parties) if corrected else ()),
        _demo_mark() if invoice.content["seller"]["is_demo"] else None,
        *row_elements(lines, wording),
        settlement_element(lines, invoice.gross, wording),
        _payment(invoice) if invoice.gross > 0 else None,
    )
    parties = party_elements(invoice.parties, corrected.parties if corrected else None)
    return serialise(group("Faktura", _header(made_at), *parties, body))


def _header(made_at: datetime) -> Element:
    form = group("KodFormularza")
    form.text = "FA"
    form.attrib.update({"kodSystemowy": "FA (3)", "wersjaSchemy": "1-0E"})
    return group(
        "Naglowek",
        form,
        field("WariantFormularza", 3),
        field("DataWytworzeniaFa", f"{made_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"),
        field("SystemInfo", "Taryfikator"),
    )


def _annotations() -> Element:
    """No cash accounting, self-billing, reverse charge, split payment, exemption or margin."""
    return group(
        "Adnotacje",
        *(field(name, NO) for name in ("P_16", "P_17", "P_18", "P_18A")),
        group("Zwolnienie", field("P_19N", YES)),
        group("NoweSrodkiTransportu", field("P_22N", YES)),
        field("P_23", NO),
        group("PMarzy", field("P_PMarzyN", YES)),
    )


def _correction(corrected: CorrectedInvoice, parties: Parties) -> list[Element | None]:
    lodged = (
        [field("NrKSeF", YES), field("NrKSeFFaKorygowanej", corrected.ksef_number)]
        if corrected.ksef_number
        else [field("NrKSeFN", YES)]
    )
    return [
        field("PrzyczynaKorekty", corrected.reason),
        group(
            "DaneFaKorygowanej",
            field("DataWystFaKorygowanej", corrected.issued_on),
            field("NrFaKorygowanej", corrected.number),
            *lodged,
        ),
        *corrected_party_elements(parties, corrected.parties),
    ]


def _demo_mark() -> Element:
    return group("DodatkowyOpis", field("Klucz", "Uwaga"), field("Wartosc", "Dane przykładowe"))


def _payment(invoice: Invoice) -> Element:
    account = invoice.parties.seller["bank_account"]
    return group(
        "Platnosc",
        group("TerminPlatnosci", field("Termin", invoice.due_on)) if invoice.due_on else None,
        field("FormaPlatnosci", BANK_TRANSFER),
        group("RachunekBankowy", field("NrRB", account)) if account else None,
    )
