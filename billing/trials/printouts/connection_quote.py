"""A connection quote as a PDF."""

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from billing.statements.printouts.letters import party_block, render_on_letterhead
from billing.trials.models import ConnectionQuote, FeePortion
from common import formatting

BASIS = _(
    "The fee follows § 36 of the heat tariff regulation (Dz.U. 2020 poz. 718). This quote is not "
    "an invoice."
)


def quote_pdf(quote: ConnectionQuote) -> bytes:
    company = quote.company
    portions, total = quote.portions, quote.total
    net, vat = capfirst(_("net")), f"VAT {formatting.trimmed(quote.vat_rate)}%"
    gross = capfirst(_("gross"))
    data = {
        "subtitle": date_format(quote.contract_on),
        "parties": [
            party_block(str(_("Seller")), vars(company)),
            [capfirst(_("applicant")), quote.applicant, ""],
        ],
        "result": (_("Connection fee with VAT"), formatting.money(total.gross)),
        "summary": [(net, formatting.money(total.net)), (vat, formatting.money(total.vat))],
        "facts_title": _("How the fee is worked out"),
        "facts": _facts(quote),
        "shares_title": _("Customers' shares"),
        "header": [
            _("Customer"),
            _("Capacity [MW]") if any(p.share and p.share.capacity_mw for p in portions) else "",
            *(net, vat, gross),
        ],
        "rows": [_row(portion) for portion in portions],
        "total": _row(total),
        "basis": BASIS,
    }
    return render_on_letterhead(
        "connection_quote.typ",
        data,
        company=company,
        title=capfirst(str(ConnectionQuote._meta.verbose_name)),
        dated=quote.contract_on,
    )


def _facts(quote: ConnectionQuote) -> list[list[str]]:
    facts = [
        (_("address"), quote.address),
        (_("day of the contract"), date_format(quote.contract_on)),
        (
            _("tariff"),
            f"{quote.tariff} ({quote.tariff_note})" if quote.tariff_note else quote.tariff,
        ),
        (_("diameter DN"), quote.pipe.removeprefix("DN ")),
        (_("length [m]"), formatting.trimmed(quote.length_m)),
        (_("rate per metre"), quote.tariff_rate),
        (_("agreed rate"), quote.agreed_rate),
        (_("connection fee"), quote.formula or _("individual price")),
    ]
    return [[capfirst(str(label)), str(value)] for label, value in facts if value not in (None, "")]


def _row(portion: FeePortion) -> list[str]:
    share = portion.share
    return [
        share.customer.name if share else str(_("Total")),
        formatting.trimmed(share.capacity_mw, 3) if share and share.capacity_mw else "",
        *map(formatting.money, (portion.net, portion.vat, portion.gross)),
    ]
