"""Finds the admin's addresses, and reads whatever they answer."""

from dataclasses import dataclass
from io import BytesIO
from zipfile import ZipFile

import pypdfium2
from django import forms
from django.contrib import admin
from django.urls import reverse

from common.admin.pages import registered_pages

#: They end the session, or serve the same to everyone.
UNWALKED = {"logout", "login", "jsi18n", "autocomplete", "app_list", "view_on_site"}


@dataclass(frozen=True)
class Route:
    name: str
    parameters: tuple[str, ...]
    model: type | None

    def url(self, *arguments):
        return reverse(f"admin:{self.name}", args=arguments)


def routes():
    """Every named route of the admin site, with the model whose key it takes."""
    models = {page.name: page.model for page in registered_pages()}
    for model, model_admin in admin.site._registry.items():
        models |= {pattern.name: model for pattern in model_admin.urls}

    def walk(patterns):
        for pattern in patterns:
            if hasattr(pattern, "url_patterns"):
                yield from walk(pattern.url_patterns)
            elif pattern.name and pattern.name not in UNWALKED:
                regex = pattern.pattern.regex
                names = tuple(regex.groupindex) or ("pk", "history_id")[: regex.groups]
                yield Route(pattern.name, names, models.get(pattern.name))

    return list(walk(admin.site.get_urls()))


def autocomplete_queries():
    for model, model_admin in admin.site._registry.items():
        owners = [(model, model_admin), *((inline.model, inline) for inline in model_admin.inlines)]
        for owner, options in owners:
            for name in options.autocomplete_fields:
                meta = owner._meta
                yield {
                    "app_label": meta.app_label,
                    "model_name": meta.model_name,
                    "field_name": name,
                }


def text_of(response):
    content = response.getvalue()
    return _unpacked(content) + response.get("Location", "")


def _unpacked(content):
    if content.startswith(b"PK\x03\x04"):
        with ZipFile(BytesIO(content)) as archive:
            return " ".join(name + _unpacked(archive.read(name)) for name in archive.namelist())
    if content.startswith(b"%PDF"):
        pages = pypdfium2.PdfDocument(content)
        return " ".join(page.get_textpage().get_text_range() for page in pages)
    return content.decode(errors="replace")


def choice_fields(response):
    """The model choices of a page's forms. An autocomplete's are not in the page's text."""
    context = getattr(response, "context_data", None) or {}
    found = [context.get("form"), getattr(context.get("adminform"), "form", None)]
    found += [inline.formset.empty_form for inline in context.get("inline_admin_formsets", ())]
    for form in filter(None, found):
        foreign = getattr(getattr(form, "instance", None), "foreign_companies", ())
        for name, field in form.fields.items():
            # A formset's hidden key is looked up among the formset's own rows.
            is_choice = isinstance(field, forms.ModelChoiceField) and not field.widget.is_hidden
            if is_choice and name not in foreign:
                yield name, field
