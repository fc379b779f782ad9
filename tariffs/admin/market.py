"""Prices across companies on a day, and one group's prices over time."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, Page, register_page
from common.amounts import ZERO
from common.finding.alphabet import order_key
from common.forms import DayField
from common.sheets.text import fold
from common.sheets.writer import Sheet, download
from tariffs.admin.base import VIEW_TARIFFS, tariff_url, validate_plausible_day
from tariffs.admin.comparing import UsageForm
from tariffs.charts import dot_chart, step_chart
from tariffs.models.prices import PriceLink, TariffGroup
from tariffs.queries.market import Priced, price_history, prices_in_force
from tariffs.queries.reviews import load_review
from tariffs.rules.costs import Usage
from tariffs.rules.prices import Charge

PAGE_SIZE = 100
ALL_IN = "all_in"
COLUMNS: dict[str, tuple[Any, Callable[[Priced], Any]]] = {
    "company": (_("Company"), lambda row: row.version.company),
    "group": (_("Group"), lambda row: row.group.symbol),
    "area": (_("Area"), lambda row: row.area),
    "supply": (_("Capacity and heat [zł/GJ]"), lambda row: row.supply),
    "transmission": (_("Transmission and service [zł/GJ]"), lambda row: row.transmission),
    ALL_IN: (_("All-in price [zł/GJ]"), lambda row: row.all_in),
}


class MarketForm(UsageForm):
    field_order = ["day", "gj_per_mw", "q"]
    day = DayField(label=_("In force on"), validators=[validate_plausible_day])
    q = forms.CharField(label=_("Company, area or group"), required=False)


def _sorted(rows: list[Priced], order: str) -> list[Priced]:
    """Incomplete prices come last in either direction."""
    value = COLUMNS[order.removeprefix("-")][1]

    def key(row: Priced) -> Any:
        return order_key(cell) if isinstance(cell := value(row), str) else cell

    known = [row for row in rows if value(row) is not None]
    unknown = [row for row in rows if value(row) is None]
    return sorted(known, key=key, reverse=order.startswith("-")) + unknown


def _searched(row: Priced) -> str:
    return fold(f"{row.version.company}{row.area}{row.group.symbol}")


def _numbered(notes: Iterable[str]) -> dict[str, int]:
    return {note: number for number, note in enumerate(dict.fromkeys(notes), start=1)}


@register_page
class MarketPage(Page):
    route = "tariffs/market/"
    name = "tariff_market"
    title = _("Prices across companies")
    permission = VIEW_TARIFFS
    menu = MenuEntry(Section.TARIFFS, "leaderboard", 60)
    template_name = "tariffs/market.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = MarketForm(request.GET, day=timezone.localdate())
        chosen = form.chosen()
        order = request.GET.get("order", "")
        order = order if order.removeprefix("-") in COLUMNS else ALL_IN
        usage = Usage(gj_per_mw=chosen["gj_per_mw"])
        words = [fold(word) for word in (chosen["q"] or "").split()]
        found = [
            row
            for row in prices_in_force(day=chosen["day"], usage=usage, user=request.user)
            if all(word in _searched(row) for word in words)
        ]
        rows = _sorted(found, order)
        if "export" in request.GET:
            return download(self._sheet(rows), f"ceny-{chosen['day']}", "xlsx")
        page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
        dots = defaultdict(list)
        for row in page:
            if row.all_in is not None:
                dots[row.version.company].append((row.group.symbol, row.all_in))
        context = self.get_context_data(
            form=form,
            page=page,
            order=order,
            footnotes=_numbered(note for row in page for note in row.notes),
            headers=[(key, f"-{key}", label) for key, (label, _value) in COLUMNS.items()],
            chart=dot_chart(dots),
            incomplete=sum(row.all_in is None for row in rows),
        )
        return self.render_to_response(context)

    def _sheet(self, rows: list[Priced]) -> Sheet:
        header = [*(label for label, _value in COLUMNS.values()), _("Note")]
        cells = (
            [
                *(value(row) for _label, value in COLUMNS.values()),
                "; ".join([str(_("incomplete"))] * (row.all_in is None) + row.notes),
            ]
            for row in rows
        )
        return Sheet(str(self.title), header, cells)


class HistoryForm(UsageForm):
    field_order = ["shown"]
    shown = forms.ChoiceField(
        label=_("On the chart"),
        initial=ALL_IN,
        choices=[(ALL_IN, _("all-in price")), *PriceLink.Charge.choices],
    )


def _billed(row: Priced, charge: Charge) -> Decimal | None:
    rates = row.quote.rates_of(charge)
    return sum((rate.price.billed for rate in rates), ZERO) if rates else None


@register_page
class PriceHistoryPage(Page):
    route = "tariffs/groups/<int:pk>/history/"
    name = "price_history"
    title = _("Price history")
    permission = VIEW_TARIFFS
    model = TariffGroup
    button = Button("show_chart", 10)
    template_name = "tariffs/history.html"

    def back_url(self) -> str:
        return tariff_url(self.object.version_id)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = HistoryForm(self.request.GET)
        chosen = form.chosen()
        review = load_review(self.object.version, user=self.request.user)
        steps = price_history(review, self.object.symbol, Usage(gj_per_mw=chosen["gj_per_mw"]))
        charges = [c for c in Charge if any(row.quote.rates_of(c) for _period, row in steps)]
        shown = chosen["shown"]
        levels = [
            (period, row.all_in if shown == ALL_IN else _billed(row, Charge(shown)))
            for period, row in steps
        ]
        return super().get_context_data(**kwargs) | {
            "form": form,
            "chart": step_chart(levels),
            "charges": [PriceLink.Charge(charge).label for charge in charges],
            "steps": [(period, row, [_billed(row, c) for c in charges]) for period, row in steps],
        }
