from copy import deepcopy
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.options import InlineModelAdmin
from django.db.models import Count, QuerySet
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from billing.supply.models.customers import Point
from billing.supply.models.substations import Building, Substation
from billing.supply.operations.changes import meters_at
from common.admin.display import link
from common.admin.links import change_url
from common.admin.menu import MenuEntry, Section
from decisions.admin.base import OwnedInline, TrackedAdmin
from decisions.models.companies import Company

BUILDING_FIELDS = ("point", "valid_from", "valid_until", "heating_mw", "share")


class NewSubstationForm(forms.ModelForm):
    """Makes the point that will hold the substation's meters, unless it exists."""

    company = forms.ModelChoiceField(
        Company.objects.none(), label=_("Company"), widget=UnfoldAdminSelectWidget
    )
    code = forms.CharField(
        label=_("Substation code"), max_length=40, widget=UnfoldAdminTextInputWidget
    )

    class Meta:
        model = Substation
        fields = ["utility_runs_pipes"]

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        key = {name: self.cleaned_data[name] for name in ("company", "code")}
        point = Point.objects.filter(**key).first() or Point(**key)
        if point.pk and Substation.objects.filter(point=point).exists():
            raise forms.ValidationError(_("There is a substation with this code already."))
        self.instance.point = point


class BuildingInline(OwnedInline):
    model = Building
    fields = BUILDING_FIELDS
    autocomplete_fields = ["point"]
    verbose_name_plural = _("buildings")


@admin.register(Substation)
class SubstationAdmin(TrackedAdmin):
    menu = MenuEntry(Section.SPECIAL, "account_tree", 10)
    list_display = ["point", "building_count", "utility_runs_pipes", "company"]
    list_filter = ["point__company"]
    list_select_related = ["point__company"]
    search_fields = ["point__code", "=buildings__point__code"]
    readonly_fields = ["point", "meters"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Substation]:
        return (
            super()
            .get_queryset(request)
            .annotate(count=Count("buildings__point", distinct=True))
            .order_by("point__code")
        )

    def get_fields(self, request: HttpRequest, obj: Substation | None = None) -> tuple[str, ...]:
        if obj:
            return ("point", "utility_runs_pipes", "meters")
        return ("company", "code", "utility_runs_pipes")

    def get_inlines(
        self, request: HttpRequest, obj: Substation | None
    ) -> list[type[InlineModelAdmin]]:
        return [BuildingInline] if obj else []

    def get_form(
        self,
        request: HttpRequest,
        obj: Substation | None = None,
        change: bool = False,
        **kwargs: Any,
    ) -> Any:
        if obj:
            return super().get_form(request, obj, change, **kwargs)
        form = super().get_form(request, obj, change, **kwargs | {"form": NewSubstationForm})
        # Declared fields are shared between requests, and these choices are this user's.
        form.base_fields = deepcopy(form.base_fields)
        form.base_fields["company"].queryset = Company.objects.staffed_by(request.user)
        return form

    def save_model(
        self, request: HttpRequest, obj: Substation, form: ModelForm, change: bool
    ) -> None:
        if not obj.point.pk:
            obj.point.save()
        super().save_model(request, obj, form, change)

    def response_post_save_add(self, request: HttpRequest, obj: Substation) -> HttpResponseRedirect:
        """Its buildings and meters come next."""
        return HttpResponseRedirect(change_url(obj))

    @admin.display(description=_("buildings"), ordering="count")
    def building_count(self, substation: Any) -> int:
        return int(substation.count)

    @admin.display(description=_("company"))
    def company(self, substation: Substation) -> str:
        return str(substation.point.company)

    @admin.display(description=_("meters"))
    def meters(self, substation: Substation) -> str:
        installed = meters_at(substation.point)
        listed = format_html_join(
            "",
            "<p>{}: {}</p>",
            (
                (link(change_url(row.meter), row.meter), row.meter.get_kind_display())
                for row in installed
            ),
        )
        return format_html(
            "{}{}", listed, link(change_url(substation.point), _("Install or exchange a meter"))
        )


@admin.register(Building)
class BuildingAdmin(TrackedAdmin):
    list_display = ["substation", *BUILDING_FIELDS]
    list_filter = ["point__company"]
    list_select_related = ["substation__point", "point"]
    search_fields = ["substation__point__code", "point__code"]
    autocomplete_fields = ["substation", "point"]
