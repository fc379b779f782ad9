from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal
from hashlib import sha256
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command

from billing.ksef.operations.files import invoice_files
from billing.ksef.queries.invoices import load_invoices
from billing.ksef.rules.fa3.invoice import MAX_BYTES, invoice_xml
from billing.rules.vat import vat_totals
from billing.supply.models.vat import VatRate
from common.changes import save_and_announce
from common.notes import Obstacle
from tests.billing.helpers import correct, issue, set_reading
from tests.billing.ksef.fa3 import file_of, invoice_of, ksef_number, lodge, number, read, texts
from tests.factories import CustomerFactory, metered_point

END_OF_JANUARY = date(2026, 1, 31)


def change(row, **values):
    vars(row).update(values)
    save_and_announce(row)


def with_lines(statement, *changes):
    """The statement's invoice with further lines, each a variation on its heat line."""
    invoice = load_invoices([statement.pk])[statement.pk]
    heat = next(line for line in invoice.lines if line.charge == "heat")
    lines = [*invoice.lines, *(heat._replace(**each) for each in changes)]
    totals = vat_totals((line.vat_rate, line.net) for line in lines)
    return invoice_xml(
        replace(invoice, lines=lines, totals=totals),
        made_at=datetime(2026, 3, 5, tzinfo=UTC),
        charge_names={},
    )


def export(company, folder, *flags):
    call_command("export_invoices", "--month=2026-01", *flags, company=company.code, out=folder)


def test_a_business_invoice_has_the_statements_parties_period_and_totals(statement):
    invoice = invoice_of(statement)
    assert texts(invoice, "Podmiot1//NIP", "Podmiot2//NIP", "JST", "RodzajFaktury") == (
        *("9990000014", "9990000020", "2", "VAT"),
    )
    assert texts(invoice, "P_2", "P_1", "P_6_Od", "P_6_Do", "Termin") == (
        *("2026/000001", "2026-03-05", "2026-01-01", "2026-01-31", "2026-03-19"),
    )
    assert texts(invoice, "P_13_1", "P_14_1", "P_15") == ("10100.00", "2323.00", "12423.00")
    assert [number(row, "P_11") for row in invoice.iter("FaWiersz")] == [2000, 6000, 600, 1500]


def test_a_consumer_needs_neither_nip_nor_address(company, customer, meter):
    change(customer, nip="", street="", city="")
    buyer = invoice_of(issue(company)[0]).find("Podmiot2")
    assert texts(buyer, "BrakID", "NIP", "Adres") == ("1", None, None)


def test_a_municipal_unit_is_the_recipient_and_its_municipality_the_buyer(company, customer, meter):
    change(
        customer,
        nip="",
        municipality_name="Gmina Testowa",
        municipality_nip="9990000037",
        municipality_address="Rynek 1, Przykładowo",
    )
    invoice = invoice_of(issue(company)[0])
    assert texts(invoice.find("Podmiot2"), "Nazwa", "NIP", "JST") == (
        "Gmina Testowa",
        "9990000037",
        "1",
    )
    assert texts(invoice.find("Podmiot3"), "Nazwa", "Rola") == (customer.name, "8")


def test_part_of_a_month_keeps_the_megawatts_and_shares_the_price(company, customer):
    readings = {date(2026, 1, 16): 0, END_OF_JANUARY: 10}
    metered_point(customer, readings, valid_from=date(2026, 1, 17))
    row = invoice_of(issue(company)[0]).find(".//FaWiersz")
    assert texts(row, "P_8B", "P_9A", "P_11") == ("0.2", "4838.70967742", "967.74")
    assert "15/31" in row.findtext("P_7")


def test_two_vat_rates_have_their_own_totals(company, meter):
    VatRate.objects.create(
        company=company, valid_from=date(2026, 1, 17), valid_until=END_OF_JANUARY, rate=8
    )
    (statement,) = issue(company)
    invoice = invoice_of(statement)
    fields = texts(invoice, "P_13_1", "P_14_1", "P_13_2", "P_14_2")
    assert [Decimal(text) for text in fields] == [
        Decimal(total[key]) for total in statement.vat_totals for key in ("net", "vat")
    ]
    assert number(invoice, "P_15") == statement.gross.amount


def test_a_rebate_is_a_negative_row_that_still_multiplies_out(statement):
    rebate = {"quantity": Decimal("0.3"), "net": Decimal("-200.00"), "formula": "3/30"}
    invoice = read(with_lines(statement, rebate))
    assert texts(invoice, "P_13_1", "P_14_1", "P_15") == ("9900.00", "2277.00", "12177.00")


@pytest.mark.parametrize(
    ("net", "settlement"),
    [
        (780, {"SumaObciazen": 780, "DoZaplaty": 13203}),
        (-13000, {"SumaOdliczen": 13000, "DoRozliczenia": 577}),
    ],
)
def test_an_amount_outside_vat_is_settled_below_the_total(statement, net, settlement):
    invoice = read(with_lines(statement, {"net": Decimal(net), "vat_rate": None}))
    assert number(invoice, "P_15") == 12423
    assert {name: number(invoice, name) for name in settlement} == settlement


@pytest.mark.parametrize(
    ("rate", "field"), [("5.00", "P_13_3"), ("7", "P_13_2"), ("0", "P_13_6_1")]
)
def test_each_rate_goes_to_its_field(statement, rate, field):
    assert number(read(with_lines(statement, {"vat_rate": Decimal(rate)})), field) == 6000


