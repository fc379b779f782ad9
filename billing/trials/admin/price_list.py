from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.supply.queries.month import load_vat_table
from billing.trials.printouts.price_list import price_list_pdf
from common.admin.pages import Button, register_page
from common.errors import Refused
from common.notes import Obstacle
from common.pdf import pdf_response
from common.phrases import say
from tariffs.admin.base import PricingDayForm, VersionPage


@register_page
class PriceListPage(VersionPage):
    route = "tariffs/<int:pk>/price-list/"
    name = "price_list"
    title = _("Price list")
    button = Button("print", 40)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        company = self.object.company
        day = PricingDayForm(request.GET, day=self.review.default_day).chosen()["day"]
        try:
            vat_rate = load_vat_table(company).rate_on(day)
        except Obstacle as obstacle:
            raise Refused(say(obstacle.notes[0])) from None
        pdf = price_list_pdf(company=company, review=self.review, day=day, vat_rate=vat_rate)
        return pdf_response(pdf, f"cennik-{self.object}")
