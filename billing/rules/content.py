"""What a statement copies beside its lines, as stored in `Statement.content`.

Days are ISO strings and numbers decimal strings, so nothing is lost in JSON. Issued documents keep
this shape for good: add optional keys, and never rename one.
"""

from typing import Any, NotRequired, TypedDict


class Party(TypedDict):
    code: str
    name: str
    nip: str
    street: str
    postcode: str
    city: str


class Seller(Party):
    bank_account: str
    is_demo: bool


class Municipality(TypedDict):
    name: str
    nip: str
    address: str


class Mailing(TypedDict):
    name: str
    street: str
    postcode: str
    city: str


class Buyer(Party):
    #: "business" or "consumer".
    kind: str
    language: str
    municipality: NotRequired[Municipality]
    #: For the envelope only.
    mailing: NotRequired[Mailing]
    #: A municipal unit's identifier in KSeF.
    internal_id: NotRequired[str]
    #: Only abroad: the ISO code, and the tax number given there.
    country: NotRequired[str]
    tax_id: NotRequired[str]


class Register(TypedDict):
    """A meter's state at one end of a slice."""

    #: The day it was read, or the day for which it was interpolated.
    on: str
    #: In GJ or m³, to 0.001. It includes any rollover since the month's opening.
    value: str
    #: As the meter showed it, in its own unit. Absent where interpolated.
    shown: NotRequired[str]
    estimated: NotRequired[bool]


class MeterUse(TypedDict):
    serial: str
    kind: str
    unit: str
    opening: Register
    closing: Register
    #: Closing less opening, in GJ or m³.
    quantity: str
    rollover: NotRequired[bool]
    #: The days measured, where an outage leaves only some of the slice's.
    first: NotRequired[str]
    last: NotRequired[str]


class Slice(TypedDict):
    """Days of one point with unchanged terms and prices. Its lines share its point and days."""

    point: str
    address: str
    first: str
    last: str
    group: str
    capacity_mw: str
    meters: list[MeterUse]
    #: Stored notes: a share, an estimate's working and the like.
    notes: NotRequired[list[dict[str, Any]]]


class Basis(TypedDict):
    """A tariff version or, with `group` in place of `tariff`, a supplier row behind the prices."""

    company: str
    company_name: str
    note: str
    tariff: NotRequired[str]
    decision: NotRequired[str]
    decided_on: NotRequired[str]
    #: The last approved day, given where the version ran on past it.
    ran_on_after: NotRequired[str]
    group: NotRequired[str]


class BlendPart(TypedDict):
    company: str
    group: str
    weight: str
    price: str


class Blend(TypedDict):
    """The make-up of a blended price. Per-MW prices are yearly here."""

    charge: str
    company: str
    group: str
    first: str
    last: str
    parts: list[BlendPart]
    price: str
    billed: str


class Corrected(TypedDict):
    """What a correction starts from: the latest state of its chain."""

    number: str
    issued_on: str
    previous_number: str
    seller: Seller
    buyer: Buyer
    net: str
    vat: str
    #: It takes the chain to zero for good, and a new statement follows.
    closes: NotRequired[bool]


class Content(TypedDict):
    seller: Seller
    buyer: Buyer
    slices: list[Slice]
    basis: list[Basis]
    blends: list[Blend]
    corrected: NotRequired[Corrected]


class VatTotal(TypedDict):
    """One entry of `Statement.vat_totals`. On a correction, a difference."""

    #: A percentage such as "23"; `None` for amounts outside VAT.
    rate: str | None
    net: str
    vat: str
