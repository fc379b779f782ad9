"""Putting a connection quote on its customers' statements."""

from datetime import date

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from billing.supply.models.other_charges import OtherCharge
from billing.trials.models import ConnectionQuote
from common import formatting
from common.changes import save_and_announce
from common.errors import Refused
from common.fields import amount_of
from common.locking import lock

DESCRIPTION_LENGTH = 250


def is_billed(quote: ConnectionQuote) -> bool:
    return OtherCharge.objects.filter(connection__quote=quote).exists()


@transaction.atomic
def bill_connection(*, quote: ConnectionQuote, month: date | None = None) -> list[OtherCharge]:
    """One charge for each paying customer. With no month, the next to be billed."""
    lock(ConnectionQuote.objects.filter(pk=quote.pk))
    if is_billed(quote):
        raise Refused(_("This quote has been billed already."))
    portions = quote.portions
    if not portions:
        raise Refused(_("Add the paying customer to the quote first."))
    capacity = sum(part.share.capacity_mw or 0 for part in portions if part.share)
    charges = []
    for place, part in enumerate(portions, start=1):
        assert part.share
        formula = quote.formula
        if len(portions) > 1:
            own, whole = (formatting.trimmed(mw or 0) for mw in (part.share.capacity_mw, capacity))
            formula = f"{formula or formatting.money(amount_of(quote.net))} × {own}/{whole} MW"
        charge = OtherCharge(
            company=quote.company,
            reference=f"P/{quote.contract_on.year}/{quote.pk}/{place}",
            kind=OtherCharge.Kind.CONNECTION,
            customer=part.share.customer,
            description=_description(quote, part.share.customer.language),
            unit_price=part.net,
            vat_rate=quote.vat_rate,
            formula=formula,
            connection=part.share,
        )
        if month:
            charge.billed_in = month
        charges.append(save_and_announce(charge))
    return charges


def _description(quote: ConnectionQuote, language: str) -> str:
    """The pipe, the place, and the tariff and decision behind the rate."""
    sources = []
    if quote.tariff_rate is not None:
        version = quote.company.tariffs.filter(name=quote.tariff).first()
        with translation.override(language):
            sources.append(_("tariff %(tariff)s") % {"tariff": quote.tariff})
            if version and version.decision:
                approved = _("approved by the President of URE in decision %(decision)s")
                sources.append(approved % {"decision": version.decision.number})
    source = f"; {', '.join(sources)}" if sources else ""
    subject = ", ".join(filter(None, (quote.pipe, quote.address)))
    return subject[: DESCRIPTION_LENGTH - len(source)] + source
