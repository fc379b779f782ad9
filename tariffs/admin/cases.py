"""The page of a case, and its printout."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.admin.links import admin_url
from common.admin.pages import Button, Page, register_page
from common.pdf import pdf_response
from decisions.admin.confirming import unconfirmed_facts
from decisions.admin.decisions import case_badges
from decisions.admin.documents import RemoveDocumentPage
from decisions.admin.steps import AssignPage
from decisions.models.decisions import Decision
from decisions.operations.news import mark_read
from decisions.roles import regulator_has_account
from tariffs.admin.applications import ApplyPage
from tariffs.case_summary import summary_pdf
from tariffs.models.versions import TariffVersion
from tariffs.operations.applications import can_be_submitted
from tariffs.queries.cases import CaseFile, load_case_file
from tariffs.queries.queue import case_items
from tariffs.queries.reviews import works_for
from tariffs.queries.submissions import latest_changes


@register_page
class CasePage(Page):
    route, name = "cases/<int:pk>/", "case"
    title = _("Case")
    permission = "decisions.view_decision"
    model = Decision
    button = Button("timeline", 1, _("Course of the case"))
    template_name = "cases/case.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        user, today = self.request.user, timezone.localdate()
        file = load_case_file(self.object, user=user, today=today)
        may_edit = user.has_perm("decisions.change_decision")
        return super().get_context_data(
            file=file,
            badges=case_badges(self.object),
            tariffs=[self._tariff(version) for version in file.versions],
            removable=[doc for doc in file.documents if RemoveDocumentPage.offered_for(user, doc)],
            edit_url=admin_url(Decision, "change", self.object.pk) if may_edit else "",
            **self._desk(file, today) if regulator_has_account() else {},
        )

    def _tariff(self, version: TariffVersion) -> dict[str, Any]:
        user = self.request.user
        is_own = ApplyPage.permits(user) and works_for(user, version.company_id)
        is_approved = self.object.outcome == Decision.Outcome.APPROVED
        return {
            "version": version,
            "to_submit": is_own and can_be_submitted(version),
            "to_introduce": is_own and is_approved and not version.introduced_on,
        }

    def _desk(self, file: CaseFile, today: date) -> dict[str, Any]:
        """What only an installation that a regulator uses has."""
        case, user = self.object, self.request.user
        return {
            "is_shared": True,
            "item": next(iter(case_items(Decision.objects.filter(pk=case.pk), today)), None),
            "may_assign": AssignPage.permits(user),
            "facts": unconfirmed_facts(case),
            "news": case.news.select_related("author"),
            "fresh": mark_read(subject=case, user=user),
            "erratum": file.submissions.erratum,
            "changes": latest_changes(file.submissions, user=user),
        }


@register_page
class CaseSummaryPage(Page):
    route, name = "cases/<int:pk>/summary/", "case_summary"
    title = _("Case summary")
    permission = "decisions.view_decision"
    model = Decision

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        pdf = summary_pdf(self.object, user=request.user, today=timezone.localdate())
        return pdf_response(pdf, self.object.number)


@register_page
class CaseOfTariffPage(Page):
    route, name = "tariffs/<int:pk>/case/", "case_of_tariff"
    title = _("Course of the case")
    permission = "decisions.view_decision"
    model = TariffVersion
    button = Button("gavel", 26)

    @classmethod
    def offered_for(cls, user: Any, row: TariffVersion) -> bool:
        return Decision.objects.visible_to(user).filter(tariffs=row).exists()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        cases = Decision.objects.visible_to(request.user)
        return redirect(get_object_or_404(cases, tariffs=self.object))
