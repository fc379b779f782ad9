"""A stencil's pages are held against those that Typst sets whole."""

import ctypes
from collections import defaultdict
from dataclasses import replace
from datetime import date
from io import BytesIO
from math import dist

import pikepdf
import pypdfium2
import pytest
from django.core.management import call_command
from django.utils import timezone
from PIL import Image

from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.letters.jobs import printing
from billing.letters.operations.letterheads import set_letterhead
from billing.statements.models.statements import Statement
from billing.statements.printouts.forms import statement_form
from billing.statements.printouts.letters import order_stencilled, render_letters
from billing.statements.printouts.statements import statement_letters
from common.stencils import press
from config.demo import step_40_special_cases
from tests.billing.helpers import FEBRUARY, draft, issue
from tests.factories import CustomerFactory, metered_point
from tests.pdfs import pdf_pages, qr_codes

#: In points.
NEAR = 0.25


@pytest.fixture(autouse=True)
def _a_stencil_for_every_form(monkeypatch):
    monkeypatch.setattr(press, "WORTH_CUTTING", 1)
    press._press.cache_clear()


def characters(page):
    """By a character with its size and colour, where it stands."""
    text, raw, found = page.get_textpage(), pypdfium2.raw, defaultdict(list)
    for index in range(text.count_chars()):
        character = chr(raw.FPDFText_GetUnicode(text, index))
        if not character.isspace():
            x, y, colour = ctypes.c_double(), ctypes.c_double(), [ctypes.c_uint() for _ in "rgba"]
            raw.FPDFText_GetCharOrigin(text, index, x, y)
            raw.FPDFText_GetFillColor(text, index, *colour)
            size = round(raw.FPDFText_GetFontSize(text, index), 1)
            found[character, size, *(each.value for each in colour)].append((x.value, y.value))
    return found


def marks(page):
    """With them, the corners of the page's rules, bars and pictures."""
    found = characters(page)
    for each in page.get_objects():
        if each.type != pypdfium2.raw.FPDF_PAGEOBJ_TEXT:
            colour = [ctypes.c_uint() for _ in "rgba"]
            if each.type == pypdfium2.raw.FPDF_PAGEOBJ_PATH:
                pypdfium2.raw.FPDFPageObj_GetFillColor(each, *colour)
            found[each.type, *(part.value for part in colour)].append(each.get_bounds())
    return found


def from_stencils(letters):
    """For each page, whether it was filled in. Fails unless all look as Typst sets them."""
    stencilled, whole = order_stencilled(letters, statement_form)(), render_letters(letters)
    for ours, theirs in zip(*map(pypdfium2.PdfDocument, (stencilled, whole)), strict=True):
        drawn, due = marks(ours), marks(theirs)
        assert {key: len(drawn[key]) for key in drawn} == {key: len(due[key]) for key in due}
        for key, places in due.items():
            for place in places:
                assert any(dist(place, other) < NEAR for other in drawn[key]), (key, place)
    with pikepdf.open(BytesIO(stencilled)) as pdf:
        assert pdf.check_pdf_syntax() == []
        return [isinstance(page.Contents, pikepdf.Array) for page in pdf.pages]


def letters_of(statements):
    return statement_letters([each.pk for each in statements])


def reworded(letter, **data):
    return replace(letter, data=letter.data | data)


def test_the_special_cases_look_the_same_and_nearly_all_fit_a_stencil(db):
    step_40_special_cases.load(date(2026, 4, 20))
    documents = list(Statement.objects.exclude(status="held").order_by("customer", "pk"))
    statements = [each for each in documents if not each.revision]

    filled = from_stencils(letters_of(documents))

    assert len(statements) > 15
    assert len(statements) * 0.9 < sum(filled) <= len(statements)


def test_a_lodged_invoice_keeps_its_logo_codes_and_link(company, meter):
    logo = BytesIO()
    Image.linear_gradient("L").save(logo, "PNG")
    set_letterhead(company=company, footer="Pierwszy wiersz\nDrugi wiersz", logo=logo)
    issue(company)
    [statement] = issue(company, FEBRUARY)
    file = InvoiceFile.objects.create(
        statement=statement, made_at=timezone.now(), sha256="00" * 32, seller_nip=company.nip
    )
    number = "9990000014-20260305-0100001AF629-AF"
    KsefNumber.objects.create(company=company, statement=statement, file=file, number=number)
    letters = letters_of([statement])

    assert from_stencils(letters) == [True]
    pdf = order_stencilled(letters, statement_form)()
    link = f"https://qr.ksef.mf.gov.pl/invoice/9990000014/05-03-2026/{'A' * 43}"
    assert sorted(qr_codes(pdf)) == sorted(qr_codes(render_letters(letters)))
    assert link in qr_codes(pdf)
    with pikepdf.open(BytesIO(pdf)) as document:
        assert [each.A.URI for each in document.pages[0].Annots] == [link]


