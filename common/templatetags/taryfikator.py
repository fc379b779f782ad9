from datetime import date
from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import Model
from django.utils.formats import date_format

from common import formatting
from common.admin import links
from common.admin.pages import registered_pages
from common.fields import amount_of
from common.notes import Note
from common.phrases import say

register = template.Library()

MISSING = "—"


@register.filter
def money(value: Any) -> str:
    return MISSING if value in (None, "") else formatting.money(amount_of(value))


@register.filter
def number(value: Any, places: int | None = None) -> str:
    return MISSING if value in (None, "") else formatting.number(amount_of(value), places)


@register.filter
def trimmed(value: Any, at_least: int = 0) -> str:
    return MISSING if value in (None, "") else formatting.trimmed(amount_of(value), at_least)


@register.filter
def day(stored: str) -> str:
    """A day kept as an ISO string."""
    return date_format(date.fromisoformat(stored))


@register.filter
def unit(code: str) -> str:
    return code.replace("m3", "m³")


@register.filter
def person(user: User) -> str:
    return user.get_full_name() or user.username


@register.filter(name="say")
def say_note(value: Note | dict[str, Any]) -> str:
    return say(value if isinstance(value, Note) else Note.from_json(value))


@register.filter
def change_url(row: Model) -> str:
    return links.change_url(row)


register.filter(links.returning_to)
register.simple_tag(links.route_url)


@register.simple_tag(takes_context=True)
def readonly_contents(context: template.RequestContext, field: Any) -> str:
    """A related row that the user may not open is plain text."""
    if not field:
        return "-"
    name = field.field["field"]
    related = getattr(field.form.instance, name, None) if isinstance(name, str) else None
    if isinstance(related, Model) and not links.may_open(context.request, related):
        return str(related)
    contents = field.contents()
    return contents if contents and contents != "None" else "-"


@register.inclusion_tag("admin/parts/buttons.html", takes_context=True)
def object_buttons(context: template.RequestContext, row: Any) -> dict[str, Any]:
    """The buttons of every page that is offered for this object."""
    request = context.request
    pages = [
        page
        for page in registered_pages()
        if page.button and page.model is type(row) and page.permits(request.user)
    ]
    if any(page.edits for page in pages) and not row.is_editable_by(request.user):
        pages = [page for page in pages if not page.edits]
    offered = [(page, page.url(row)) for page in pages if page.offered_for(request.user, row)]
    return _buttons([(page, url) for page, url in offered if url != request.path])


@register.inclusion_tag("admin/parts/buttons.html", takes_context=True)
def list_buttons(context: template.RequestContext, model_admin: Any) -> dict[str, Any]:
    request = context.request
    pages = [page for page in registered_pages() if page.button and page.permits(request.user)]
    offered = [(page, page.list_url(request, model_admin.model)) for page in pages]
    return _buttons([(page, url) for page, url in offered if url])


def _buttons(offered: list[tuple[Any, str]]) -> dict[str, Any]:
    return {
        "buttons": [
            {"url": url, "label": page.button.label or page.title, "style": page.button}
            for page, url in sorted(offered, key=lambda pair: pair[0].button.order)
        ]
    }