def test_a_rate_that_the_schema_lacks_stops_the_file(statement):
    with pytest.raises(Obstacle, match="invoice_unknown_rate"):
        with_lines(statement, {"vat_rate": Decimal("12.5")})


def test_thousands_of_lines_are_added_up_to_fit_the_size_limit(statement):
    xml = with_lines(
        statement, *({"point": f"P{n}", "description": "x" * 300} for n in range(2500))
    )
    assert len(xml) <= MAX_BYTES
    assert sum(number(row, "P_11") for row in read(xml).iter("FaWiersz")) == 10100 + 2500 * 6000


def test_markup_and_control_codes_in_a_name_stay_text(company, customer, meter):
    change(customer, name='<b>"A" & \x0bB\x85\ufffe</b>]]>\n')
    assert invoice_of(issue(company)[0]).findtext("Podmiot2//Nazwa") == '<b>"A" & B </b>]]>'


def test_each_correction_goes_from_the_latest_state_and_names_the_original(
    company, meter, statement
):
    lodge(statement)
    for register in (1080, 1090):
        set_reading(meter, END_OF_JANUARY, register)
        corrections = correct(company)
    first, second = map(invoice_of, corrections)
    assert texts(first, "RodzajFaktury", "P_13_1", "P_15") == ("KOR", "-1500.00", "-1845.00")
    assert texts(second, "P_13_1", "NrFaKorygowanej", "NrKSeFFaKorygowanej") == (
        *("750.00", "2026/000001", ksef_number()),
    )
    heat = [texts(row, "P_8B", "StanPrzed") for row in second.xpath("//FaWiersz[P_9A='60.00']")]
    assert heat == [("80", "1"), ("90", None)]


def test_a_corrected_address_shows_the_earlier_one(company, customer, statement):
    change(customer, street="ul. Nowa 5")
    invoice = invoice_of(correct(company)[0])
    assert texts(invoice, "Podmiot2//AdresL1", "Podmiot2K//AdresL1", "P_15") == (
        *("ul. Nowa 5", "ul. Przykładowa 2", "0.00"),
    )


def test_a_correction_of_the_parties_unblocks_the_originals_file(company, customer, meter):
    change(customer, kind="business", nip="")
    (statement,) = issue(company)
    change(customer, nip="9990000020")
    assert list(invoice_files(statement_ids=[statement.pk]).left_out) == [statement.pk]
    (correction,) = correct(company)
    assert invoice_of(statement).findtext("Podmiot2//NIP") == "9990000020"
    assert invoice_of(correction).find(".//Podmiot2K") is None


def test_a_corrections_file_is_made_again_once_the_original_has_a_number(company, meter, statement):
    set_reading(meter, END_OF_JANUARY, 1080)
    (correction,) = correct(company)
    early = file_of(correction)
    assert texts(read(early.xml), "NrKSeFN") == ("1",)
    lodge(statement)
    assert invoice_files(statement_ids=[correction.pk]).remade == {correction.pk}
    assert texts(invoice_of(correction), "NrKSeFFaKorygowanej") == (ksef_number(),)
    assert correction.invoice_files.count() == 2


def test_a_lodged_corrections_file_is_never_made_again(company, meter, statement):
    set_reading(meter, END_OF_JANUARY, 1080)
    (correction,) = correct(company)
    lodged = lodge(correction, serial=2).file
    lodge(statement)
    assert file_of(correction) == lodged


def test_a_second_export_gives_the_same_bytes_whatever_has_changed(
    company, customer, statement, tmp_path
):
    export(company, tmp_path / "first")
    change(customer, name="Inna nazwa")
    export(company, tmp_path / "second")
    first, second = (path.read_bytes() for path in tmp_path.glob("*/*.xml"))
    assert first == second
    assert first.startswith(b"<?xml")
    assert sha256(first).hexdigest() == statement.invoice_files.get().sha256


def test_only_the_incomplete_customer_is_left_out_and_named(company, meter, tmp_path, capsys):
    metered_point(CustomerFactory(company=company, code="BEZ-ADRESU", street=""))
    issue(company)
    with pytest.raises(SystemExit, match="3"):
        export(company, tmp_path / "out")
    assert "BEZ-ADRESU" in capsys.readouterr().err
    assert len(list(tmp_path.glob("out/*"))) == 1


def test_a_seller_without_a_nip_is_named_once(company, meter, tmp_path, capsys):
    change(company, nip="")
    metered_point(CustomerFactory(company=company))
    issue(company)
    with pytest.raises(SystemExit, match="3"):
        export(company, tmp_path)
    assert capsys.readouterr().err.count(f"The seller {company.name} has no valid NIP") == 1


def test_consumers_and_lodged_documents_can_be_skipped(company, meter, tmp_path):
    metered_point(CustomerFactory(company=company, nip=""))
    lodge(issue(company)[0])
    export(company, tmp_path / "out", "--skip-lodged")
    assert [path.name for path in tmp_path.glob("out/*")] == [f"{company.code}_2026_000002.xml"]
    with pytest.raises(CommandError, match="no issued documents"):
        export(company, tmp_path, "--skip-lodged", "--skip-consumers")


def test_a_zip_comes_with_the_sheet_for_ksef_numbers(company, statement, tmp_path):
    export(company, tmp_path / "january.zip")
    with ZipFile(tmp_path / "january.zip") as archive:
        assert archive.read(f"{company.code}_2026_000001.xml") == file_of(statement).xml
    assert (tmp_path / "january-ksef-numbers.xlsx").is_file()


def test_a_file_in_place_of_the_folder_is_refused(company, statement, tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(CommandError, match="Cannot write"):
        export(company, tmp_path / "taken")
