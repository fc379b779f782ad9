from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from billing.models.connections import ConnectionQuote, Portion
from billing.price_list import watermark
from common import formatting
from common.admin.pages import Button, Page, register_page
from common.pdf import page_frame, pdf_response, render_pdf

BASIS = _(
    "The fee follows § 36 of the heat tariff regulation (Dz.U. 2020 poz. 718). This quote is not "
    "an invoice."
)


def _facts(quote: ConnectionQuote) -> list[list[Any]]:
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
    return [[capfirst(label), str(value)] for label, value in facts if value not in (None, "")]


def _row(portion: Portion) -> list[Any]:
    share = portion.share
    return [
        share.customer.name if share else _("Total"),
        formatting.trimmed(share.capacity_mw, 3) if share and share.capacity_mw else "",
        *map(formatting.money, (portion.net, portion.vat, portion.gross)),
    ]


@register_page
class QuotePrintout(Page):
    route = "connections/<int:pk>/print/"
    name = "print_connection_quote"
    title = _("Print")
    permission = "billing.view_connectionquote"
    model = ConnectionQuote
    button = Button("print", 10)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        quote, company = self.object, self.object.company
        portions = quote.portions
        details = [company.street, f"{company.postcode} {company.city}".strip()]
        title = capfirst(str(ConnectionQuote._meta.verbose_name))
        data = {
            "frame": page_frame(title, footer=company.name, watermark=watermark(company)),
            "company": company.name,
            "company_details": list(filter(None, [*details, company.nip and f"NIP {company.nip}"])),
            "applicant": quote.applicant,
            "facts": _facts(quote),
            "header": [
                _("Customer") if portions else "",
                _("Capacity [MW]") if any(p.share.capacity_mw for p in portions) else "",
                capfirst(_("net")),
                f"VAT {formatting.trimmed(quote.vat_rate)}%",
                capfirst(_("gross")),
            ],
            "rows": [_row(portion) for portion in portions],
            "total": _row(quote.total),
            "basis": BASIS,
        }
        pdf = render_pdf("connection_quote.typ", data, dated=quote.contract_on)
        return pdf_response(pdf, f"wycena-{quote.pk}")
