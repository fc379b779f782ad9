"""Saves many prices of one version at once, all or nothing."""

from collections.abc import Mapping
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from common import formatting
from common.amounts import twelfth
from common.changes import announce
from common.errors import Refused
from common.fields import amount_of
from tariffs.locks import PricesLocked
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.operations.watch import Watch
from tariffs.queries.layout import previous_prices
from tariffs.queries.reviews import load_review
from tariffs.rules.changes import INSTALMENTS, Change
from tariffs.rules.edits import RATE, WEIGHT, Address, Edits
from tariffs.rules.prices import PRICE_COLUMNS

LARGEST_PRICE = Decimal("999999999.99")

Rows = Mapping[Address, TariffGroup | ConnectionFee | PriceLink]


class CellsRefused(Refused):
    def __init__(self, message: str, cells: Mapping[Address, str]) -> None:
        super().__init__(message)
        self.cells = cells


class InvalidPrices(CellsRefused):
    def __init__(self, cells: Mapping[Address, str]) -> None:
        super().__init__(_("Nothing was saved. Mend the marked prices."), cells)


class SuspectedSlips(CellsRefused):
    def __init__(self, cells: Mapping[Address, str]) -> None:
        super().__init__(_("Nothing was saved yet. Has a comma slipped in these prices?"), cells)


class ChangedMeanwhile(CellsRefused):
    def __init__(self, current: Mapping[Address, Decimal | None]) -> None:
        message = _(
            "Nothing was saved: someone else has changed these prices since you opened the page. "
            "Save again to replace theirs, or press Esc in a cell to take theirs."
        )
        cells = {
            address: _("It is now %(price)s.") % {"price": _shown(price)}
            for address, price in current.items()
        }
        super().__init__(message, cells)
        self.current = current


@transaction.atomic
def save_prices(
    *, version: TariffVersion, edits: Edits, reason: str = "", slips_confirmed: bool = False
) -> int:
    """Return how many prices changed. A locked version needs the `reason` of an erratum.

    For a version approved here, the erratum takes effect once the regulator accepts it.
    """
    watch = Watch([version.company_id])
    version = TariffVersion.objects.select_for_update().get(pk=version.pk)
    if version.is_locked and not reason.strip():
        raise PricesLocked(version.lock_message)
    rows = _rows_by_address(version)
    _refuse_invalid(edits, rows)
    stored = {address: amount_of(getattr(row, address.column)) for address, row in rows.items()}
    if theirs := {
        a: stored[a] for a, edit in edits.items() if stored[a] not in (edit.old, edit.new)
    }:
        raise ChangedMeanwhile(theirs)
    wanted = {address: edit.new for address, edit in edits.items()}
    changed = {a: new for a, new in _with_instalments(wanted, stored).items() if new != stored[a]}
    if not slips_confirmed:
        _refuse_slips(version, changed, stored)
    for address, price in changed.items():
        setattr(rows[address], address.column, price)
    touched = list(dict.fromkeys(rows[address] for address in changed))
    for row in touched:
        row._change_reason = reason.strip() or None  # type: ignore[assignment]
        row.save()
    for model in (TariffGroup, ConnectionFee, PriceLink):
        announce(model, [row for row in touched if isinstance(row, model)])
    watch.conclude(reason.strip())
    return len(changed)


def _rows_by_address(version: TariffVersion) -> Rows:
    blends = PriceLink.objects.filter(group__version=version, mode=PriceLink.Mode.BLEND)
    return {
        **{Address(link.pk, WEIGHT): link for link in blends},
        **{Address(g.pk, column): g for g in version.groups.all() for column in PRICE_COLUMNS},
        **{Address(fee.pk, RATE): fee for fee in version.connection_fees.all()},
    }


def _refuse_invalid(edits: Edits, rows: Rows) -> None:
    errors = {}
    for address, edit in edits.items():
        if address not in rows:
            errors[address] = _("This row is no longer in the tariff.")
        elif address.column == WEIGHT:
            if edit.new is None or not 0 <= edit.new <= 1:
                errors[address] = _("A weight lies between 0 and 1.")
        elif edit.new is None:
            if address.column == RATE:
                errors[address] = _("A connection fee needs a rate.")
        elif edit.new < 0:
            errors[address] = _("A price cannot be negative.")
        elif edit.new > LARGEST_PRICE:
            errors[address] = _("This is too large for a price.")
    if errors:
        raise InvalidPrices(errors)


def _with_instalments(
    wanted: dict[Address, Decimal | None], stored: dict[Address, Decimal | None]
) -> dict[Address, Decimal | None]:
    """Fill the empty instalment of each pair of prices that was touched."""
    after, filled = stored | wanted, dict(wanted)
    for yearly, price in after.items():
        if price is None or yearly.column not in INSTALMENTS:
            continue
        monthly = Address(yearly.row, INSTALMENTS[yearly.column])
        if after[monthly] is None and (yearly in wanted or monthly in wanted):
            filled[monthly] = twelfth(price)
    return filled


def _refuse_slips(
    version: TariffVersion,
    changed: dict[Address, Decimal | None],
    stored: dict[Address, Decimal | None],
) -> None:
    """A price is set against the previous version's, or failing that its own stored value."""
    earlier = stored | previous_prices(load_review(version, user=None))
    slips = {
        address: _("%(new)s is far from the earlier %(old)s.")
        % {"new": _shown(price), "old": _shown(earlier[address])}
        for address, price in changed.items()
        if address.column != WEIGHT and Change(earlier[address], price).looks_like_slip
    }
    if slips:
        raise SuspectedSlips(slips)


def _shown(price: Decimal | None) -> str:
    return "—" if price is None else formatting.trimmed(price, at_least=2)
