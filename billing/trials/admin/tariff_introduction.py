"""Introducing a draft. It stands in billing because it warns of the customers left behind."""

from dataclasses import replace
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from billing.trials.queries.tariff_customers import terms_left_without_group
from common.admin.pages import Button, FormPage, register_page
from common.errors import Refused
from common.forms import AdminForm, DayField
from common.phrases import say
from common.users import SiteUser
from decisions.models.decisions import Decision
from decisions.rules.cases import introduction_window
from tariffs.admin.base import VersionPage, validate_plausible_day
from tariffs.admin.drafts import DecisionChoiceForm, unused_decisions
from tariffs.models.versions import TariffVersion
from tariffs.operations.introduction import UnconfirmedPrices, introduce
from tariffs.operations.watch import introduction_doubts
from tariffs.rules.date_checks import window_findings
from tariffs.rules.doubts import lacks_decision

LISTED_POINTS = 20


class IntroductionForm(DecisionChoiceForm):
    day = DayField(label=_("First day of the new prices"), validators=[validate_plausible_day])
    window_reason = forms.CharField(
        label=_("Why outside the window"),
        help_text=_("Only if the tariff really was introduced outside it. This stays a finding."),
        required=False,
        max_length=500,
    )
    confirmed = forms.BooleanField(
        label=_("I have read the warnings, and the prices are right"), required=False
    )


@register_page
class IntroducePage(VersionPage, FormPage):
    route = "tariffs/<int:pk>/introduce/"
    name = "introduce_tariff"
    title = submit_label = _("Introduce")
    permission = "tariffs.change_tariffversion"
    edits = True
    button = Button("event_available", 30)
    form_class = IntroductionForm
    template_name = "billing/trials/introduce.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: TariffVersion) -> bool:
        return row.introduced_on is None

    def get_form_kwargs(self) -> dict[str, Any]:
        initial = {"day": self.review.term.first}
        approved = unused_decisions(self.object).filter(outcome=Decision.Outcome.APPROVED)
        decisions = approved.none() if self.object.decision or self.object.follows else approved
        return super().get_form_kwargs() | {"decisions": decisions, "initial": initial}

    def get_form(self, form_class: type[AdminForm] | None = None) -> Any:
        form = super().get_form(form_class)
        if self.object.follows or not (self.object.decision or "decision" in form.fields):
            del form.fields["window_reason"]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        day = getattr(context["form"], "cleaned_data", {}).get("day") or self.review.term.first
        stranded = terms_left_without_group(self.review, day)
        case = self.review.version.case
        if case and case.published_on and not self.object.follows:
            context["window"] = introduction_window(case.published_on, case.not_before)
        # Only those who may open customers learn who they are; the others get the number.
        if self.request.user.has_perm("billing.view_customer"):
            context["stranded"] = stranded[:LISTED_POINTS]
        findings, stranded_count = self.review.findings(), stranded.count()
        introduced = replace(self.review, version=replace(self.review.version, introduced_on=day))
        is_warned = introduction_doubts(introduced, day)
        if not (is_warned or context["form"].is_bound):
            del context["form"].fields["confirmed"]
        return context | {
            "findings": findings,
            "stranded_count": stranded_count,
            "stranded_groups": stranded.order_by("group")
            .values_list("group", flat=True)
            .distinct(),
            "lacks_decision": lacks_decision(self.review),
        }

    def perform(self, form: IntroductionForm) -> None:
        day: date = form.cleaned_data["day"]
        decision, confirmed = form.cleaned_data.get("decision"), form.cleaned_data["confirmed"]
        try:
            row = introduce(
                version=self.object,
                day=day,
                decision=decision,
                window_reason=form.cleaned_data.get("window_reason", ""),
                prices_confirmed=confirmed,
                warnings_confirmed=confirmed,
            )
        except UnconfirmedPrices as doubt:
            advice = _("Read the warnings on this page, then confirm them or mend the draft.")
            raise Refused(f"{doubt}\n{advice}") from doubt
        messages.success(
            self.request,
            _("Tariff %(tariff)s applies from %(day)s.")
            % {"tariff": row.name, "day": date_format(day)},
        )
        case = row.decision.as_case() if row.decision and not row.follows else None
        for finding in window_findings(case, day, row.window_reason):
            messages.warning(self.request, say(finding.note))
