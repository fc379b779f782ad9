"""Puts a draft into use."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from common.changes import save_and_announce
from common.errors import Refused
from decisions.models.decisions import Decision
from tariffs.models.versions import TariffVersion
from tariffs.operations.watch import Watch, in_words
from tariffs.rules.findings import Check


class CannotIntroduce(Refused):
    pass


class UnconfirmedPrices(Refused):
    """Some prices look like typing slips, and nobody has vouched for them."""


@transaction.atomic
def introduce(
    *,
    version: TariffVersion,
    day: date,
    decision: Decision | None = None,
    window_reason: str = "",
    prices_confirmed: bool = False,
    warnings_confirmed: bool = True,
) -> TariffVersion:
    """`decision` is for a draft that names none yet.

    A page asks about the other doubts too, with `warnings_confirmed`; a program only about prices.
    """
    watch = Watch([version.company_id])
    row = TariffVersion.objects.get(pk=version.pk)
    if row.introduced_on:
        raise CannotIntroduce(_("Tariff %(tariff)s is already introduced.") % {"tariff": row.name})
    if not row.groups.exists():
        raise CannotIntroduce(_("A tariff with no groups cannot be introduced."))
    row.introduced_on, row.window_reason = day, window_reason.strip()
    row.decision = row.decision or decision
    try:
        save_and_announce(row)
    except Refused as refusal:
        raise CannotIntroduce(str(refusal)) from refusal
    for doubt in watch.conclude().doubts.get(row.pk, ()):
        if not (prices_confirmed if doubt.check == Check.PRICE_JUMP else warnings_confirmed):
            raise UnconfirmedPrices(in_words(doubt))
    return row
