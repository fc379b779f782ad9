from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import F, Max
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.rules.lines import Usage
from billing.statements.phrases.charges import CHARGE_NAMES
from billing.supply.queries.month import load_month
from billing.trials.rules import as_if_in_force, trial_bill
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.amounts import ZERO
from common.forms import AdminForm, MonthField, NumberField
from common.users import SiteUser
from decisions.access import access_of
from decisions.models.companies import Company
from tariffs.admin.base import VIEW_TARIFFS, validate_plausible_day
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_price_book
from tariffs.queries.reviews import works_for


def _quantity(label: StrOrPromise, places: int, **options: Any) -> NumberField:
    return NumberField(label=label, decimal_places=places, max_digits=12, min_value=0, **options)


class CalculatorForm(AdminForm):
    company = forms.ModelChoiceField(Company.objects.none(), label=_("Company"), empty_label=None)
    tariff = forms.ModelChoiceField(
        TariffVersion.objects.none(),
        label=_("Prices from"),
        required=False,
        empty_label=_("the tariff then in force"),
    )
    group = forms.ChoiceField(label=_("Group"))
    month = MonthField(label=_("Month"), validators=[validate_plausible_day])
    capacity_mw = _quantity(_("Capacity [MW]"), 6, initial=Decimal("0.2"))
    heat_gj = _quantity(_("Heat [GJ]"), 3, initial=Decimal(100))
    carrier_m3 = _quantity(_("Carrier [m³]"), 3, required=False)

    def __init__(self, query: QueryDict, user: SiteUser) -> None:
        # Choosing a company comes back without "calculate", to refill the lists that depend on it.
        initial = {"month": timezone.localdate()} | query.dict()
        super().__init__(query if "calculate" in query else None, initial=initial)
        versions = TariffVersion.objects.visible_to(user)
        companies = Company.objects.filter(pk__in=versions.values("company"))
        own = access_of(user).company_ids
        newest_first = F("latest").desc(nulls_last=True)
        company = min(
            companies.annotate(latest=Max("tariffs__introduced_on")).order_by(newest_first),
            key=lambda row: (str(row.pk) != query.get("company"), row.pk not in own),
            default=None,
        )
        self.initial["company"] = company
        groups = TariffGroup.objects.filter(version__in=versions, version__company=company)
        symbols = groups.exclude(kind=TariffGroup.Kind.SOURCE).values_list("symbol", flat=True)
        fields: Any = self.fields
        fields["company"].queryset = companies
        fields["company"].widget.attrs["onchange"] = "this.form.submit()"
        fields["tariff"].queryset = versions.filter(company=company).select_related("company")
        fields["group"].choices = [(symbol, symbol) for symbol in dict.fromkeys(symbols)]


@register_page
class CalculatorPage(Page):
    route = "tariffs/calculator/"
    name = "calculator"
    title = _("Calculator")
    permission = VIEW_TARIFFS
    menu = MenuEntry(Section.TARIFFS, "calculate", 50)
    template_name = "billing/trials/calculator.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = CalculatorForm(self.request.GET, self.request.user)
        result = self._calculate(form.cleaned_data) if form.is_valid() else {}
        return super().get_context_data(form=form, **result)

    def _calculate(self, chosen: dict[str, Any]) -> dict[str, Any]:
        company = chosen["company"]
        book = load_price_book(company, with_supplier_rows=works_for(self.request.user, company.pk))
        if chosen["tariff"]:
            versions = {version.id: version for version in book.history(company.code).versions}
            book = as_if_in_force(book, versions[chosen["tariff"].pk])
        usage = Usage(chosen["capacity_mw"], chosen["heat_gj"], chosen["carrier_m3"] or ZERO)
        bill = trial_bill(load_month(company, chosen["month"], book=book), chosen["group"], usage)
        return {
            "bill": bill,
            "gross": bill.net + bill.vat,
            "lines": [(CHARGE_NAMES[line.charge], line) for line in bill.lines],
            "problems": [dict(problem.facts).get("problem", problem) for problem in bill.problems],
        }
