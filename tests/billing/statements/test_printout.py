from datetime import date
from decimal import Decimal
from io import BytesIO
from multiprocessing import active_children

import pdfplumber
import pytest
from django.urls import reverse
from django.utils import timezone, translation

from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.statements.models.statements import StatementLine
from billing.statements.printouts.statements import statement_letters
from billing.statements.printouts.wording import in_words
from billing.statements.rules.transfers import transfer_code
from common.pdf import typesetting_processes
from tariffs.models.prices import TariffGroup
from tests.billing.helpers import correct, draft, issue, set_reading
from tests.billing.statements.reading import printed, text_of
from tests.factories import CustomerFactory, PriceLinkFactory, SupplierPriceFactory, metered_point
from tests.pdfs import pdf_pages, pdf_text, qr_codes

MILLIMETRE = 72 / 25.4


def change(row, **fields):
    type(row).objects.filter(pk=row.pk).update(**fields)


def in_window(pdf):
    with pdfplumber.open(BytesIO(pdf)) as document:
        window = document.pages[0].crop([edge * MILLIMETRE for edge in (110, 50, 194, 84)])
        return window.extract_text().splitlines()


def link_to_supplier(company, **link):
    prices = SupplierPriceFactory(company=company, supplier__name="Elektrociepłownia S.A.")
    group = TariffGroup.objects.get(version__company=company)
    return PriceLinkFactory(group=group, source_company=prices.supplier, **link)


def test_a_customer_can_check_a_statement_with_a_calculator(company, customer, meter):
    [page] = pdf_pages(printed(*issue(company)))

    for expected in (
        "Rozliczenie 2026/000001",
        f"{company.name} ul. Ciepła 1, 00-001 Przykładowo · NIP 9990000014",
        f"{customer.name} ul. Przykładowa 2, 00-001 Przykładowo · NIP 9990000020",
        "grupa A · moc zamówiona 0,200 MW",
        "od 1 000,000 GJ (31.12.2025) do 1 100,000 GJ (31.01.2026), zużycie 100,000 GJ",
        "0,200 MW 10 000,00 zł/MW 31/31 23% 2 000,00",
        "100,000 GJ 60,00 zł/GJ 23% 6 000,00",
        "23% 10 100,00 2 323,00 12 423,00",
        "dwanaście tysięcy czterysta dwadzieścia trzy złote 00/100",
        company.tariffs.get().decision.number,
        "19.03.2026",
        "42 9999 0003 0000 0000 0000 0001",
        "Strona 1 z 1",
    ):
        assert expected in page
    assert "PROJEKT" not in page
    assert "faktur" not in page.lower()


def test_only_a_consumers_printout_calls_itself_an_invoice(company):
    metered_point(CustomerFactory(company=company, nip=""))
    assert "Faktura 2026/000001" in text_of(*issue(company))


def test_a_municipal_unit_is_the_recipient_and_its_municipality_the_buyer(company, customer, meter):
    change(customer, municipality_name="Gmina Przykładowo", municipality_nip="9990000037")
    text = text_of(*issue(company))
    assert "Nabywca Gmina Przykładowo NIP 9990000037" in text
    assert f"Odbiorca {customer.name}" in text


def test_each_document_in_a_file_has_its_customers_language_and_its_own_pages(company, meter):
    english = CustomerFactory(company=company, code="Z", language="en")
    for _ in range(40):
        metered_point(english)

    polish, *pages = pdf_pages(printed(*issue(company)))

    assert "Strona 1 z 1" in polish
    assert "Statement 2026/000002" in pages[0]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))
    assert all("Net price" in page for page in pages[:-1])
    assert " ".join(pages).count("10 000,00 zł/MW") == 40
    for page in pages:
        assert (
            page.count("Heat meter") == page.count("10 000,00 zł/MW") == page.count("15,00 zł/GJ")
        )


def test_the_address_alone_shows_in_the_envelopes_window(company, customer, meter):
    lines = in_window(printed(*issue(company)))
    assert lines == [customer.name, "ul. Przykładowa 2", "00-001 Przykładowo"]


