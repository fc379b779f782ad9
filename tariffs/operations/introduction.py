"""Puts a draft into use."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.changes import announce
from common.errors import Refused
from common.phrases import say
from decisions.models.decisions import Decision
from tariffs.models.versions import TariffVersion
from tariffs.queries.reviews import findings_of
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
) -> TariffVersion:
    """`decision` is for a draft that names none yet."""
    row = TariffVersion.objects.select_for_update().get(pk=version.pk)
    if row.introduced_on:
        raise CannotIntroduce(_("Tariff %(tariff)s is already introduced.") % {"tariff": row.name})
    if not row.groups.exists():
        raise CannotIntroduce(_("A tariff with no groups cannot be introduced."))
    row.introduced_on, row.window_reason = day, window_reason.strip()
    row.decision = row.decision or decision
    try:
        row.full_clean()
    except ValidationError as error:
        raise CannotIntroduce("\n".join(error.messages)) from error
    if not prices_confirmed:
        _refuse_slips(row)
    row.save()
    announce(TariffVersion, [row])
    return row


def _refuse_slips(row: TariffVersion) -> None:
    jumps = [
        finding for finding in findings_of(row, user=None) if finding.check == Check.PRICE_JUMP
    ]
    if jumps:
        first = jumps[0]
        raise UnconfirmedPrices(": ".join(filter(None, [first.group, say(first.note)])))