def test_copied_text_keeps_each_label_with_its_value(statement):
    [page] = pdf_pages(order_stencilled(letters_of([statement]), statement_form)())
    for expected in (
        "Data wystawienia 05.03.2026",
        "Do zapłaty 12 423,00 zł",
        "Termin płatności 19.03.2026",
        "Ciepło 100,000 GJ 60,00 zł/GJ 23% 6 000,00",
        "Razem 10 100,00 2 323,00 12 423,00",
    ):
        assert expected in page


def test_a_draft_of_several_pages_in_english(company):
    customer = CustomerFactory(company=company, language="en")
    for _point in range(6):
        metered_point(customer)
    assert from_stencils(letters_of(draft(company))) == [True, True]


def test_last_years_figures_and_a_full_chart(statement):
    [letter] = letters_of([statement])
    chart = letter.data["consumption"] | {
        "bars": [(place, place / 12, f"{place * 83},5") for place in range(13)],
        "year_facts": [("Państwa zużycie", "1 234,567 GJ"), ("Średnia w grupie A", "98,000 GJ")],
    }
    assert from_stencils([reworded(letter, consumption=chart)]) == [True]


NAMES = {
    "Spółdzielnia Mieszkaniowa „Offset” w Przykładowie, Administracja Osiedla nr 3/4": True,
    "Spółdzielnia Mieszkaniowa Lokatorsko-Własnościowa": False,
    '#panic("x") *a* $b$ <c> {page} \\ ) Tj (ET': True,
    "Wspólnota " * 14: False,
    "W" * 40: False,
    "Ковальчук Олена": False,
    "\ue000first:0:0\ue001": False,
}


def test_a_name_is_wrapped_as_typst_would_or_else_left_to_it(statement):
    [letter] = letters_of([statement])
    seller, (role, _name, details) = letter.data["parties"]
    address = letter.data["addressee"][1]
    letters = [
        reworded(letter, addressee=[name, address], parties=[seller, [role, name, details]])
        for name in NAMES
    ]
    assert from_stencils(letters) == list(NAMES.values())


def test_no_text_runs_into_its_neighbour_or_passes_for_a_mark(statement):
    [letter] = letters_of([statement])
    [(title, [[(kind, point, *head), *rows]])] = letter.data["tables"]
    crowded = [(title, [[[kind, point + " ul. Bardzo Długa" * 5, *head], *rows]])]
    long_title = letter.data["frame"] | {"title": "Rozliczenie " + "1" * 23}
    letters = [
        reworded(letter, tables=crowded),
        reworded(letter, sender="\ue000first:0:0\ue001"),
        reworded(letter, frame=long_title),
        letter,
    ]
    assert from_stencils(letters) == [False, False, False, True]


def test_a_rare_form_gets_no_stencil_until_it_has_come_often(statement, monkeypatch):
    monkeypatch.setattr(press, "WORTH_CUTTING", 3)
    letters = letters_of([statement])
    assert from_stencils(letters) == [False]
    assert from_stencils(letters * 3) == [True] * 3


def test_a_large_run_keeps_its_order_across_pieces_and_parts(company, tmp_path, monkeypatch):
    for name in ("Anna", "Олена", "Ewa", "Iwona", "Ірина"):
        metered_point(CustomerFactory(company=company, name=name))
    statements = issue(company)
    for name, size in {"STENCILS_FROM": 5, "CHUNK_SIZE": 2, "PART_SIZE": 4}.items():
        monkeypatch.setattr(printing, name, size)

    out = tmp_path / "month.pdf"
    call_command("print_statements", f"--company={company.code}", "--month=2026-01", f"--out={out}")

    parts = [pdf_pages(file) for file in sorted(tmp_path.iterdir())]
    assert list(map(len, parts)) == [4, 1]
    for statement, page in zip(statements, parts[0] + parts[1], strict=True):
        assert f"Rozliczenie {statement.number}" in page
        assert statement.customer.name in page