def test_the_transfer_code_scans(company, meter):
    change(company, name="Ciepłownia Żółkiewka Sp. z o.o.")
    assert qr_codes(printed(*issue(company))) == [
        "9990000014|PL|42999900030000000000000001|1242300|Ciepłownia Żółkiewka|2026/000001|||"
    ]


def test_a_transfer_code_pads_the_amount_and_keeps_its_fields_apart():
    code = transfer_code(nip="", account="1", amount=Decimal("0.50"), name="A|B", title="x" * 40)
    assert code == f"|PL|1|000050|A B|{'x' * 32}|||"


def test_without_an_account_there_is_no_code(company, meter):
    change(company, bank_account="")
    pdf = printed(*issue(company))
    assert qr_codes(pdf) == []
    assert "Rachunek" not in pdf_text(pdf)


def test_a_draft_is_watermarked_and_cannot_be_paid(company, meter):
    pdf = printed(*draft(company))
    assert "PROJEKT" in pdf_text(pdf)
    assert qr_codes(pdf) == []


def test_a_demo_document_is_watermarked(company, meter):
    change(company, is_demo=True)
    assert "PRZYKŁAD" in text_of(*issue(company))


def test_passed_on_charges_stand_apart(company, meter):
    link_to_supplier(company)
    text = text_of(*issue(company))
    assert "Opłaty przenoszone: Elektrociepłownia S.A. Ciepło 100,000 GJ 50,00 zł/GJ" in text
    assert "Opłaty własne netto: 10 100,00 zł; przenoszone: 5 000,00 zł." in text


def test_a_blended_price_shows_its_make_up(company, meter):
    link = link_to_supplier(company, mode="blend", weight=Decimal("0.25"))
    own = {"source_company": company, "source_group": "A", "weight": Decimal("0.75")}
    PriceLinkFactory(group=link.group, mode="blend", **own)
    text = text_of(*issue(company))
    assert f"0,25 × 50,00 ({link.source_company.code} S)" in text
    assert f"0,75 × 60,00 ({company.code} A)" in text
    assert "= 57,50 zł" in text


def test_a_line_outside_any_slice_prints_its_words_and_working(company, meter):
    [statement] = draft(company)
    StatementLine.objects.create(
        statement=statement,
        first_day=date(2026, 1, 3),
        last_day=date(2026, 1, 5),
        charge="heat",
        quantity=1,
        unit_price=-200,
        net=-200,
        estimated=True,
        description="Awaria sieci",
        formula="2 000,00 ÷ 30 × 3",
        legal_basis="§ 39",
    )
    text = text_of(statement)
    assert "Ciepło (szac" in text
    assert (
        "1 -200,00 zł np. -200,00 Awaria sieci · 03.01.2026 – 05.01.2026 · 2 000,00 ÷ 30 × 3 · § 39"
        in text
    )


def test_a_correction_shows_before_after_difference_and_reason(company, meter):
    issue(company)
    set_reading(meter, date(2026, 1, 31), 1090)
    pdf = printed(*correct(company))

    text = pdf_text(pdf)
    before, after = text.split("Po korekcie")
    assert "2026/000001 z dnia 05.03.2026" in before
    assert "Błędny odczyt" in before
    assert "100,000 GJ 60,00 zł/GJ 23% 6 000,00" in before
    assert "90,000 GJ 60,00 zł/GJ 23% 5 400,00" in after
    assert "Przed, 23% 10 100,00 2 323,00 12 423,00 Po, 23% 9 350,00 2 150,50 11 500,50" in after
    assert "Różnica -750,00 -172,50 -922,50" in after
    assert "Zmniejszenie należności 922,50 zł" in text and "Do zwrotu" not in text
    assert "pozostaje do zapłaty 11 500,50 zł" in text
    assert qr_codes(pdf) == []


def test_a_long_correction_lists_only_the_points_that_changed(company, customer, meter):
    for _ in range(5):
        metered_point(customer)
    issue(company)
    set_reading(meter, date(2026, 1, 31), 1090)

    text = text_of(*correct(company))

    assert text.count("10 000,00 zł/MW") == 2
    assert text.count("Opłaty bez zmian punkty odbioru: 5 razem 50 500,00") == 2
    assert "Przed, 23% 60 600,00 13 938,00 74 538,00 Po, 23% 59 850,00" in text


