"""Who sells and who buys, as an invoice names them."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from billing.ksef.rules.fa3.markup import LONG_TEXT, NO, YES, Element, clean, field, group
from billing.rules.content import Buyer, Party, Seller
from billing.rules.countries import POLAND, VAT_PREFIXES
from common.notes import Note, Obstacle, note

MUNICIPAL_RECIPIENT = "8"
# Ties the buyer's earlier data on a correction to the present ones.
BUYER_KEY = "1"
_NIP = re.compile(r"[1-9](\d[1-9]|[1-9]\d)\d{7}")

_UNION_NUMBER = re.compile(r"[0-9A-Z+*]{1,12}")

Side = TypeVar("Side", Seller, Buyer)


class Parties(NamedTuple):
    seller: Seller
    buyer: Buyer


class Identity(NamedTuple):
    name: str
    nip: str
    address: tuple[str, ...]
    country: str = POLAND
    #: Abroad, a tax number; for a municipal unit with no NIP, its internal identifier.
    other_id: str = ""


def invoice_parties(states: Sequence[Parties]) -> Parties:
    """The parties of the first document, given those of its later corrections too.

    A party that an invoice could not name is taken from the first correction that completes it.
    Raises `Obstacle` if none does.
    """
    seller = _first_complete([state.seller for state in states], _seller_gaps)
    buyer = _first_complete([state.buyer for state in states], _buyer_gaps)
    if gaps := _seller_gaps(seller) + _buyer_gaps(buyer):
        raise Obstacle(*gaps)
    return Parties(seller, buyer)


def party_elements(parties: Parties, before: Parties | None) -> list[Element | None]:
    buyer = parties.buyer
    is_municipal = "municipality" in buyer
    is_corrected = before is not None and _taxpayer(before.buyer) != _taxpayer(buyer)
    return [
        _party("Podmiot1", _identity(parties.seller)),
        _party(
            "Podmiot2",
            _taxpayer(buyer),
            field("NrKlienta", buyer["code"]),
            field("IDNabywcy", BUYER_KEY) if is_corrected else None,
            field("JST", YES if is_municipal else NO),
            field("GV", NO),
        ),
        _party("Podmiot3", _unit(buyer), field("Rola", MUNICIPAL_RECIPIENT))
        if is_municipal
        else None,
    ]


def corrected_party_elements(parties: Parties, before: Parties) -> list[Element]:
    """The earlier data of each party that a correction changes."""
    elements = []
    if (seller := _identity(before.seller)) != _identity(parties.seller):
        elements.append(_party("Podmiot1K", seller))
    if (buyer := _taxpayer(before.buyer)) != _taxpayer(parties.buyer):
        elements.append(_party("Podmiot2K", buyer, field("IDNabywcy", BUYER_KEY)))
    return elements


def is_taxpayer(buyer: Buyer) -> bool:
    return buyer["kind"] != "consumer" or "municipality" in buyer


def tax_ids(parties: Parties) -> tuple[str, str]:
    """What KSeF knows the seller and the buyer by. No correction can change either."""
    buyer = _taxpayer(parties.buyer)
    return parties.seller["nip"], buyer.nip or buyer.other_id


def _first_complete(states: Sequence[Side], gaps: Callable[[Side], list[Note]]) -> Side:
    return next((state for state in states if not gaps(state)), states[-1])


def _seller_gaps(seller: Seller) -> list[Note]:
    return _gaps(_identity(seller), note("invoice_seller", name=seller["name"]))


def _buyer_gaps(buyer: Buyer) -> list[Note]:
    if not is_taxpayer(buyer):
        return []
    role = "invoice_municipality" if "municipality" in buyer else "invoice_buyer"
    return _gaps(_taxpayer(buyer), note(role, code=buyer["code"], name=buyer["name"]))


def _gaps(identity: Identity, party: Note) -> list[Note]:
    has_id = identity.nip or identity.country != POLAND
    present = {"invoice_no_nip": has_id, "invoice_no_address": identity.address}
    return [note(code, party=party) for code, value in present.items() if not value]


def _identity(party: Party) -> Identity:
    street, city = clean(party["street"]), clean(party["city"])
    address = (street, f"{party['postcode']} {city}") if street and city else ()
    return Identity(clean(party["name"]) or party["code"], _accepted(party["nip"]), address)


def _taxpayer(buyer: Buyer) -> Identity:
    """The buyer for VAT: a municipal unit buys in its municipality's name."""
    if municipality := buyer.get("municipality"):
        address = clean(municipality["address"])
        nip = _accepted(municipality["nip"])
        return Identity(municipality["name"], nip, (address,) if address else ())
    identity = _identity(buyer)._replace(country=buyer.get("country", POLAND))
    if not is_taxpayer(buyer):
        return identity._replace(nip="")
    return identity if identity.nip else identity._replace(other_id=buyer.get("tax_id", ""))


def _unit(buyer: Buyer) -> Identity:
    """It sees the invoice in KSeF only under its own NIP or an internal identifier."""
    identity = _identity(buyer)
    return identity if identity.nip else identity._replace(other_id=buyer.get("internal_id", ""))


def _identifiers(identity: Identity) -> list[Element | None]:
    if identity.nip:
        return [field("NIP", identity.nip)]
    if not identity.other_id:
        return [field("BrakID", YES)]
    if identity.country == POLAND:
        return [field("IDWew", identity.other_id)]
    prefix = VAT_PREFIXES.get(identity.country, "")
    number = identity.other_id.removeprefix(prefix)
    if prefix and _UNION_NUMBER.fullmatch(number):
        return [field("KodUE", prefix), field("NrVatUE", number)]
    return [field("KodKraju", identity.country), field("NrID", identity.other_id)]


def _accepted(nip: str) -> str:
    """A placeholder such as ten zeros passes the checksum, but not the schema."""
    return nip if _NIP.fullmatch(nip) else ""


def _party(name: str, identity: Identity, *rest: Element | None) -> Element:
    lines = [
        field(f"AdresL{number}", line, limit=LONG_TEXT)
        for number, line in enumerate(identity.address, start=1)
    ]
    return group(
        name,
        group(
            "DaneIdentyfikacyjne",
            *_identifiers(identity),
            field("Nazwa", identity.name, limit=LONG_TEXT),
        ),
        group("Adres", field("KodKraju", identity.country), *lines) if lines else None,
        *rest,
    )
