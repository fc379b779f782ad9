"""One page that leads through the move, and says what is still missing."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Count, Model, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from billing.month_end.admin.runs import BillMonth
from billing.moving_in.admin.base import CompanyPage
from billing.moving_in.admin.parallel import ParallelRun
from billing.moving_in.operations import TABLE
from billing.moving_in.queries import gaps
from billing.moving_in.queries.parallel import compared_months
from billing.receivables.models import OpeningBalance
from billing.statements.models.series import NumberStart
from billing.statements.models.statements import Statement
from billing.statements.queries.numbers import next_numbers
from billing.supply.models.customers import Customer
from billing.supply.models.meters import Reading
from billing.supply.queries.month import customers_to_bill
from common.admin.links import admin_url, change_url, returning_to
from common.admin.pages import Button, register_page
from common.amounts import from_grosze
from common.errors import Refused
from common.fields import sum_in_grosze
from common.formatting import money
from common.periods import DAY, add_months
from common.phrases import say
from common.tables.registry import importable_by, table_named
from decisions.admin.exports import TemplateDownload
from decisions.admin.imports import ImportPage
from decisions.models.companies import Company
from tariffs.models.versions import TariffVersion

#: How many records a sentence names.
NAMED = 5


@dataclass
class Step:
    title: str
    hint: str
    table: str
    #: Where its records are seen or edited.
    url: str
    found: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    #: Whether the first month can be billed without what is missing.
    is_optional: bool = False


@register_page
class MovingIn(CompanyPage):
    route = "moving-in/"
    name = "moving_in"
    title = gettext_lazy("Moving in from another system")
    permission = "billing.view_openingbalance"
    list_model = Customer
    button = Button("move_to_inbox", 80, gettext_lazy("Moving in"))
    template_name = "billing/moving_in/steps.html"

    @classmethod
    def list_url(cls, request: HttpRequest, model: type[Model]) -> str | None:
        if model not in (Customer, OpeningBalance, NumberStart):
            return None
        moved = Company.objects.staffed_by(request.user).exclude(billing_from=None)
        return cls.url() if gaps.not_yet_billing(request.user).exists() or moved.exists() else None

    @cached_property
    def month(self) -> date:
        """The first one, or what it would be now."""
        return self.company.billing_from or add_months(timezone.localdate().replace(day=1), -1)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        steps = [
            *(self._company(), self._tariff(), self._customers(), self._readings()),
            *(self._numbers(), self._debts(), self._parallel_run()),
        ]
        is_ready = all(step.is_optional or not step.missing for step in steps)
        bill_url = BillMonth.url(company=self.company.pk, month=f"{self.month:%Y-%m}")
        return super().get_context_data(
            steps=[(step, *self._table_urls(step)) for step in steps],
            month=self.month,
            bill_url=bill_url if is_ready and BillMonth.permits(self.request.user) else "",
        )

    def _table_urls(self, step: Step) -> tuple[str, str]:
        """To import it, and to download its template."""
        if table_named(step.table) not in importable_by(self.request.user):
            return "", ""
        import_url = ImportPage.url(table=step.table, company=self.company.code)
        return (
            step.url if step.table == TABLE else import_url,
            TemplateDownload.url(table=step.table, language=get_language()),
        )

    def _list(self, model: type[Model], company: str = "company") -> str:
        return admin_url(model, "changelist", **{f"{company}__id__exact": self.company.pk})

    def _company(self) -> Step:
        company = self.company
        step = Step(
            _("Company"),
            _("An administrator sets its details, its first month and the format of its numbers."),
            "companies",
            returning_to(change_url(company), self.request.get_full_path()),
        )
        if company.billing_from:
            step.found.append(
                _("First month billed here: %(month)s.") % {"month": f"{self.month:%Y-%m}"}
            )
        if empty := [
            str(company._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
            for name in ("billing_from", "nip", "city", "bank_account")
            if not getattr(company, name)
        ]:
            step.missing.append(_("Not filled in: %(fields)s.") % {"fields": ", ".join(empty)})
        return step

    def _tariff(self) -> Step:
        step = Step(
            _("Tariff"),
            _("A tariff officer enters the one in force, and the day on which it was introduced."),
            "groups",
            self._list(TariffVersion),
        )
        if self.company.tariffs.filter(introduced_on__isnull=False).exists():
            step.missing = [
                say(each) for each in gaps.price_problems(self.company, self.month)[:NAMED]
            ]
        else:
            step.missing.append(_("No tariff has been introduced yet."))
        return step

    def _customers(self) -> Step:
        company, month = self.company, self.month
        step = Step(
            _("Customers and points"),
            _("One sheet is enough: a row per meter, with its customer, point and last reading."),
            "supplies",
            self._list(Customer),
        )
        if count := customers_to_bill(company, month).count():
            step.found.append(_("Customers to bill: %(count)s.") % {"count": count})
        else:
            step.missing.append(_("Nobody is supplied in the first month."))
        step.missing += _naming(
            _("Points with no heat meter: %(count)s (%(names)s)."),
            gaps.points_without_meter(company, month),
        )
        step.is_optional = not step.missing
        step.missing += _naming(
            _("Customers with no address: %(count)s (%(names)s)."),
            gaps.customers_without_address(company, month),
        )
        return step

    def _readings(self) -> Step:
        company, month = self.company, self.month
        step = Step(
            _("Readings"),
            _("Each meter needs the reading on which the old system closed its last month."),
            "readings",
            self._list(Reading, "meter__company"),
        )
        step.missing = _naming(
            _("Meters with no reading near %(day)s: %(count)s (%(names)s)."),
            gaps.meters_without_opening(company, month),
            day=date_format(month - DAY),
        )
        if not Reading.objects.filter(meter__company=company).exists():
            step.missing = step.missing or [_("There are no readings yet.")]
        step.is_optional = not step.missing
        if step.is_optional and not gaps.has_last_years_readings(company, month):
            step.missing.append(
                _("With last year's readings too, the first statements get their chart and flags.")
            )
        return step

    def _numbers(self) -> Step:
        company, kind = self.company, Statement.Kind.STATEMENT
        step = Step(
            _("Numbers"),
            _("Give the old series' next number, for the year or month in which you will issue."),
            "number_starts",
            self._list(NumberStart),
            is_optional=True,
        )
        try:
            (number,) = next_numbers(
                company=company, kind=kind, issued_on=timezone.localdate()
            ).values()
        except Refused as refusal:
            step.missing.append(str(refusal))
        else:
            step.found.append(
                _("A statement issued today would be %(number)s.") % {"number": number}
            )
        if starts := company.number_starts.filter(kind=kind)[:NAMED]:
            listed = "; ".join(map(str, starts))
            step.found.insert(0, _("Series continued: %(starts)s.") % {"starts": listed})
        else:
            step.missing.append(_("No series is continued, so numbers start from 1."))
        return step

    def _debts(self) -> Step:
        step = Step(
            _("Debts"),
            _("Each document that is still unpaid, and each overpayment, with its old number."),
            "opening_balances",
            self._list(OpeningBalance),
            is_optional=True,
        )
        sums = self.company.opening_balances.aggregate(
            count=Count("pk"), grosze=sum_in_grosze("amount")
        )
        if sums["count"]:
            step.found.append(
                _("Documents: %(count)s, for %(amount)s in all. Check this against the old system.")
                % {"count": sums["count"], "amount": money(from_grosze(sums["grosze"]))}
            )
        else:
            step.missing.append(_("There are none, so every customer starts from zero."))
        return step

    def _parallel_run(self) -> Step:
        step = Step(
            _("Parallel run"),
            _("Set a month of the old system beside the same month here. Nothing is issued."),
            TABLE,
            ParallelRun.url(company=self.company.pk),
            is_optional=True,
        )
        if months := ", ".join(f"{month:%Y-%m}" for month in compared_months(self.company)):
            step.found.append(_("Months compared: %(months)s.") % {"months": months})
        else:
            step.missing.append(_("No month has been compared yet."))
        return step


def _naming(sentence: str, rows: QuerySet, **facts: str) -> list[str]:
    if not (count := rows.count()):
        return []
    names = ", ".join(map(str, rows[:NAMED])) + ("…" if count > NAMED else "")
    return [sentence % (facts | {"count": str(count), "names": names})]
