"""The compiled catalogues are committed, so they must keep up with the sources."""

import io
import re
from pathlib import Path

import polib
import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.conf import settings
from django.utils.translation.template import templatize

ROOT = settings.BASE_DIR
CATALOGUES = [Path(folder) / "pl/LC_MESSAGES/django.po" for folder in settings.LOCALE_PATHS]
KEYWORDS = DEFAULT_KEYWORDS | {
    "gettext_noop": None,
    "gettext_lazy": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
    "npgettext_lazy": ((1, "c"), 2, 3),
}


def sources():
    for package in ["config", "billing", "tariffs", "decisions", "common"]:
        for file in (ROOT / package).rglob("*.py"):
            yield file.read_text()
    for file in (ROOT / "templates").rglob("*"):
        if file.suffix in {".html", ".txt"}:
            yield "\n".join(line.strip() for line in templatize(file.read_text()).split("\n"))


def translations(entries):
    return {
        (entry.msgctxt, entry.msgid): list(entry.msgstr_plural.values()) or [entry.msgstr]
        for entry in entries
    }


def test_every_string_of_the_interface_has_its_polish():
    used = {
        (context, message if isinstance(message, str) else message[0])
        for source in sources()
        for _, message, _, context in extract("python", io.BytesIO(source.encode()), KEYWORDS)
    }
    assert len(used) > 50
    assert used - translations(polib.pofile(CATALOGUES[0]).translated_entries()).keys() == set()


@pytest.mark.parametrize("catalogue", CATALOGUES, ids=["product", "libraries"])
def test_the_compiled_catalogue_matches_its_source(catalogue):
    source = translations(polib.pofile(catalogue).translated_entries())
    assert translations(polib.mofile(catalogue.with_suffix(".mo"))) == source


@pytest.mark.parametrize("catalogue", CATALOGUES, ids=["product", "libraries"])
def test_no_translation_invents_a_placeholder(catalogue):
    placeholders = re.compile(r"%\(\w+\)|\{\w*\}").findall
    for entry in polib.pofile(catalogue):
        polish = "".join([entry.msgstr, *entry.msgstr_plural.values()])
        assert set(placeholders(polish)) <= set(placeholders(entry.msgid + entry.msgid_plural))