def test_the_account_and_the_price_list_carry_the_letterhead(clerk, company, customer, meter):
    company.letterheads.create(footer="Pogotowie 993")
    issue(company)
    account = clerk.get(reverse("admin:print_customer_account", args=[customer.pk])).content
    prices = clerk.get(reverse("admin:price_list", args=[company.tariffs.get().pk])).content

    assert "Pogotowie 993" in pdf_text(prices)
    assert "Pogotowie 993" in pdf_text(account)
    assert in_window(account) == [customer.name, "ul. Przykładowa 2", "00-001 Przykładowo"]


def test_a_correction_of_a_party_shows_both_versions(company, customer, meter):
    issue(company)
    change(customer, name="Nowa Nazwa")
    text = text_of(*correct(company))
    assert f"Nabywca przed korektą {customer.name}" in text
    assert "Nabywca po korekcie Nowa Nazwa" in text
    assert "Sprzedawca przed" not in text


def test_a_reprint_is_the_same_file_whatever_changed(company, customer, meter):
    [statement] = issue(company)
    original = printed(statement)

    change(company, name="Inna", bank_account="", is_demo=True)
    change(customer, name="Inny", language="en")
    company.letterheads.create(footer="Nowa stopka")
    company.payments.create(reference="1", paid_on=date(2026, 1, 2), amount=5, customer=customer)
    set_reading(meter, date(2026, 1, 31), 1090)
    correct(company)

    assert printed(statement) == original


def test_another_process_typesets_the_same_file(company, meter):
    [statement] = issue(company)
    with typesetting_processes(1):
        elsewhere = printed(statement)
        assert len(active_children()) == 1
    assert elsewhere == printed(statement)
    assert active_children() == []


def test_a_ksef_number_adds_its_block(company, meter):
    [statement] = issue(company)
    file = InvoiceFile.objects.create(
        statement=statement, made_at=timezone.now(), sha256="00" * 32, seller_nip=company.nip
    )
    number = "9990000014-20260305-0100001AF629-AF"
    KsefNumber.objects.create(company=company, statement=statement, file=file, number=number)

    pdf = printed(statement)

    assert f"Tytuł przelewu {number} " in pdf_text(pdf)
    assert pdf_text(pdf).count(number) == 2
    assert f"https://qr.ksef.mf.gov.pl/invoice/9990000014/05-03-2026/{'A' * 43}" in qr_codes(pdf)


def test_what_users_type_stays_text(company, customer, meter):
    name = '#panic("x") *a* $b$ <c> {page} \\ 漢'
    change(customer, name=name)
    assert name[:-2] in text_of(*issue(company))


@pytest.mark.parametrize(
    ("language", "amount", "words"),
    [
        ("pl", "0.07", "zero złotych 07/100"),
        ("pl", "1.00", "jeden złoty 00/100"),
        ("pl", "112.50", "sto dwanaście złotych 50/100"),
        ("pl", "-2022.99", "dwa tysiące dwadzieścia dwa złote 99/100"),
        ("en", "21.10", "twenty-one zlotys 10/100"),
    ],
)
def test_the_amount_in_words(language, amount, words):
    with translation.override(language):
        assert in_words(Decimal(amount)) == words


def test_many_documents_are_read_in_a_fixed_number_of_queries(company, django_assert_num_queries):
    company.letterheads.create(footer="Stopka")
    for customer in CustomerFactory.create_batch(6, company=company):
        metered_point(customer)
    ids = [statement.pk for statement in issue(company)]
    with django_assert_num_queries(6):
        assert len(statement_letters(ids)) == 6


def test_the_admin_shows_a_statement_and_refuses_a_held_one(clerk, company, meter):
    metered_point(CustomerFactory(company=company, code="Z"), readings={})
    ready, held = issue(company)

    shown = clerk.get(reverse("admin:print_statement", args=[ready.pk]))
    refused = clerk.get(reverse("admin:print_statement", args=[held.pk]), follow=True)

    assert shown.content == printed(ready)
    assert "2026-000001.pdf" in shown["Content-Disposition"]
    assert "A held statement cannot be printed." in refused.text
