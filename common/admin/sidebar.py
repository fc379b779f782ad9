"""Builds the sidebar from the `menu` attributes of model admins and pages."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from common.admin.links import admin_url
from common.admin.menu import MenuEntry, Section
from common.admin.pages import registered_pages


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    home = (MenuEntry(Section.START, "home", 0), _("Home"), reverse("admin:index"))
    entries = [home, *_model_entries(request)]
    entries += [
        (page.menu, page.title, page.url())
        for page in registered_pages()
        if page.menu and page.permits(request.user)
    ]
    current = _current_link(request, [link for *_rest, link in entries])
    sections = []
    for section in Section:
        items = [
            {
                "title": capfirst(entry.title or title),
                "icon": entry.icon,
                "link": link,
                "active": link == current,
            }
            for entry, title, link in sorted(entries, key=lambda item: item[0].order)
            if entry.section == section
        ]
        if items:
            sections.append(
                {"title": section.label, "items": items, "collapsible": section != Section.START}
            )
    return sections


def _current_link(request: HttpRequest, links: list[str]) -> str:
    """The entry that the request is under. A page about an object counts as its model's list."""
    page = getattr(request.resolver_match and request.resolver_match.func, "view_class", None)
    model = getattr(page, "model", None) or getattr(page, "list_model", None)
    path = request.path
    if path not in links and model and admin.site.is_registered(model):
        path = admin_url(model, "changelist")
    home = reverse("admin:index")
    return max(
        (link for link in links if path.startswith(link) and (link != home or path == home)),
        key=len,
        default="",
    )


def _model_entries(request: HttpRequest) -> Iterator[tuple[MenuEntry, Any, str]]:
    for model, model_admin in admin.site._registry.items():
        entry = getattr(model_admin, "menu", None)
        if entry and model_admin.has_view_or_change_permission(request):
            yield entry, model._meta.verbose_name_plural, admin_url(model, "changelist")
