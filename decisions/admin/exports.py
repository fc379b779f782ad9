"""The Export page, reached from the menu or from any list, and the empty templates."""

from typing import Any

from django import forms
from django.conf import settings
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils import translation
from django.utils.functional import cached_property
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.admin.links import admin_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import Button, FormPage, Page, register_page
from common.forms import AdminForm, MonthField
from common.jobs.views import start_and_show
from common.sheets.text import plain
from common.sheets.writer import download
from common.tables.exporting import template_sheets
from common.tables.lists import listed_rows
from common.tables.registry import (
    exportable_by,
    importable_by,
    table_named,
    tables_listed_by,
    workbook_tables,
)
from common.tables.table import Table
from decisions.models.companies import Company
from decisions.sheet_jobs import ExportTables

WORKBOOK = "all"


class ExportForm(AdminForm):
    table = forms.ChoiceField(label=_("Table"))
    company = forms.ModelChoiceField(
        Company.objects.none(), label=_("Company"), required=False, empty_label=_("All")
    )
    month = MonthField(
        label=_("Month"),
        required=False,
        help_text=_("Narrows readings, statements and other dated records."),
    )
    file_format = forms.ChoiceField(
        label=_("Format"), choices=[("xlsx", "Excel (XLSX)"), ("csv", _("CSV for Polish Excel"))]
    )
    language = forms.ChoiceField(label=_("Language of headings"), choices=settings.LANGUAGES)

    def __init__(self, *, user: Any, tables: list[type[Table]], from_list: bool, **kwargs: Any):
        super().__init__(**kwargs)
        fields: dict[str, Any] = self.fields
        choices: list[tuple[str, Any]] = [(table.name, table.title()) for table in tables]
        if from_list:
            del fields["company"], fields["month"]
        else:
            choices.insert(0, (WORKBOOK, _("All master data and readings, in one workbook")))
            fields["company"].queryset = Company.objects.visible_to(user)
            if fields["company"].queryset.count() == 1:
                fields["company"].initial = fields["company"].queryset.get()
        fields["table"].choices = choices
        fields["language"].initial = translation.get_language()

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("table") == WORKBOOK and data.get("file_format") == "csv":
            self.add_error("file_format", _("Several tables need an .xlsx file."))


@register_page
class ExportPage(FormPage):
    route = "export/"
    name = "export"
    title = pgettext_lazy("noun", "Export")
    menu = MenuEntry(Section.DATA, "download", 20)
    button = Button("download", 91, pgettext_lazy("verb", "Export"))
    form_class = ExportForm
    submit_label = _("Download")

    @classmethod
    def permits(cls, user: Any) -> bool:
        return bool(exportable_by(user))

    @classmethod
    def list_url(cls, request: HttpRequest, model: type[Model]) -> str | None:
        if not _tables_of(model, request.user):
            return None
        return cls.url(list=model._meta.label_lower, filters=request.GET.urlencode())

    @cached_property
    def listed(self) -> QuerySet | None:
        query = self.request.GET
        if not query.get("list"):
            return None
        return listed_rows(query["list"], query.get("filters", ""), self.request.user)

    def back_url(self) -> str:
        listed = vars(self).get("listed")
        if listed is None:
            return super().back_url()
        return f"{admin_url(listed.model, 'changelist')}?{self.request.GET.get('filters', '')}"

    def get_form_kwargs(self) -> dict[str, Any]:
        user, listed = self.request.user, self.listed
        tables = exportable_by(user) if listed is None else _tables_of(listed.model, user)
        own = {"user": user, "tables": tables, "from_list": listed is not None}
        return super().get_form_kwargs() | own

    @property
    def intro(self) -> str:  # type: ignore[override]
        if self.listed is None:
            return str(_("An exported file can be edited and imported again, here or elsewhere."))
        return _(
            "The export follows the list's search and filters. Rows on the list: %(count)d."
        ) % {"count": self.listed.count()}

    def perform(self, form: ExportForm) -> HttpResponse:
        data, user, query = form.cleaned_data, self.request.user, self.request.GET
        tables = (
            workbook_tables(user) if data["table"] == WORKBOOK else [table_named(data["table"])]
        )
        job = ExportTables(
            user_id=user.pk or 0,
            tables=[table.name for table in tables],
            file_format=data["file_format"],
            language=data["language"],
            company_id=data["company"].pk if data.get("company") else None,
            month=data.get("month"),
            list_model=query.get("list", ""),
            filters=query.get("filters", ""),
        )
        return start_and_show(self.request, job)


@register_page
class TemplateDownload(Page):
    route = "import/template/"
    name = "import_template"
    title = _("Templates")

    @classmethod
    def permits(cls, user: Any) -> bool:
        return bool(importable_by(user))

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        table = table_named(request.GET.get("table", ""))
        if not table.importable:
            raise Http404
        with translation.override("en" if request.GET.get("language") == "en" else "pl"):
            name = slugify(plain(_("%(table)s template") % {"table": table.title()}))
            return download(template_sheets(table), name)


def _tables_of(model: type[Model], user: Any) -> list[type[Table]]:
    return [table for table in tables_listed_by(model) if table.permits(user, "view", "change")]
