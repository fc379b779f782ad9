"""A version's effect on customers."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.trials.jobs import RebillAll
from billing.trials.queries.tariff_effect import customers_during, last_year_read, rebill
from common.admin.pages import Button, register_page
from common.amounts import ZERO
from common.errors import Refused
from common.jobs.views import start_and_show
from common.users import SiteUser
from tariffs.admin.base import VersionPage
from tariffs.models.versions import TariffVersion
from tariffs.rules.changes import Change

#: A page re-bills at most this many customers, so that it opens within seconds.
SAMPLE_SIZE = 300


@register_page
class EffectPage(VersionPage):
    route = "tariffs/<int:pk>/effect/"
    name = "tariff_effect"
    title = _("Effect on customers")
    permission = "billing.view_statement"
    # It changes nothing, but it is for the company's own staff alone.
    edits = True
    button = Button("groups", 26)
    template_name = "billing/trials/effect.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: TariffVersion) -> bool:
        return row.introduced_on is None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        company = self.object.company
        period = last_year_read(company, self.review.today)
        if period is None:
            return super().get_context_data(**kwargs)
        ids = customers_during(company, period)
        sample = ids[:: -(-len(ids) // SAMPLE_SIZE) or 1]
        effects = [
            effect for effect in rebill(company, self.review, period, sample) if effect.months
        ]
        whole = [effect for effect in effects if not effect.problem]
        return super().get_context_data(**kwargs) | {
            "period": period,
            "customers": len(ids),
            "sampled": len(sample),
            "left_out": len(sample) - len(effects),
            "unbillable": len(effects) - len(whole),
            "effects": sorted(effects, key=lambda e: (not e.problem, -(e.change.percent or 0))),
            "total": Change(
                sum((e.before for e in whole), ZERO), sum((e.after for e in whole), ZERO)
            ),
        }

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        period = last_year_read(self.object.company, self.review.today)
        if period is None:
            raise Refused(_("There are no readings yet, so there is nothing to re-bill."))
        return start_and_show(request, RebillAll(self.object.pk, period.first, period.last))
