"""The list of deadlines, and the same selection as files."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.forms import AdminForm
from common.sheets.writer import download
from decisions.labels import DEADLINE_KINDS, DEADLINE_STATES
from decisions.rules.deadlines import OPEN, State
from tariffs.deadline_files import deadline_calendar, deadline_sheet
from tariffs.queries.deadlines import (
    SEE_DEADLINES,
    Entry,
    entries_of,
    load_records,
    supervised_companies,
)

ROWS_PER_PAGE = 50
ALL = pgettext_lazy("deadlines", "All")
STATE_SETS: dict[str, tuple[State, ...]] = {"": OPEN, "all": tuple(State)}


def _state_choices() -> list[tuple[str, Any]]:
    single = [(state.value, capfirst(label)) for state, (label, _tone) in DEADLINE_STATES.items()]
    return [("", pgettext_lazy("deadlines", "Open")), *single, ("all", ALL)]


class DeadlineFilter(AdminForm):
    company = forms.ChoiceField(label=_("Company"), required=False)
    kind = forms.ChoiceField(
        label=_("Kind"), required=False, choices=[("", ALL), *DEADLINE_KINDS.items()]
    )
    state = forms.ChoiceField(label=_("State"), required=False, choices=_state_choices)

    def __init__(self, data: Any, user: Any) -> None:
        super().__init__(data)
        self.companies = supervised_companies(user)
        codes = [(company.code, company.code) for company in self.companies]
        self.fields["company"].choices = [("", ALL), *codes]  # type: ignore[attr-defined]

    def entries(self) -> list[Entry]:
        if not self.is_valid():
            return []
        code, kind, state = (self.cleaned_data[name] for name in ("company", "kind", "state"))
        records = load_records(c for c in self.companies if code in ("", c.code))
        entries = entries_of(records, timezone.localdate(), STATE_SETS.get(state, (state,)))
        return [entry for entry in entries if kind in ("", entry.deadline.kind)]


class FilteredPage(Page):
    title = _("Deadlines")
    permission = SEE_DEADLINES

    @cached_property
    def filter(self) -> DeadlineFilter:
        return DeadlineFilter(self.request.GET, self.request.user)


@register_page
class DeadlinesPage(FilteredPage):
    route, name = "deadlines/", "deadlines"
    menu = MenuEntry(Section.REGULATION, "event_upcoming", 10)
    template_name = "deadlines/list.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        pages = Paginator(self.filter.entries(), ROWS_PER_PAGE)
        return super().get_context_data(
            filter=self.filter, entries=pages.get_page(self.request.GET.get("page"))
        )


@register_page
class DeadlineSheetPage(FilteredPage):
    route, name = "deadlines/export/", "deadlines_export"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        sheet = deadline_sheet(self.filter.entries())
        return download(sheet, str(self.title).lower(), request.GET.get("format", "xlsx"))


@register_page
class DeadlineCalendarPage(FilteredPage):
    route, name = "deadlines/calendar/", "deadlines_calendar"

    def back_url(self) -> str:
        return f"{DeadlinesPage.url()}?{self.request.GET.urlencode()}"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        saved_as = content_disposition_header(True, f"{self.title.lower()}.ics")
        return HttpResponse(
            deadline_calendar(self.filter.entries(), request.build_absolute_uri),
            content_type="text/calendar; charset=utf-8",
            headers={"Content-Disposition": saved_as},
        )
