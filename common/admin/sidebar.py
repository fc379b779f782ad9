"""Builds the sidebar and the tabs from the `menu` attributes of model admins and pages."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common.admin.links import admin_url, route_url
from common.admin.menu import MenuEntry, Section, places_of
from common.admin.pages import registered_pages


@dataclass(frozen=True)
class Destination:
    route: str
    entry: MenuEntry
    name: StrOrPromise
    #: The route of the list that offers this page as a button.
    offered_on: str = ""

    @property
    def title(self) -> str:
        return str(capfirst(self.entry.title or self.name))

    @property
    def link(self) -> str:
        return route_url(self.route)


@dataclass(frozen=True)
class _Item:
    title: StrOrPromise
    tabs: list[Destination]


@dataclass
class _Menu:
    in_sight: list[_Item] = field(default_factory=list)
    more: list[Destination] = field(default_factory=list)


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    """As the theme takes it: the entries in sight, then a group for each section of the rest."""
    menu = _menu_of(request)
    listed = [*(tab for item in menu.in_sight for tab in item.tabs), *menu.more]
    current = _current_link(request, [each.link for each in listed])

    def shown(item: _Item) -> dict[str, Any]:
        first, links = item.tabs[0], [tab.link for tab in item.tabs]
        return {
            "title": item.title or first.title,
            "icon": first.entry.icon,
            "link": first.link,
            "active": current in links,
        }

    return [
        {"title": "", "items": list(map(shown, menu.in_sight))},
        *(
            {"title": section.label, "items": [shown(_Item("", [each])) for each in rest]}
            for section, rest in groupby(menu.more, lambda each: each.entry.section)
        ),
    ]


def tabs_at(request: HttpRequest) -> list[Destination]:
    """The pages that share an entry with this one."""
    route = request.resolver_match and request.resolver_match.url_name
    for item in _menu_of(request).in_sight:
        if len(item.tabs) > 1 and any(tab.route == route for tab in item.tabs):
            return item.tabs
    return []


def destinations(request: HttpRequest) -> list[Destination]:
    """Every list and page of the menu that the user may open, section by section."""
    if "_destinations" not in vars(request):
        sections = list(Section)
        vars(request)["_destinations"] = sorted(
            _permitted(request),
            key=lambda each: (sections.index(each.entry.section), each.entry.order),
        )
    return vars(request)["_destinations"]


def _menu_of(request: HttpRequest) -> _Menu:
    if "_menu" not in vars(request):
        vars(request)["_menu"] = _arranged(request)
    return vars(request)["_menu"]


def _arranged(request: HttpRequest) -> _Menu:
    rest = {each.route: each for each in destinations(request)}
    menu = _Menu([_Item("", [rest.pop("index")])])
    for place in places_of(request.user):
        if tabs := [rest.pop(route) for route in place.routes if route in rest]:
            menu.in_sight.append(_Item(place.title, tabs))
    in_sight = {tab.route for item in menu.in_sight for tab in item.tabs}
    menu.more = [each for each in rest.values() if each.offered_on not in in_sight]
    return menu


def _permitted(request: HttpRequest) -> Iterator[Destination]:
    yield Destination("index", MenuEntry(Section.START, "home", 0), _("Home"))
    for model, model_admin in admin.site._registry.items():
        entry = getattr(model_admin, "menu", None)
        if entry and model_admin.has_view_or_change_permission(request):
            yield Destination(_list_route(model), entry, model._meta.verbose_name_plural or "")
    for page in registered_pages():
        if page.menu and page.permits(request.user):
            offered_on = _list_route(page.list_model) if page.list_model and page.button else ""
            yield Destination(page.name, page.menu, page.title, offered_on)


def _list_route(model: Any) -> str:
    return f"{model._meta.app_label}_{model._meta.model_name}_changelist"


def _current_link(request: HttpRequest, links: list[str]) -> str:
    """The entry that the request is under. A page about an object counts as its model's list."""
    page = getattr(request.resolver_match and request.resolver_match.func, "view_class", None)
    model = getattr(page, "model", None) or getattr(page, "list_model", None)
    path = request.path
    if path not in links and model and admin.site.is_registered(model):
        path = admin_url(model, "changelist")
    home = route_url("index")
    return max(
        (link for link in links if path.startswith(link) and (link != home or path == home)),
        key=len,
        default="",
    )
