from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from billing.letters.admin.mail import SEND, mail_problem
from billing.letters.jobs.notices import MailNotices, PrintNotices
from billing.letters.jobs.printing import NothingToPrint
from billing.letters.printouts import notice_letters
from billing.letters.queries.notices import Announcement
from billing.statements.printouts.letters import render_letters
from billing.supply.models.customers import Customer
from common.admin.pages import Button, Page, register_page
from common.jobs.background import start
from common.jobs.views import start_and_show
from common.pdf import file_stem, pdf_response
from common.periods import DAY
from common.users import SiteUser
from tariffs.admin.base import tariff_url
from tariffs.models.versions import TariffVersion


class AnnouncementPage(Page):
    model = TariffVersion
    edits = True
    permission = (SEND, "tariffs.change_tariffversion")

    @classmethod
    def permits(cls, user: SiteUser) -> bool:
        return super().permits(user) and user.has_perm("billing.view_customer")

    @cached_property
    def announcement(self) -> Announcement:
        return Announcement(self.object)

    def back_url(self) -> str:
        if self.request.method == "POST" and self.object.introduced_on:
            return NoticesPage.url(self.object)
        return tariff_url(self.object.pk)


@register_page
class NoticesPage(AnnouncementPage):
    route = "tariffs/<int:pk>/notices/"
    name = "price_notices"
    title = _("Notify customers")
    button = Button("campaign", 35)
    template_name = "billing/letters/notices.html"

    @classmethod
    def offered_for(cls, user: SiteUser, row: TariffVersion) -> bool:
        return row.introduced_on is not None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        announcement = self.announcement
        affected, unsent = announcement.customers.count(), announcement.not_mailed.count()
        return super().get_context_data(**kwargs) | {
            "due_on": announcement.first_day - self.object.company.notice_days * DAY,
            "affected": affected,
            "sent": affected - unsent,
            "unsent": unsent,
            "waiting": announcement.awaiting_mail.count(),
            "problems": announcement.problems,
            "mail_problem": mail_problem(),
        }

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        if "mail" in request.POST:
            ids = _ids(self.announcement.awaiting_mail)
            return start_and_show(request, MailNotices(tariff_id=pk, ids=ids))
        everybody = "print_all" in request.POST
        ids = _ids(self.announcement.customers if everybody else self.announcement.not_mailed)
        name = file_stem(f"{_('notices')} {self.object}")
        # Not straight to the file: the job's page says whether the deadline is now met.
        return redirect(start(PrintNotices(tariff_id=pk, ids=ids, name=name), user=request.user))


@register_page
class SampleNoticePage(AnnouncementPage):
    route = "tariffs/<int:pk>/notices/sample/"
    name = "sample_notice"
    title = _("See a sample letter")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        letters = notice_letters(self.announcement, _ids(self.announcement.customers[:1]))
        if not letters:
            raise NothingToPrint(_("There is nothing to print."))
        return pdf_response(render_letters(letters), letters[0].name)


def _ids(customers: QuerySet[Customer]) -> list[int]:
    return list(customers.values_list("pk", flat=True))
