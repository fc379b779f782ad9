"""A version as it is printed, with its findings and the formulas behind its linked prices."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.admin.links import admin_url, change_url, may_open
from common.admin.pages import Button, register_page
from tariffs.admin.base import PricingDayForm, VersionPage
from tariffs.admin.states import state_badge
from tariffs.models.prices import PriceLink
from tariffs.queries.layout import load_areas, source_notes
from tariffs.rules.findings import Check, Severity

GROUPS_ACROSS = 6


@register_page
class TariffPage(VersionPage):
    route = "tariffs/<int:pk>/"
    name = "tariff"
    title = pgettext_lazy("page", "Tariff")
    button = Button("table_chart", 0, _("Show prices"))
    template_name = "tariffs/tariff.html"

    def back_url(self) -> str:
        return change_url(self.object)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        review = self.review
        form = PricingDayForm(self.request.GET, day=review.default_day)
        quotes = review.quotes(form.chosen()["day"])
        findings = review.findings()
        return super().get_context_data(**kwargs) | {
            "form": form,
            "review": review,
            "state": state_badge(self.object, review.history, review.today),
            "areas": [area.split(GROUPS_ACROSS) for area in load_areas(review, quotes)],
            "has_links": any(group.links for group in review.version.groups.values()),
            "links_url": admin_url(
                PriceLink, "changelist", group__version__id__exact=self.object.pk
            ),
            "findings": findings,
            "has_jumps": any(finding.check == Check.PRICE_JUMP for finding in findings),
            "departs": any(f.check in (Check.APPROVAL, Check.DECISION) for f in findings),
            "may_open_case": self.object.decision and may_open(self.request, self.object.decision),
            "has_errors": any(finding.severity == Severity.ERROR for finding in findings),
            "source_notes": source_notes(quotes),
        }
